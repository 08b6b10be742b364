package dev.versionx.apply;

import dev.versionx.error.PrerequisitesChangedException;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Disk;
import dev.versionx.state.FileChange;
import dev.versionx.task.Scene;
import dev.versionx.task.WorkspaceFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Changes the files of a journal together. Every new content is on disk beside its file before the first takes its place,
 * so a full disk is met while nothing has changed. Each method returns once its work would outlast a power cut.
 */
final class Batch {
    private final Scene scene;
    private final List<FileChange> changes;

    private record Move(WorkspaceFile file, FileChange change) {}

    Batch(Scene scene, List<FileChange> changes) {
        this.scene = scene;
        this.changes = changes;
    }

    static WorkspaceFile file(Scene scene, FileChange change) {
        return new WorkspaceFile(scene.root(), change.path(), Targets.resolve(scene.root(), change.path()));
    }

    void write() {
        List<Move> moves = changes.stream()
                .map(change -> new Move(file(scene, change), change))
                .toList();
        Disk.together(scene.context(), moves, move -> move.change().after().ifPresent(move.file()::stage));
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

    /** Takes back each file that still holds what the run wrote, and gives the paths of those that were edited since. */
    List<String> takeBack() {
        List<String> edited = new ArrayList<>();
        List<Move> moves = new ArrayList<>();
        changes.forEach(change -> find(change).ifPresentOrElse(moves::add, () -> edited.add(change.path())));
        // This comes first, since the disk may be full.
        moves.forEach(move -> move.file().discardStaged());
        List<Move> written = moves.stream()
                .filter(move -> move.file().holds(move.change().after()))
                .toList();
        Disk.together(scene.context(), written, move -> move.change().before().ifPresent(move.file()::stage));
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
        Disk.syncNames(
                scene.context(),
                scene.root(),
                moves.stream().map(move -> move.file().location()).toList());
    }

    /** Nothing, where the path has since become a link out of the workspace. */
    private Optional<Move> find(FileChange change) {
        try {
            return Optional.of(new Move(file(scene, change), change));
        } catch (VersionxException e) {
            return Optional.empty();
        }
    }
}
