package dev.versionx.apply;

import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.state.FileChange;
import dev.versionx.state.Run;
import dev.versionx.state.State;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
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
                if (run.installsDone() > 0) {
                    state.runs().end(run, Run.Status.PARTIAL, cause);
                    context.progress()
                            .report(cause + " Finish it with: versionx apply "
                                    + run.planId().abbreviated());
                } else {
                    context.progress()
                            .report(cause + " " + rollBack(run, state.runs().journal(run), cause));
                }
            }
        }
    }

    /** Puts back each file that still holds what the run wrote, and says in a sentence how that went. */
    String rollBack(Run run, List<FileChange> journal, String cause) {
        List<String> edited = new ArrayList<>();
        for (FileChange change : journal) {
            Optional<WorkspaceFile> file = find(run, change);
            if (file.isPresent() && file.get().holds(change.after())) {
                file.get().replace(change.before());
            } else if (file.isEmpty() || !file.get().holds(change.before())) {
                edited.add(change.path());
            }
        }
        journal.forEach(change -> find(run, change).ifPresent(WorkspaceFile::discardStaged));
        String result = edited.isEmpty()
                ? "Its changes were rolled back."
                : "Its changes were rolled back, except in what has been edited since: " + String.join(", ", edited)
                        + ".";
        state.runs().end(run, Run.Status.ROLLED_BACK, edited.isEmpty() ? cause : result + " " + cause);
        return result;
    }

    /** Nothing, where the path has since become a link out of the workspace. */
    private static Optional<WorkspaceFile> find(Run run, FileChange change) {
        try {
            return Optional.of(new WorkspaceFile(Path.of(run.workspace()), change.path()));
        } catch (VersionxException e) {
            return Optional.empty();
        }
    }
}
