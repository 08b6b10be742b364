package dev.versionx.apply;

import dev.versionx.ecosystem.Snapshot;
import dev.versionx.error.PrerequisitesChangedException;
import dev.versionx.plan.Prereqs;
import dev.versionx.plan.Step;
import dev.versionx.state.FileChange;
import dev.versionx.task.Scene;
import dev.versionx.text.TextFile;
import dev.versionx.workspace.Edits;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A plan's edits, run in memory on the very bytes that its prerequisites name. */
final class Rehearsal {
    private final Scene scene;
    private final Map<String, Optional<TextFile>> files = new HashMap<>();
    private final Edits edits = new Edits(files);

    Rehearsal(Scene scene) {
        this.scene = scene;
        scene.plan()
                .paths()
                .forEach(path -> files.put(path, Snapshot.load(scene.root().resolve(path), path)));
        // The bytes that are edited must be those that were checked, whatever an editor saved a moment ago.
        List<String> changed = scene.plan().prereqs().files().stream()
                .filter(file -> files.containsKey(file.path())
                        && !before(file.path()).map(TextFile::digest).equals(Optional.ofNullable(file.blake3())))
                .map(Prereqs.File::path)
                .toList();
        if (!changed.isEmpty()) {
            throw PrerequisitesChangedException.of(changed);
        }
        scene.plan().steps(Step.Edit.class).forEach(step -> edits.add(step, Handlers.of(step)));
    }

    Edits edits() {
        return edits;
    }

    Execution execution() {
        List<FileChange> undone = scene.plan()
                .undoes()
                .flatMap(id -> scene.state().runs().latest(scene.root(), id))
                .map(scene.state().runs()::journal)
                .orElse(List.of());
        List<FileChange> changes = scene.plan().paths().stream()
                .map(path -> new FileChange(
                        path,
                        before(path).map(TextFile::bytes),
                        edits.file(path).map(file -> bytes(file, before(path), undone))))
                .toList();
        changes.forEach(change -> Batch.file(scene, change).checkWritable());
        return Execution.of(scene, changes, edits.planned());
    }

    private Optional<TextFile> before(String path) {
        return files.getOrDefault(path, Optional.empty());
    }

    /** An undo gives back the journal's own bytes, which knows even the line ends of lines that were removed. */
    private static byte[] bytes(TextFile after, Optional<TextFile> before, List<FileChange> undone) {
        return undone.stream()
                .filter(change -> change.path().equals(after.name())
                        && Arrays.equals(
                                change.after().orElse(null),
                                before.map(TextFile::bytes).orElse(null)))
                .flatMap(change -> change.before().stream())
                .filter(original ->
                        TextFile.decode(after.name(), original).text().equals(after.text()))
                .findFirst()
                .orElseGet(after::bytes);
    }
}
