package dev.versionx.ecosystem.cargo;

import dev.versionx.ecosystem.WorkspacePackage;
import dev.versionx.files.FileSnapshot;
import dev.versionx.registry.Dependency;
import dev.versionx.version.SemVer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a workspace's packages from its manifests, with the versions that its lockfile gives them. */
final class CargoPackageReader {
    private final CargoManifest root;
    private final Optional<CargoLock> lock;
    private final Optional<String> toolchain;
    private final List<CargoDependencyEntry> overrides;

    /** A member, and Cargo's view of its dependencies. */
    record Read(WorkspacePackage member, List<CargoDependency> uses) {}

    CargoPackageReader(CargoManifest root, Optional<CargoLock> lock, Optional<String> toolchain) {
        this.root = root;
        this.lock = lock;
        this.toolchain = toolchain;
        this.overrides = root.overrides();
    }

    Read read(CargoManifest manifest) {
        String name = manifest.field("name", root)
                .orElseThrow(() -> manifest.packageTable().error("the package has no name"));
        String rust = manifest.field("rust-version", root).or(() -> toolchain).orElse(null);
        List<CargoDependency> uses = new ArrayList<>();
        Set<String> localPaths = new TreeSet<>();
        Set<String> leftAlone = new TreeSet<>();
        for (CargoDependencyEntry entry : manifest.dependencies()) {
            CargoDependencyEntry definition = root.definitionOf(entry);
            if (definition.isFromRegistry()) {
                uses.add(new CargoDependency(
                        dependency(manifest, name, definition),
                        definition.registry(),
                        features(manifest, entry, definition),
                        rust));
            } else {
                definition
                        .directory()
                        .filter(FileSnapshot::isInside)
                        .ifPresentOrElse(localPaths::add, () -> leftAlone.add(entry.name()));
            }
        }
        return new Read(
                new WorkspacePackage(
                        name,
                        manifest.field("version", root).orElse(null),
                        manifest.path(),
                        uses.stream()
                                .map(CargoDependency::dependency)
                                .distinct()
                                .toList(),
                        List.copyOf(localPaths),
                        List.copyOf(leftAlone)),
                uses);
    }

    private Dependency dependency(CargoManifest manifest, String member, CargoDependencyEntry definition) {
        CargoRequirement requirement = definition.requirement();
        List<CargoLock.Entry> used =
                lock.map(file -> file.usedBy(member, definition.packageName())).orElse(List.of());
        List<SemVer> versions = used.stream()
                .filter(CargoLock.Entry::isFromRegistry)
                .flatMap(entry -> SemVer.parse(entry.version()).stream())
                .toList();
        SemVer locked = versions.stream()
                .filter(version -> versions.size() == 1 || requirement.allows(version))
                .max(Comparator.naturalOrder())
                .orElse(null);
        return new Dependency(
                manifest.path(), definition.packageName(), definition.site(), requirement, locked, frozen(definition));
    }

    /** Cargo drops a patch whose version no longer fits, with only a warning. */
    private @Nullable String frozen(CargoDependencyEntry definition) {
        for (CargoDependencyEntry override : overrides) {
            if (override.section().equals("replace")) {
                if (override.name().matches("(.*#)?" + Pattern.quote(definition.packageName()) + "[:@].*")) {
                    return "replaced by [replace]";
                }
            } else if (override.packageName().equals(definition.packageName())
                    && (override.section().equals("patch." + definition.registry())
                            || override.section().contains("://"))) {
                return "replaced by [patch]";
            }
        }
        return null;
    }

    private static Set<String> features(
            CargoManifest manifest, CargoDependencyEntry entry, CargoDependencyEntry definition) {
        Set<String> features = new TreeSet<>(entry.node().at("features").strings());
        features.addAll(definition.node().at("features").strings());
        manifest.toml().at("features").entries().stream()
                .flatMap(feature -> feature.strings().stream())
                .filter(value -> value.startsWith(entry.name() + "/") || value.startsWith(entry.name() + "?/"))
                .forEach(value -> features.add(value.substring(value.indexOf('/') + 1)));
        return features;
    }
}
