package dev.versionx.release;

import dev.versionx.files.FileSnapshot;
import dev.versionx.git.CommitChanges;
import dev.versionx.git.CommitHistory;
import dev.versionx.release.changeset.Changeset;
import dev.versionx.workspace.Ecosystems;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Attributes a commit to packages by the paths that it changed, following packages whose directory has moved since. */
final class CommitPackageMatcher {
    private final PackageInventory inventory;
    private final CommitHistory history;

    /** Oldest first. */
    private final List<Move> moves = new ArrayList<>();

    /** A package's directory, known by a manifest that left one place and came to another unchanged. */
    private record Move(CommitChanges revision, String from, String to) {}

    CommitPackageMatcher(PackageInventory inventory, CommitHistory history) {
        this.inventory = inventory;
        this.history = history;
        for (CommitChanges revision : history.revisions()) {
            revision.touches().stream()
                    .filter(gone -> gone.status() == 'D'
                            && revision.parents().size() == 1
                            && Ecosystems.ofManifest(gone.path()).isPresent())
                    .forEach(gone -> revision.touches().stream()
                            .filter(come -> come.status() == 'A' && come.after().equals(gone.before()))
                            .findFirst()
                            .ifPresent(come -> moves.add(
                                    0,
                                    new Move(
                                            revision,
                                            FileSnapshot.parent(gone.path()),
                                            FileSnapshot.parent(come.path())))));
        }
    }

    /** A subtree's own commits count for the packages inside it, and not for one that only holds it. */
    Stream<ReleaseUnit> of(CommitChanges revision) {
        return revision.empty()
                ? inventory.in(".").stream()
                : revision.touches().stream()
                        .filter(touch -> !touch.path().startsWith(Changeset.DIRECTORY + "/"))
                        .flatMap(touch -> inventory.owning(today(revision, touch.path())).stream())
                        .filter(unit -> revision.subtree().isEmpty()
                                || (unit.source().directory() + "/").startsWith(revision.subtree()))
                        .distinct();
    }

    private String today(CommitChanges revision, String then) {
        String path = then;
        for (Move move : moves) {
            // A branch that began before the move may be merged after it. The top holds other packages too, so it
            // stays.
            if (path.startsWith(move.from() + "/")
                    && !move.revision().id().equals(revision.id())
                    && history.isAfter(move.revision(), revision.id())) {
                path = FileSnapshot.join(move.to(), path.substring(move.from().length() + 1));
            }
        }
        return path;
    }
}
