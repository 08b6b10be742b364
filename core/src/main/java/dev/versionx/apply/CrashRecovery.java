package dev.versionx.apply;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.Problem;
import dev.versionx.host.Context;
import dev.versionx.plan.FleetStep;
import dev.versionx.state.Run;
import dev.versionx.state.StateStore;
import dev.versionx.step.ApplyContext;
import dev.versionx.step.StepRegistry;
import dev.versionx.text.UntrustedText;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Finishes or rolls back the runs that failed or were interrupted. It can itself be cut short and run again. */
public final class CrashRecovery {
    private final Context context;
    private final StateStore state;
    private final StepRegistry registry;

    public CrashRecovery(Context context, StateStore state, StepRegistry registry) {
        this.context = context;
        this.state = state;
        this.registry = registry;
    }

    /**
     * Ends the dead runs in, above or below a directory, and warns of those that it cannot end. A run whose lock is held is
     * alive, and is left alone. A read-only request ends none.
     */
    public void recover(Path directory) {
        if (!context.origin().readOnly()) {
            Set<Path> workspaces = new LinkedHashSet<>();
            runningNear(directory).forEach(run -> workspaces.add(Path.of(run.workspace())));
            if (Files.isWritable(WorkspaceLock.fileOf(directory))
                    || RunMarker.find(directory).stream()
                            .anyMatch(marker -> runOf(marker).isPresent())) {
                workspaces.add(directory);
            }
            for (Path workspace : workspaces) {
                WorkspaceLock.tryAcquire(workspace).ifPresent(lock -> {
                    try (lock) {
                        recoverLocked(workspace);
                    }
                });
            }
        }
        pending(directory).forEach(problem -> context.progress().warn(problem.message() + " " + problem.hint()));
    }

    /** The applies here that were cut short, and that this request does not recover. It changes nothing. */
    public List<Problem> pending(Path directory) {
        List<Problem> problems = new ArrayList<>();
        if (context.origin().readOnly()) {
            runningNear(directory).stream()
                    .filter(run -> !WorkspaceLock.isHeld(Path.of(run.workspace())) && isStillRunning(run))
                    .forEach(run -> problems.add(awaiting(run)));
        }
        for (RunMarker marker : RunMarker.find(directory)) {
            Optional<Run> run = runOf(marker);
            if (run.filter(found -> isInPlace(marker, found)).isEmpty()
                    && !WorkspaceLock.isHeld(directory)
                    && Files.exists(marker.file())) {
                problems.add(
                        run.filter(this::canFollow).map(CrashRecovery::awaiting).orElseGet(marker::problem));
            }
        }
        return problems;
    }

    private static Problem awaiting(Run run) {
        return new Problem(
                ErrorCode.APPLY_PARTIAL.id(),
                "The apply of plan " + run.planId().abbreviated() + " (" + UntrustedText.line(run.summary(), 200)
                        + ") was cut short, and may be half done. Its recovery is pending, and a read-only server does not run it.",
                "A person can run it here with: versionx status");
    }

    private boolean isStillRunning(Run run) {
        return state.runs()
                .withId(run.id())
                .filter(now -> now.status() == Run.Status.RUNNING)
                .isPresent();
    }

    private List<Run> runningNear(Path directory) {
        return !state.exists()
                ? List.of()
                : state.runs().running().stream()
                        .filter(run -> {
                            Path workspace = Path.of(run.workspace());
                            return (workspace.startsWith(directory) || directory.startsWith(workspace))
                                    && Files.isDirectory(workspace);
                        })
                        .toList();
    }

    /** With the lock in hand, any run under it that is still marked as running is dead. */
    void recoverLocked(Path workspace) {
        for (RunMarker marker : RunMarker.find(workspace)) {
            runOf(marker)
                    .filter(run -> !isInPlace(marker, run) && canFollow(run))
                    .ifPresent(run ->
                            state.runs().relocate(run, marker.workspaceOf(run).orElseThrow()));
        }
        for (Run run : state.runs().running()) {
            if (Files.isDirectory(Path.of(run.workspace()))
                    && WorkspaceLock.fileOf(Path.of(run.workspace())).equals(WorkspaceLock.fileOf(workspace))
                    && isStillRunning(run)) {
                end(run);
            }
        }
        for (RunMarker marker : RunMarker.find(workspace)) {
            if (runOf(marker)
                    .filter(run -> run.status() != Run.Status.RUNNING && isInPlace(marker, run))
                    .isPresent()) {
                marker.remove();
            }
        }
    }

    private void end(Run run) {
        String cause = "The apply of plan " + run.planId().abbreviated() + " was cut short.";
        ApplyContext applyContext = new ApplyContext(
                context, state, Path.of(run.workspace()), state.runs().planOf(run), registry);
        RunEnding ending = RunEnding.of(new Rollback(applyContext, run, run.tasksDone(), true), cause);
        context.progress().warn((cause + " " + ending.account() + "\n" + ending.advice()).strip());
    }

    private Optional<Run> runOf(RunMarker marker) {
        return state.exists()
                ? state.runs()
                        .withId(marker.runId())
                        .filter(run -> marker.workspaceOf(run).isPresent())
                : Optional.empty();
    }

    private static boolean isInPlace(RunMarker marker, Run run) {
        return marker.workspaceOf(run).equals(Optional.of(Path.of(run.workspace())));
    }

    /**
     * Whether a run whose marker is found elsewhere may follow it there. A copy leaves the marker at the old place too,
     * and the journal belongs to that. A plan across members has runs in other checkouts, which may not have moved along.
     */
    private boolean canFollow(Run run) {
        Path was = Path.of(run.workspace());
        return run.status() == Run.Status.RUNNING
                && !(Files.isDirectory(was)
                        && Files.exists(RunMarker.of(run, was).file()))
                && state.runs().planOf(run).steps(FleetStep.InMember.class).isEmpty();
    }
}
