package dev.versionx.ecosystem.cargo;

import dev.versionx.files.FileSnapshot;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.toml.TomlNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A Cargo.toml: a package, a workspace's root, or both. */
record CargoManifest(TomlNode toml) {
    static final String NAME = "Cargo.toml";
    private static final List<String> TABLES =
            List.of("dependencies", "dev-dependencies", "dev_dependencies", "build-dependencies", "build_dependencies");

    static CargoManifest parse(TextFile file) {
        return new CargoManifest(TomlNode.parse(file));
    }

    static String in(String directory) {
        return FileSnapshot.join(directory, NAME);
    }

    String path() {
        return toml.file().name();
    }

    String directory() {
        return FileSnapshot.parent(path());
    }

    /** {@code [project]} is the table's old name. */
    TomlNode packageTable() {
        return toml.at(toml.at("project").exists() ? "project" : "package");
    }

    TomlNode workspace() {
        return toml.at("workspace");
    }

    /** The package's own dependencies, of every kind and target. */
    List<CargoDependencyEntry> dependencies() {
        return Stream.concat(Stream.of(toml), toml.at("target").entries().stream())
                .flatMap(scope -> TABLES.stream().map(scope::at))
                .flatMap(CargoManifest::declarations)
                .toList();
    }

    /** What members can inherit. */
    List<CargoDependencyEntry> shared() {
        return declarations(workspace().at("dependencies")).toList();
    }

    /** The entries of {@code [patch]} and {@code [replace]}. */
    List<CargoDependencyEntry> overrides() {
        return Stream.concat(toml.at("patch").entries().stream(), Stream.of(toml.at("replace")))
                .flatMap(CargoManifest::declarations)
                .toList();
    }

    /** Every requirement on a registry version that is written here. */
    List<CargoDependencyEntry> requirements() {
        return versioned().stream().filter(CargoDependencyEntry::isFromRegistry).toList();
    }

    /** Those too that name a version beside a path. */
    List<CargoDependencyEntry> versioned() {
        return Stream.concat(dependencies().stream(), shared().stream())
                .filter(entry -> entry.version().exists() && !entry.isInherited())
                .toList();
    }

    /** Where a member's entry is defined. This manifest is the root of the member's workspace. */
    CargoDependencyEntry definitionOf(CargoDependencyEntry entry) {
        if (!entry.isInherited()) {
            return entry;
        }
        TomlNode table = workspace().at("dependencies");
        if (!table.at(entry.name()).exists()) {
            throw entry.node()
                    .error(UntrustedText.quote(entry.name()) + " is inherited, but [workspace.dependencies] in "
                            + path() + " does not have it");
        }
        return new CargoDependencyEntry(table.dottedPath(), table.at(entry.name()));
    }

    /** A key of {@code [package]}, from the root's {@code [workspace.package]} where it is inherited. */
    Optional<String> field(String key, CargoManifest root) {
        TomlNode own = packageTable().at(key);
        return (own.at("workspace").isTrue() ? root.workspace().at("package", key) : own).string();
    }

    /** As in cargo, {@code exclude} takes whole directories and no patterns, and a member named outright wins. */
    boolean excludes(String directory) {
        return covers("exclude", directory) && !covers("members", directory);
    }

    private boolean covers(String key, String directory) {
        return workspace().at(key).strings().stream()
                .anyMatch(path -> contains(FileSnapshot.join(directory(), path), directory));
    }

    static boolean contains(String outer, String inner) {
        if (outer.equals(".") || FileSnapshot.fileName(outer).equals("..")) {
            return !inner.startsWith("/") && !Path.of(inner).startsWith(FileSnapshot.join(outer, ".."));
        }
        return Path.of(inner).startsWith(outer);
    }

    private static Stream<CargoDependencyEntry> declarations(TomlNode table) {
        return table.entries().stream().map(entry -> new CargoDependencyEntry(table.dottedPath(), entry));
    }
}
