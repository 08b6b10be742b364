package dev.versionx.apply;

import dev.versionx.error.PrerequisitesChangedException;
import dev.versionx.error.VersionxException;
import dev.versionx.files.WorkspaceFile;
import dev.versionx.host.DiskSync;
import dev.versionx.state.FileChange;
import dev.versionx.step.ApplyContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Writes or restores the files of one journal together. Every new content is on disk beside its file before the first
 * takes its place, so a full disk is met while nothing has changed. Each method returns once its work would outlast a
 * power cut.
 */
final class FileBatch {
    private final ApplyContext applyContext;
    private final List<FileChange> changes;

    private record Move(WorkspaceFile file, FileChange change) {}

    FileBatch(ApplyContext applyContext, List<FileChange> changes) {
        this.applyContext = applyContext;
        this.changes = changes;
    }

    static WorkspaceFile file(ApplyContext applyContext, FileChange change) {
        return new WorkspaceFile(
                applyContext.root(), change.path(), PlanPathGuard.resolve(applyContext.root(), change.path()));
    }

    void write() {
        List<Move> moves = changes.stream()
                .map(change -> new Move(file(applyContext, change), change))
                .toList();
        DiskSync.together(
                applyContext.context(), moves, move -> move.change().after().ifPresent(move.file()::stage));
        for (Move move : moves) {
            if (!move.file().holds(move.change().before())) {
                throw PrerequisitesChangedException.of(List.of(move.change().path()));
            }
            move.file().land(move.change().after().isPresent());
        }
        sync(moves);
    }

    /** Removes what a write that was cut short has left beside the files. */
    void discardStaged() {
        changes.forEach(change -> find(change).ifPresent(move -> move.file().discardStaged()));
    }

    /** The changes whose file has its old content. */
    List<FileChange> unwritten() {
        return changes.stream()
                .filter(change -> find(change)
                        .filter(move -> move.file().holds(change.before())
                                && !move.file().holds(change.after()))
                        .isPresent())
                .toList();
    }

    /** Restores each file that still holds what the run wrote, and gives the paths of those that were edited since. */
    List<String> restore() {
        List<String> edited = new ArrayList<>();
        List<Move> moves = new ArrayList<>();
        changes.forEach(change -> find(change).ifPresentOrElse(moves::add, () -> edited.add(change.path())));
        // This comes first, since the disk may be full.
        moves.forEach(move -> move.file().discardStaged());
        List<Move> written = moves.stream()
                .filter(move -> move.file().holds(move.change().after()))
                .toList();
        DiskSync.together(
                applyContext.context(), written, move -> move.change().before().ifPresent(move.file()::stage));
        for (Move move : moves) {
            WorkspaceFile file = move.file();
            if (file.isStaged() == move.change().before().isPresent()
                    && file.holds(move.change().after())) {
                file.land(move.change().before().isPresent());
                continue;
            }
            // Someone may have edited the file since it was staged, or put it back themselves.
            file.discardStaged();
            if (!file.holds(move.change().before())) {
                edited.add(move.change().path());
            } else if (move.change().before().isEmpty()) {
                file.removeEmptyDirectories();
            }
        }
        sync(moves);
        return edited;
    }

    private void sync(List<Move> moves) {
        DiskSync.syncNames(
                applyContext.context(),
                applyContext.root(),
                moves.stream().map(move -> move.file().location()).toList());
    }

    /** Nothing, where the path has since become a link out of the workspace. */
    private Optional<Move> find(FileChange change) {
        try {
            return Optional.of(new Move(file(applyContext, change), change));
        } catch (VersionxException e) {
            return Optional.empty();
        }
    }
}
