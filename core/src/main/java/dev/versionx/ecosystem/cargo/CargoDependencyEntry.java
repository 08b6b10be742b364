package dev.versionx.ecosystem.cargo;

import dev.versionx.files.FileSnapshot;
import dev.versionx.registry.Dependency;
import dev.versionx.text.Splice;
import dev.versionx.text.UntrustedText;
import dev.versionx.toml.TomlNode;
import java.util.Optional;

/**
 * One entry of a dependency table.
 *
 * @param section the table's dotted path
 * @param node the entry's value: a requirement, or a table
 */
record CargoDependencyEntry(String section, TomlNode node) {
    static final String DEFAULT_REGISTRY = "crates-io";

    CargoDependencyEntry {
        if (!node.isString() && !node.isTable()) {
            throw node.error(node.dottedPath() + " must be a version requirement or a table");
        }
    }

    String name() {
        return node.key();
    }

    String packageName() {
        return node.at("package").string().orElse(name());
    }

    /** A registry's name, or its index address. */
    String registry() {
        return node.at("registry")
                .string()
                .or(() -> node.at("registry-index").string())
                .orElse(DEFAULT_REGISTRY);
    }

    boolean isInherited() {
        return node.at("workspace").isTrue();
    }

    /** The directory of a path dependency, relative to the workspace. */
    Optional<String> directory() {
        return node.at("path")
                .string()
                .map(path -> FileSnapshot.join(FileSnapshot.parent(node.file().name()), path));
    }

    boolean isFromRegistry() {
        return version().exists()
                && !node.at("path").exists()
                && !node.at("git").exists()
                && !isInherited();
    }

    TomlNode version() {
        return node.isString() ? node : node.at("version");
    }

    CargoRequirement requirement() {
        String text = version().string().orElse("");
        return CargoRequirement.parse(text)
                .orElseThrow(() -> version()
                        .error(UntrustedText.quote(text) + " is not a version requirement, in " + node.dottedPath()));
    }

    Dependency.Site site() {
        return new Dependency.Site(
                node.file().name(),
                section,
                name(),
                version().offsetOf(0, requirement().text()));
    }

    Splice replacedBy(String requirement) {
        int start = site().offset();
        return new Splice(start, start + requirement().text().length(), requirement);
    }
}
