package dev.versionx.release;

import dev.versionx.ecosystem.Snapshot;
import dev.versionx.release.changeset.Changeset;
import dev.versionx.release.history.History;
import dev.versionx.release.history.Revision;
import dev.versionx.workspace.Ecosystems;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Which packages a commit counts for, by the paths that it touched and where those have moved to since. */
final class Owners {
    private final Inventory inventory;
    private final History history;

    /** Oldest first. */
    private final List<Move> moves = new ArrayList<>();

    /** A package's directory, known by a manifest that left one place and came to another unchanged. */
    private record Move(Revision revision, String from, String to) {}

    Owners(Inventory inventory, History history) {
        this.inventory = inventory;
        this.history = history;
        for (Revision revision : history.revisions()) {
            revision.touches().stream()
                    .filter(gone -> gone.status() == 'D'
                            && revision.parents().size() == 1
                            && Ecosystems.ofManifest(gone.path()).isPresent())
                    .forEach(gone -> revision.touches().stream()
                            .filter(come -> come.status() == 'A' && come.after().equals(gone.before()))
                            .findFirst()
                            .ifPresent(come -> moves.add(
                                    0,
                                    new Move(revision, Snapshot.parent(gone.path()), Snapshot.parent(come.path())))));
        }
    }

    /** A subtree's own commits count for the packages inside it, and not for one that only holds it. */
    Stream<Unit> of(Revision revision) {
        return revision.empty()
                ? inventory.in(".").stream()
                : revision.touches().stream()
                        .filter(touch -> !touch.path().startsWith(Changeset.DIRECTORY + "/"))
                        .flatMap(touch -> inventory.owning(today(revision, touch.path())).stream())
                        .filter(unit -> revision.subtree().isEmpty()
                                || (unit.source().directory() + "/").startsWith(revision.subtree()))
                        .distinct();
    }

    private String today(Revision revision, String then) {
        String path = then;
        for (Move move : moves) {
            // A branch that began before the move may be merged after it. The top holds other packages too, so it
            // stays.
            if (path.startsWith(move.from() + "/")
                    && !move.revision().id().equals(revision.id())
                    && history.isAfter(move.revision(), revision.id())) {
                path = Snapshot.join(move.to(), path.substring(move.from().length() + 1));
            }
        }
        return path;
    }
}
