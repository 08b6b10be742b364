package dev.versionx.apply;

import dev.versionx.ecosystem.Snapshot;
import dev.versionx.fleet.Members;
import dev.versionx.plan.Bind;
import dev.versionx.plan.Draft;
import dev.versionx.plan.FleetStep;
import dev.versionx.plan.Plan;
import dev.versionx.plan.Step;
import dev.versionx.plan.Terms;
import dev.versionx.state.Notes;
import dev.versionx.task.Performer;
import dev.versionx.task.Scene;
import dev.versionx.task.Work;
import dev.versionx.text.TextFile;
import dev.versionx.text.Untrusted;
import dev.versionx.workspace.Prerequisites;
import dev.versionx.workspace.Proposal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Edits one member for a plan that lands in all its members or in none. */
final class MemberPerformer implements Performer<FleetStep.InMember> {
    @Override
    public Work prepare(FleetStep.InMember step, Scene scene, Map<String, TextFile> planned) {
        Share share = share(step, scene);
        share.seat().doing(share::check);
        return notes -> share.seat().doing(() -> {
            notes.put(
                    key(step), share.run().map(run -> String.valueOf(run.id())).orElse(""));
            share.apply();
        });
    }

    @Override
    public Work resume(FleetStep.InMember step, Scene scene, Map<String, TextFile> planned, Notes notes) {
        Share share = share(step, scene);
        if (hasRun(step, share, notes)) {
            share.seat().doing(share::checkResumable);
            return unused -> share.seat().doing(share::resume);
        }
        return prepare(step, scene, planned);
    }

    @Override
    public Optional<String> obstacle(FleetStep.InMember step, Scene scene, Notes notes) {
        Share share = share(step, scene);
        return hasRun(step, share, notes)
                ? share.seat()
                        .naming(share::obstacle)
                        .map(obstacle -> "in the member " + Untrusted.line(step.member(), 200) + ", " + obstacle)
                : Optional.empty();
    }

    @Override
    public void rollBack(FleetStep.InMember step, Scene scene, Notes notes) {
        Share share = share(step, scene);
        if (hasRun(step, share, notes)) {
            share.seat()
                    .doing(() -> share.takeBack(
                            "The plan " + scene.plan().id().abbreviated() + " did not land in all its members."));
        }
    }

    /** A run of the same share from before this one is not ours. */
    private static boolean hasRun(FleetStep.InMember step, Share share, Notes notes) {
        return notes.get(key(step))
                .filter(earlier -> share.seat().isPresent()
                        && share.run()
                                .filter(run -> !earlier.equals(String.valueOf(run.id())))
                                .isPresent())
                .isPresent();
    }

    /** Runtimes stay installed, since other members may have come to use them. */
    @Override
    public List<Step.Task> reversed(FleetStep.InMember step, Scene scene, Notes notes) {
        Share share = share(step, scene);
        if (share.plan().paths().isEmpty()) {
            return List.of();
        }
        return share.seat().naming(() -> {
            Scene own = share.scene();
            Proposal undo = UndoPlanner.plan(
                    own.context(), own.state(), own.root(), own.plan().id().hex());
            Draft draft = undo.draft();
            // The member's own run had no installs, since those come after every member's files.
            List<Step.InstallDependencies> reinstalls =
                    Reinstalls.of(own.context(), own.state(), own.root(), share.plan());
            Snapshot read = new Snapshot(own.root());
            reinstalls.forEach(install -> install.reads().forEach(read::read));
            Map<String, Optional<TextFile>> files = new HashMap<>(read.filesRead());
            files.putAll(undo.files());
            return List.of(FleetStep.InMember.of(
                    step.member(),
                    Plan.of(
                            new Draft(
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

    private static Share share(FleetStep.InMember step, Scene scene) {
        return new Share(scene, new Members(scene.context(), scene.state(), scene.root()), step);
    }

    private static String key(FleetStep.InMember step) {
        return "member " + step.member();
    }
}
