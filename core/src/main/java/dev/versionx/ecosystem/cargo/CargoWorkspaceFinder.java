package dev.versionx.ecosystem.cargo;

import dev.versionx.files.FileSnapshot;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.toml.TomlNode;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** Finds a workspace's root and members by cargo's rules. */
final class CargoWorkspaceFinder {
    private final FileSnapshot files;
    private final Map<String, Optional<CargoManifest>> parsed = new ConcurrentHashMap<>();

    CargoWorkspaceFinder(FileSnapshot files) {
        this.files = files;
    }

    /** Looks at a manifest without making it part of the project. */
    Optional<CargoManifest> peek(String directory) {
        return parsed.computeIfAbsent(
                directory, unused -> files.peek(CargoManifest.in(directory)).map(CargoManifest::parse));
    }

    CargoManifest read(String directory) {
        TextFile file = files.require(CargoManifest.in(directory));
        return peek(directory)
                .filter(seen -> seen.toml().file().text().equals(file.text()))
                .orElseGet(() -> CargoManifest.parse(file));
    }

    /** The root that cargo would take for this manifest, which is the manifest itself outside a workspace. */
    CargoManifest rootOf(CargoManifest manifest) {
        if (manifest.workspace().exists()) {
            return manifest;
        }
        TomlNode pointer = manifest.packageTable().at("workspace");
        if (pointer.exists()) {
            return peek(FileSnapshot.join(manifest.directory(), pointer.string().orElseThrow()))
                    .filter(root -> root.workspace().exists())
                    .orElseThrow(() -> pointer.error("there is no workspace at "
                            + UntrustedText.quote(pointer.string().orElseThrow())));
        }
        return above(manifest.directory()).stream()
                .flatMap(directory -> peek(directory).stream())
                .filter(root -> root.workspace().exists() && !root.excludes(manifest.directory()))
                .findFirst()
                .orElse(manifest);
    }

    private List<String> above(String directory) {
        List<String> parents = new ArrayList<>();
        for (Path at = files.root().resolve(directory).normalize().getParent(); at != null; at = at.getParent()) {
            parents.add(FileSnapshot.join(".", files.root().relativize(at).toString()));
        }
        return parents;
    }

    /** The packages of a root: its own, those that it lists, and their path dependencies below it. */
    List<CargoManifest> members(CargoManifest root) {
        Deque<String> pending = new ArrayDeque<>(List.of(root.directory()));
        pending.addAll(listed(root));
        Set<String> seen = new HashSet<>();
        List<CargoManifest> members = new ArrayList<>();
        while (!pending.isEmpty()) {
            String directory = pending.remove();
            if (seen.add(directory) && (directory.equals(root.directory()) || !root.excludes(directory))) {
                files.attempt(() -> {
                            CargoManifest member = read(directory);
                            pending.addAll(implied(root, member));
                            return member;
                        })
                        .filter(member -> member.packageTable().exists())
                        .ifPresent(members::add);
            }
        }
        return members;
    }

    private List<String> listed(CargoManifest root) {
        List<String> directories = new ArrayList<>();
        for (TomlNode pattern : root.workspace().at("members").elements()) {
            String text = pattern.string().orElseThrow();
            if (text.matches(".*[*?\\[].*")) {
                files.directories(root.directory(), List.of(text)).stream()
                        .filter(directory -> files.exists(CargoManifest.in(directory)))
                        .forEach(directories::add);
            } else {
                files.attempt(() -> existing(FileSnapshot.join(root.directory(), text), pattern))
                        .ifPresent(directories::add);
            }
        }
        return directories;
    }

    private List<String> implied(CargoManifest root, CargoManifest member) {
        List<String> directories = new ArrayList<>();
        for (CargoDependencyEntry entry : member.dependencies()) {
            CargoDependencyEntry definition = root.definitionOf(entry);
            definition
                    .directory()
                    .filter(directory ->
                            root.workspace().exists() && !root.excludes(directory) && belongsTo(root, directory))
                    .ifPresent(directory -> directories.add(existing(directory, definition.node())));
        }
        return directories;
    }

    private boolean belongsTo(CargoManifest root, String directory) {
        return CargoManifest.contains(root.directory(), directory)
                || peek(directory)
                        .filter(other -> other.packageTable().at("workspace").exists())
                        .filter(other -> rootOf(other).path().equals(root.path()))
                        .isPresent();
    }

    private String existing(String directory, TomlNode namedAt) {
        if (!files.exists(CargoManifest.in(directory))) {
            throw namedAt.error(UntrustedText.quote(CargoManifest.in(directory)) + " does not exist");
        }
        return directory;
    }

    /** Every manifest that cargo opens from these: path dependencies and patches at any depth, with their roots. */
    Collection<CargoManifest> reachableFrom(List<CargoManifest> start) {
        Map<String, CargoManifest> reached = new LinkedHashMap<>();
        Deque<CargoManifest> pending = new ArrayDeque<>(start);
        while (!pending.isEmpty()) {
            CargoManifest manifest = pending.remove();
            if (reached.putIfAbsent(manifest.path(), manifest) == null) {
                pending.add(rootOf(manifest));
                Stream.of(manifest.dependencies(), manifest.shared(), manifest.overrides())
                        .flatMap(List::stream)
                        .flatMap(entry -> entry.directory().flatMap(this::peek).stream())
                        .forEach(pending::add);
            }
        }
        return reached.values();
    }
}
