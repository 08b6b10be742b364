package dev.versionx.ecosystem.npm;

import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.json.JsonDocument;
import dev.versionx.registry.LockedPackage;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** Packages by their place in node_modules, as a lockfile lays them out or as they lie on disk. */
final class NodeModulesTree {
    static final String MODULES = "node_modules/";

    private final Map<String, Module> modules;

    /** {@code manifest} is its package.json, or what a lockfile keeps of that. */
    record Module(LockedPackage locked, JsonDocument manifest) {}

    NodeModulesTree(Map<String, Module> modules) {
        this.modules = modules;
    }

    /** What is installed for the members in these directories, which are relative to {@code top}. Links are not followed. */
    static NodeModulesTree read(Path top, List<String> directories) {
        Map<String, Module> modules = new LinkedHashMap<>();
        directories.forEach(directory -> readFolder(top, FileSnapshot.join(directory, MODULES), modules));
        return new NodeModulesTree(modules);
    }

    private static void readFolder(Path top, String folder, Map<String, Module> modules) {
        String[] names = top.resolve(folder).toFile().list();
        for (String name : names == null ? List.<String>of() : new TreeSet<>(List.of(names))) {
            String location = folder + "/" + name;
            if (name.startsWith(".") || Files.isSymbolicLink(top.resolve(location))) {
                continue;
            } else if (name.startsWith("@")) {
                readFolder(top, location, modules);
                continue;
            }
            readModule(top, location).ifPresent(module -> modules.put(location, module));
            readFolder(top, FileSnapshot.join(location, MODULES), modules);
        }
    }

    /** A package whose manifest we cannot parse has still been installed, and asks for nothing that we know of. */
    private static Optional<Module> readModule(Path top, String location) {
        try {
            return FileSnapshot.load(top.resolve(location).resolve(PackageJson.NAME), location)
                    .map(JsonDocument::parse)
                    .map(json -> new Module(
                            new LockedPackage(
                                    json.at("name").scalar(), json.at("version").scalar()),
                            json));
        } catch (VersionxException e) {
            return Optional.empty();
        }
    }

    /** As Node does, it looks in each node_modules on the way up. */
    static Optional<String> locate(Set<String> locations, String directory, String name) {
        String location = (directory.equals(".") ? "" : directory + "/") + MODULES + name;
        if (locations.contains(location)) {
            return Optional.of(location);
        }
        return directory.equals(".") ? Optional.empty() : locate(locations, FileSnapshot.parent(directory), name);
    }

    List<LockEdge> edges() {
        List<LockEdge> edges = new ArrayList<>();
        modules.forEach((location, module) -> edges.addAll(LockEdge.declaredIn(
                module.manifest(),
                module.locked(),
                name -> locate(modules.keySet(), location, name)
                        .map(modules::get)
                        .map(Module::locked))));
        return edges;
    }

    /** The {@code engines.node} of those that have one. */
    Map<LockedPackage, String> engines() {
        Map<LockedPackage, String> engines = new LinkedHashMap<>();
        modules.values()
                .forEach(module -> module.manifest()
                        .at("engines", "node")
                        .text()
                        .ifPresent(range -> engines.put(module.locked(), range)));
        return engines;
    }
}
