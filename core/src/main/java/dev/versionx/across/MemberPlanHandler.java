package dev.versionx.across;

import dev.versionx.apply.MemberPlan;
import dev.versionx.apply.UndoInstalls;
import dev.versionx.apply.UndoPlanner;
import dev.versionx.files.FileSnapshot;
import dev.versionx.fleet.MemberList;
import dev.versionx.plan.Bind;
import dev.versionx.plan.FleetStep;
import dev.versionx.plan.Plan;
import dev.versionx.plan.PlanDraft;
import dev.versionx.plan.Step;
import dev.versionx.plan.Terms;
import dev.versionx.state.JournalNotes;
import dev.versionx.step.ApplyContext;
import dev.versionx.step.PreparedTask;
import dev.versionx.step.TaskHandler;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.workspace.PlanProposal;
import dev.versionx.workspace.Prerequisites;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Applies one member's part of a plan that changes all its members or none. */
public final class MemberPlanHandler implements TaskHandler<FleetStep.InMember> {
    @Override
    public PreparedTask prepare(FleetStep.InMember step, ApplyContext applyContext, Map<String, TextFile> planned) {
        MemberPlan memberPlan = memberPlan(step, applyContext);
        memberPlan.seat().doing(memberPlan::check);
        return notes -> memberPlan.seat().doing(() -> {
            notes.put(
                    key(step),
                    memberPlan.run().map(run -> String.valueOf(run.id())).orElse(""));
            memberPlan.apply();
        });
    }

    @Override
    public PreparedTask resume(
            FleetStep.InMember step, ApplyContext applyContext, Map<String, TextFile> planned, JournalNotes notes) {
        MemberPlan memberPlan = memberPlan(step, applyContext);
        if (hasRun(step, memberPlan, notes)) {
            memberPlan.seat().doing(memberPlan::checkResumable);
            return unused -> memberPlan.seat().doing(memberPlan::resume);
        }
        return prepare(step, applyContext, planned);
    }

    @Override
    public Optional<String> obstacle(FleetStep.InMember step, ApplyContext applyContext, JournalNotes notes) {
        MemberPlan memberPlan = memberPlan(step, applyContext);
        return hasRun(step, memberPlan, notes)
                ? memberPlan
                        .seat()
                        .naming(memberPlan::obstacle)
                        .map(obstacle -> "in the member " + UntrustedText.line(step.member(), 200) + ", " + obstacle)
                : Optional.empty();
    }

    @Override
    public void rollBack(FleetStep.InMember step, ApplyContext applyContext, JournalNotes notes) {
        MemberPlan memberPlan = memberPlan(step, applyContext);
        if (hasRun(step, memberPlan, notes)) {
            memberPlan
                    .seat()
                    .doing(() -> memberPlan.rollBack("The plan "
                            + applyContext.plan().id().abbreviated() + " did not land in all its members."));
        }
    }

    /** A run of the same member plan from before this one is not ours. */
    private static boolean hasRun(FleetStep.InMember step, MemberPlan memberPlan, JournalNotes notes) {
        return notes.get(key(step))
                .filter(earlier -> memberPlan.seat().isPresent()
                        && memberPlan
                                .run()
                                .filter(run -> !earlier.equals(String.valueOf(run.id())))
                                .isPresent())
                .isPresent();
    }

    /** Runtimes stay installed, since other members may have come to use them. */
    @Override
    public List<Step.Task> reversed(FleetStep.InMember step, ApplyContext applyContext, JournalNotes notes) {
        MemberPlan memberPlan = memberPlan(step, applyContext);
        if (memberPlan.plan().paths().isEmpty()) {
            return List.of();
        }
        return memberPlan.seat().naming(() -> {
            ApplyContext own = memberPlan.applyContext();
            PlanProposal undo = UndoPlanner.plan(
                    own.context(),
                    own.state(),
                    own.root(),
                    own.registry(),
                    own.plan().id().hex());
            PlanDraft draft = undo.draft();
            // The member's own run had no installs, since those come after every member's files.
            List<Step.InstallDependencies> reinstalls =
                    UndoInstalls.of(own.context(), own.state(), own.root(), memberPlan.plan());
            FileSnapshot read = new FileSnapshot(own.root());
            reinstalls.forEach(install -> install.reads().forEach(read::read));
            Map<String, Optional<TextFile>> files = new HashMap<>(read.filesRead());
            files.putAll(undo.files());
            return List.of(FleetStep.InMember.of(
                    step.member(),
                    Plan.of(
                            new PlanDraft(
                                    draft.kind(),
                                    draft.summary(),
                                    Stream.concat(
                                                    draft.steps().stream().filter(Step.Edit.class::isInstance),
                                                    reinstalls.stream())
                                            .toList(),
                                    List.of(),
                                    draft.notes(),
                                    draft.undoes()),
                            Prerequisites.of(own.context(), own.root(), Bind.COMMIT, files),
                            own.context().clock().instant(),
                            Terms.DEFAULT.ttl())));
        });
    }

    private static MemberPlan memberPlan(FleetStep.InMember step, ApplyContext applyContext) {
        return new MemberPlan(
                applyContext, new MemberList(applyContext.context(), applyContext.state(), applyContext.root()), step);
    }

    private static String key(FleetStep.InMember step) {
        return "member " + step.member();
    }
}
