package dev.versionx.across;

import dev.versionx.apply.PlanPathGuard;
import dev.versionx.config.Config;
import dev.versionx.files.FileSnapshot;
import dev.versionx.fleet.FleetFile;
import dev.versionx.fleet.Seat;
import dev.versionx.git.RepositoryChecks;
import dev.versionx.host.Context;
import dev.versionx.plan.FleetStep;
import dev.versionx.plan.HeldBack;
import dev.versionx.plan.Kind;
import dev.versionx.plan.Plan;
import dev.versionx.plan.PlanDraft;
import dev.versionx.plan.RuntimeStep;
import dev.versionx.plan.Step;
import dev.versionx.plan.Terms;
import dev.versionx.step.StepRegistry;
import dev.versionx.workspace.PlanProposal;
import dev.versionx.workspace.Prerequisites;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Combines the members' own plans into one plan for the fleet. Their notes and what they hold back move up, where a
 * reader sees them.
 */
public final class FleetPlanBuilder {
    private final List<Step> steps = new ArrayList<>();
    private final List<Planned> shares = new ArrayList<>();
    private final List<HeldBack> heldBack = new ArrayList<>();
    private final Map<String, List<String>> noted = new LinkedHashMap<>();
    private final List<String> notes = new ArrayList<>();

    /** One member's plan, and the draft that it came from. */
    public record Planned(FleetStep.InMember step, PlanDraft draft) {
        public static Planned of(
                Context context, Seat seat, PlanProposal proposal, Terms terms, StepRegistry registry) {
            PlanDraft draft = proposal.draft();
            Plan plan = Plan.of(
                    PlanDraft.of(draft.kind(), draft.summary(), draft.steps(), List.of()),
                    Prerequisites.of(context, seat.root(), terms.bind(), proposal.files()),
                    context.clock().instant(),
                    terms.ttl());
            PlanPathGuard.check(seat.root(), plan, registry);
            return new Planned(FleetStep.InMember.of(seat.name(), plan), draft);
        }
    }

    /** For a member that a request does not concern. */
    public static PlanProposal nothing(Kind kind) {
        return new PlanProposal(PlanDraft.of(kind, "Nothing to change", List.of(), List.of()), Map.of());
    }

    public void add(Planned planned) {
        FleetStep.InMember step = planned.step();
        if (!planned.draft().steps().isEmpty()) {
            steps.add(step);
            shares.add(planned);
        }
        planned.draft()
                .heldBack()
                .forEach(held -> heldBack.add(new HeldBack(
                        held.name(),
                        held.ecosystem(),
                        step.place(held.manifest()),
                        held.kept(),
                        held.available(),
                        held.reason(),
                        held.detail())));
        planned.draft()
                .notes()
                .forEach(note ->
                        noted.computeIfAbsent(note, unused -> new ArrayList<>()).add(step.member()));
    }

    /** Adds the step that installs dependencies, and says which runtimes several members share. */
    public void finishInstalls() {
        List<String> installing = new ArrayList<>();
        Map<String, List<String>> users = new TreeMap<>();
        for (Planned share : shares) {
            String member = share.step().member();
            for (Step step : share.draft().steps()) {
                if (step instanceof Step.InstallDependencies && !installing.contains(member)) {
                    installing.add(member);
                } else if (step instanceof RuntimeStep.Install install) {
                    users.computeIfAbsent(install.tool() + " " + install.version(), unused -> new ArrayList<>())
                            .add(member);
                }
            }
        }
        users.forEach((runtime, members) -> {
            if (members.size() > 1) {
                note(runtime + " is installed once, for " + RepositoryChecks.some(members) + ".");
            }
        });
        if (!installing.isEmpty()) {
            steps.add(FleetStep.InstallInMembers.of(installing));
        }
    }

    public void add(FleetStep.Outbound step) {
        steps.add(step);
    }

    public void note(String note) {
        notes.add(note);
    }

    public int size() {
        return steps.size();
    }

    /** It is bound to the files that say which directory each name means. */
    public PlanProposal proposal(Path root, Kind kind, String summary) {
        FileSnapshot files = new FileSnapshot(root);
        files.read(Config.FILE);
        files.read(FleetFile.NAME);
        List<String> all = new ArrayList<>();
        noted.forEach((note, members) -> all.add(String.join(", ", members) + ": " + note));
        all.addAll(notes);
        return new PlanProposal(new PlanDraft(kind, summary, steps, heldBack, all, null), files.filesRead());
    }
}
