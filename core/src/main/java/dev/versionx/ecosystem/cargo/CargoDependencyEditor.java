package dev.versionx.ecosystem.cargo;

import dev.versionx.ecosystem.DependencyEditor;
import dev.versionx.text.TextFile;
import dev.versionx.toml.TomlEdit;
import dev.versionx.version.SemVer;
import dev.versionx.version.Version;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Adds entries to a Cargo.toml's own dependency tables, and removes them. */
final class CargoDependencyEditor implements DependencyEditor {
    private static final String INHERITED = "workspace";

    @Override
    public List<Entry> entries(TextFile manifest) {
        return CargoManifest.parse(manifest).dependencies().stream()
                .filter(entry -> entry.name().matches("[\\w-]+")
                        && (entry.isInherited()
                                || (entry.isFromRegistry()
                                        && !entry.node().at("registry-index").exists())))
                .map(entry -> new Entry(
                        entry.section(),
                        entry.name(),
                        entry.isInherited() ? INHERITED : entry.requirement().text()))
                .toList();
    }

    @Override
    public Optional<String> section(TextFile manifest, boolean development) {
        return Optional.of(development ? "dev-dependencies" : "dependencies")
                .filter(unused -> CargoManifest.parse(manifest).packageTable().exists());
    }

    @Override
    public String requirement(String section, String name, @Nullable Version version) {
        return version == null ? "*" : ((SemVer) version).withoutBuild();
    }

    @Override
    public Optional<String> add(TextFile manifest, Entry entry) {
        boolean taken = CargoManifest.parse(manifest).dependencies().stream()
                .anyMatch(other ->
                        other.section().equals(entry.section()) && other.name().equals(entry.name()));
        return taken ? Optional.empty() : TomlEdit.put(manifest, entry.section(), entry.name(), entry.requirement());
    }

    @Override
    public Optional<String> remove(TextFile manifest, Entry entry) {
        return TomlEdit.removeKey(manifest, entry.section(), entry.name());
    }
}
