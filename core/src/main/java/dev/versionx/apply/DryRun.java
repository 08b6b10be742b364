package dev.versionx.apply;

import dev.versionx.error.PrerequisitesChangedException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.plan.Prereqs;
import dev.versionx.plan.Step;
import dev.versionx.state.FileChange;
import dev.versionx.step.ApplyContext;
import dev.versionx.text.TextFile;
import dev.versionx.workspace.PlannedEdits;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Runs a plan's edits in memory, on the exact bytes that its prerequisites name. */
final class DryRun {
    private final ApplyContext applyContext;
    private final Map<String, Optional<TextFile>> files = new HashMap<>();
    private final PlannedEdits edits = new PlannedEdits(files);

    DryRun(ApplyContext applyContext) {
        this.applyContext = applyContext;
        applyContext
                .plan()
                .paths()
                .forEach(path ->
                        files.put(path, FileSnapshot.load(applyContext.root().resolve(path), path)));
        // The bytes that are edited must be those that were checked, whatever an editor saved a moment ago.
        List<String> changed = applyContext.plan().prereqs().files().stream()
                .filter(file -> files.containsKey(file.path())
                        && !before(file.path()).map(TextFile::digest).equals(Optional.ofNullable(file.blake3())))
                .map(Prereqs.File::path)
                .toList();
        if (!changed.isEmpty()) {
            throw PrerequisitesChangedException.of(changed);
        }
        applyContext
                .plan()
                .steps(Step.Edit.class)
                .forEach(step -> edits.add(step, applyContext.registry().handler(step)));
    }

    PlannedEdits edits() {
        return edits;
    }

    PlanExecution execution() {
        List<FileChange> undone = applyContext
                .plan()
                .undoes()
                .flatMap(id -> applyContext.state().runs().latest(applyContext.root(), id))
                .map(applyContext.state().runs()::journal)
                .orElse(List.of());
        List<FileChange> changes = applyContext.plan().paths().stream()
                .map(path -> new FileChange(
                        path,
                        before(path).map(TextFile::bytes),
                        edits.file(path).map(file -> bytes(file, before(path), undone))))
                .toList();
        changes.forEach(change -> FileBatch.file(applyContext, change).checkWritable());
        return PlanExecution.of(applyContext, changes, edits.planned());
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
