package dev.versionx.ecosystem.maven;

import dev.versionx.ecosystem.WorkspacePackage;
import dev.versionx.registry.Dependency;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.toml.TomlNode;
import dev.versionx.version.Requirement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A Gradle version catalog. An entry under {@code [versions]} that no library or plugin refers to is not looked up. */
final class GradleVersionCatalog {
    private static final String MARKER = ".gradle.plugin";
    private static final List<String> TERMS = List.of("strictly", "require", "prefer");

    /** A version as it is declared, and the text that moving it would change. */
    private record Declared(
            MavenVersionSpan slot,
            Requirement requirement,
            @Nullable String frozen) {}

    private final TomlNode root;
    private final Set<MavenVersionSpan> slots = new LinkedHashSet<>();
    private final Set<Dependency> dependencies = new LinkedHashSet<>();
    private final List<String> leftAlone = new ArrayList<>();

    GradleVersionCatalog(TextFile file) {
        root = TomlNode.parse(file);
        root.at("libraries").entries().forEach(entry -> read(entry, "libraries"));
        root.at("plugins").entries().forEach(entry -> read(entry, "plugins"));
    }

    static boolean isPlugin(Dependency dependency) {
        return dependency.packageName().endsWith(MARKER);
    }

    Set<MavenVersionSpan> slots() {
        return slots;
    }

    WorkspacePackage member(String name) {
        return new WorkspacePackage(name, null, root.file().name(), List.copyOf(dependencies), List.of(), leftAlone);
    }

    private void read(TomlNode entry, String section) {
        boolean plugin = section.equals("plugins");
        if (entry.isString()) {
            String text = entry.string().orElseThrow();
            String[] parts = text.split(":", plugin ? 2 : 3);
            String name = artifact(
                    entry,
                    plugin ? parts[0] : String.join(":", Arrays.copyOf(parts, Math.min(2, parts.length))),
                    plugin);
            if (parts.length == (plugin ? 2 : 3)) {
                String version = parts[parts.length - 1];
                add(name, plain(entry, text.length() - version.length(), section, entry.key()));
            }
            return;
        } else if (!entry.isTable()) {
            throw entry.error(entry.dottedPath() + " must be a string or a table");
        }
        String name = artifact(
                entry,
                entry.at(plugin ? "id" : "module")
                        .string()
                        .orElseGet(() -> entry.at("group").string().orElse("") + ":"
                                + entry.at("name").string().orElse("")),
                plugin);
        TomlNode version = entry.at("version");
        Optional<String> reference = version.at("ref").string();
        if (reference.isPresent()) {
            TomlNode shared = shared(version.at("ref"), reference.get());
            add(name, declared(shared, "versions", shared.key()));
        } else if (version.exists()) {
            add(name, declared(version, section, entry.key()));
        }
    }

    /** A plugin is published under a marker artifact that is named for its id. */
    private static String artifact(TomlNode entry, String written, boolean plugin) {
        String name = plugin ? written.strip() + ":" + written.strip() + MARKER : written.strip();
        if (!RemoteRepository.isArtifact(name)) {
            throw entry.error(entry.dottedPath() + " needs " + (plugin ? "a plugin's id" : "a group and a name")
                    + ", and has " + UntrustedText.quote(written));
        }
        return name;
    }

    /** Gradle takes the three separators in an alias for the same. */
    private TomlNode shared(TomlNode reference, String alias) {
        TomlNode exact = root.at("versions", alias);
        return exact.exists()
                ? exact
                : root.at("versions").entries().stream()
                        .filter(version -> version.key().replaceAll("[_-]", ".").equals(alias.replaceAll("[_-]", ".")))
                        .findFirst()
                        .orElseThrow(() ->
                                reference.error("there is no " + UntrustedText.quote(alias) + " under [versions]"));
    }

    private Optional<Declared> declared(TomlNode version, String section, String alias) {
        if (!version.isTable()) {
            return plain(version, 0, section, alias);
        }
        List<Declared> terms = TERMS.stream()
                .map(version::at)
                .filter(TomlNode::exists)
                .flatMap(term -> plain(term, 0, section, alias).stream())
                .toList();
        List<Declared> pins = terms.stream()
                .filter(term -> term.requirement() instanceof MavenExactRequirement)
                .toList();
        if (pins.isEmpty() || version.at("rejectAll").isTrue()) {
            return terms.stream().findFirst().filter(term -> pins.isEmpty());
        }
        List<MavenVersionRange> bounds = terms.stream()
                .map(Declared::requirement)
                .filter(MavenVersionRange.class::isInstance)
                .map(MavenVersionRange.class::cast)
                .toList();
        List<Requirement> rejected = version.at("reject").strings().stream()
                .flatMap(text -> MavenExactRequirement.orRange(text).stream())
                .toList();
        Declared first = pins.get(0);
        return Optional.of(new Declared(
                first.slot(),
                ((MavenExactRequirement) first.requirement()).limitedBy(bounds, rejected),
                pins.size() > 1 ? "its rich version names more than one version" : first.frozen()));
    }

    /** The version that starts at {@code index} in a string. */
    private Optional<Declared> plain(TomlNode string, int index, String section, String alias) {
        String rest = string.string().orElseThrow().substring(index);
        String text = rest.strip();
        return MavenExactRequirement.orRange(text).map(requirement -> {
            int offset = string.offsetOf(index + rest.indexOf(text), text);
            return new Declared(
                    new MavenVersionSpan(new Dependency.Site(root.file().name(), section, alias, offset), text),
                    requirement,
                    requirement instanceof MavenVersionRange ? MavenVersionRange.LEFT_AS_WRITTEN : null);
        });
    }

    private void add(String name, Optional<Declared> version) {
        version.ifPresentOrElse(
                found -> {
                    slots.add(found.slot());
                    dependencies.add(new Dependency(
                            root.file().name(), name, found.slot().site(), found.requirement(), null, found.frozen()));
                },
                () -> leftAlone.add(name));
    }
}
