package dev.versionx.apply;

import dev.versionx.host.Context;
import dev.versionx.state.Run;
import dev.versionx.state.State;
import dev.versionx.task.Scene;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.Set;

/** Ends runs that failed or were cut short. It can itself be cut short and run again. */
public final class Recovery {
    private final Context context;
    private final State state;

    public Recovery(Context context, State state) {
        this.context = context;
        this.state = state;
    }

    /** Ends the dead runs in, above or below a directory. A run whose lock is held is alive, and is left alone. */
    public void recover(Path directory) {
        Set<Path> workspaces = new LinkedHashSet<>();
        if (state.exists()) {
            state.runs().running().stream()
                    .map(run -> Path.of(run.workspace()))
                    .filter(workspace -> (workspace.startsWith(directory) || directory.startsWith(workspace))
                            && Files.isDirectory(workspace))
                    .forEach(workspaces::add);
        }
        if (Files.isWritable(WorkspaceLock.fileOf(directory))) {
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

    /** With the lock in hand, any run under it that is still marked as running is dead. */
    void recoverLocked(Path workspace) {
        for (Run run : state.runs().running()) {
            if (Files.isDirectory(Path.of(run.workspace()))
                    && WorkspaceLock.fileOf(Path.of(run.workspace())).equals(WorkspaceLock.fileOf(workspace))) {
                String cause = "The apply of plan " + run.planId().abbreviated() + " was cut short.";
                Scene scene = new Scene(
                        context, state, Path.of(run.workspace()), state.runs().planOf(run));
                Retreat retreat = new Retreat(scene, run, run.tasksDone());
                if (retreat.isPossible()) {
                    context.progress()
                            .warn(cause + " " + retreat.rollBack(state.runs().journal(run), cause));
                } else {
                    state.runs().end(run, Run.Status.PARTIAL, cause);
                    context.progress()
                            .warn(cause + " Finish it with: versionx apply "
                                    + run.planId().abbreviated());
                }
            }
        }
    }
}
