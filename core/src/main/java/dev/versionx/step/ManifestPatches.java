package dev.versionx.step;

import dev.versionx.ecosystem.DependencyEditor;
import dev.versionx.ecosystem.Ecosystem;
import dev.versionx.error.VersionxException;
import dev.versionx.plan.PatchManifest;
import dev.versionx.plan.Step;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.workspace.Ecosystems;
import dev.versionx.workspace.PlannedEdits;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Plans and carries out the steps that add a dependency to a manifest or remove one. */
public final class ManifestPatches implements EditHandler<PatchManifest> {
    /** The manifest's text with the entry, if that can be written into it. */
    public static Optional<String> with(TextFile manifest, DependencyEditor.Entry entry) {
        return editorOf(manifest.name())
                .flatMap(editor -> editor.add(manifest, entry)
                        .filter(after -> differBy(editor, manifest.withText(after), manifest, entry)));
    }

    /** Plans the addition, unless the entry cannot be written into the manifest. */
    public static boolean add(PlannedEdits edits, String manifest, DependencyEditor.Entry entry) {
        Optional<String> text = with(edits.file(manifest).orElseThrow(), entry);
        text.ifPresent(after -> edits.add(
                PatchManifest.of(
                        manifest,
                        entry.section(),
                        entry.name(),
                        null,
                        entry.requirement(),
                        edits.patch(manifest, after)),
                new ManifestPatches()));
        return text.isPresent();
    }

    /** Plans the removal, unless the entry cannot be taken out alone. */
    public static boolean remove(PlannedEdits edits, String manifest, DependencyEditor.Entry entry) {
        TextFile before = edits.file(manifest).orElseThrow();
        Optional<String> text = editorOf(manifest)
                .flatMap(editor -> editor.remove(before, entry)
                        .filter(after -> differBy(editor, before, before.withText(after), entry)));
        text.ifPresent(after -> edits.add(
                PatchManifest.of(
                        manifest,
                        entry.section(),
                        entry.name(),
                        entry.requirement(),
                        null,
                        edits.patch(manifest, after)),
                new ManifestPatches()));
        return text.isPresent();
    }

    private static Optional<DependencyEditor> editorOf(String manifest) {
        return Ecosystems.ofManifest(manifest).flatMap(Ecosystem::dependencyEditor);
    }

    @Override
    public boolean accepts(PatchManifest step, Path root) {
        return editorOf(step.path()).isPresent();
    }

    /** The patch must be what the editor itself does, or the reverse of that, which an undo needs to restore the bytes. */
    @Override
    public Optional<TextFile> edit(PatchManifest step, PlannedEdits files) {
        DependencyEditor editor = editorOf(step.path()).orElseThrow();
        TextFile after = files.patched(step, Step.Action.MODIFY, step.patch()).orElseThrow();
        TextFile before = files.file(step.path()).orElseThrow();
        TextFile with = step.to() == null ? before : after;
        TextFile without = step.to() == null ? after : before;
        List<String> requirements = Stream.concat(Stream.ofNullable(step.from()), Stream.ofNullable(step.to()))
                .toList();
        if (requirements.size() == 1) {
            DependencyEditor.Entry entry = new DependencyEditor.Entry(step.section(), step.name(), requirements.get(0));
            if (differBy(editor, with, without, entry)
                    && (editor.add(without, entry).equals(Optional.of(with.text()))
                            || editor.remove(with, entry).equals(Optional.of(without.text())))) {
                return Optional.of(after);
            }
        }
        throw PlannedEdits.unfit(
                step, "the patch does more or less than add or remove " + UntrustedText.quote(step.name()));
    }

    private static boolean differBy(
            DependencyEditor editor, TextFile with, TextFile without, DependencyEditor.Entry entry) {
        try {
            List<DependencyEditor.Entry> rest = new ArrayList<>(editor.entries(with));
            return rest.remove(entry) && rest.equals(editor.entries(without));
        } catch (VersionxException e) {
            return false;
        }
    }
}
