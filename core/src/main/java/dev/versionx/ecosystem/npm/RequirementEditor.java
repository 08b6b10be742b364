package dev.versionx.ecosystem.npm;

import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.json.JsonDocument;
import dev.versionx.json.YamlReader;
import dev.versionx.plan.Step;
import dev.versionx.text.Splice;
import dev.versionx.text.TextFile;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Changes requirements in the files that hold them. */
final class RequirementEditor {
    private RequirementEditor() {}

    static boolean isManifest(String path) {
        return List.of(PackageJson.NAME, Pnpm.WORKSPACE, YarnBerry.SETTINGS).contains(FileSnapshot.fileName(path));
    }

    static List<ManifestEntry> slots(TextFile file) {
        if (!FileSnapshot.fileName(file.name()).equals(PackageJson.NAME)) {
            return ManifestEntry.inCatalogs("", YamlReader.parse(file));
        }
        PackageJson manifest = PackageJson.parse(file);
        return Stream.concat(manifest.dependencies().stream(), manifest.catalogs().stream())
                .toList();
    }

    static List<ManifestEntry> overrides(TextFile file) {
        return NpmOverrides.slots(
                FileSnapshot.fileName(file.name()).equals(PackageJson.NAME)
                        ? JsonDocument.parse(file)
                        : YamlReader.parse(file));
    }

    /** The places of a section. An override counts only where its section is named. */
    static List<ManifestEntry> slots(TextFile file, @Nullable String section) {
        return section != null && NpmOverrides.isSection(section) ? overrides(file) : slots(file);
    }

    static Optional<String> apply(TextFile file, Step.SetDependency step) {
        List<ManifestEntry> named = slots(file, step.section()).stream()
                .filter(slot -> slot.name().equals(step.name()))
                .filter(slot -> step.section() == null || slot.section().equals(step.section()))
                .toList();
        List<ManifestEntry> matching =
                named.stream().filter(slot -> slot.text().equals(step.from())).toList();
        // The reverse of a step with no section would also take back a section that had the new text all along.
        boolean reversible = step.from().equals(step.to())
                || named.stream().noneMatch(slot -> slot.text().equals(step.to()));
        if (matching.isEmpty()
                || !reversible
                || !matching.stream().allMatch(ManifestEntry::isEditable)
                || !isSamePackage(step)) {
            return Optional.empty();
        }
        return Optional.of(Splice.applyAll(
                        file.text(),
                        matching.stream()
                                .map(slot -> slot.replacement(step.to()))
                                .toList()))
                .filter(text -> readsBack(TextFile.of(file.name(), text), step));
    }

    /** Without quotes, YAML gives some ranges another meaning, or none. */
    private static boolean readsBack(TextFile edited, Step.SetDependency step) {
        try {
            return slots(edited, step.section()).stream()
                    .anyMatch(slot ->
                            slot.name().equals(step.name()) && slot.text().equals(step.to()));
        } catch (VersionxException e) {
            return false;
        }
    }

    private static boolean isSamePackage(Step.SetDependency step) {
        Optional<String> from = NpmRequirement.parse(step.name(), step.from()).map(NpmRequirement::packageName);
        return from.isPresent()
                && from.equals(NpmRequirement.parse(step.name(), step.to()).map(NpmRequirement::packageName));
    }
}
