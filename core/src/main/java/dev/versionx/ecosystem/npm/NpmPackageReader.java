package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.LockGraph;
import dev.versionx.ecosystem.WorkspacePackage;
import dev.versionx.files.FileSnapshot;
import dev.versionx.json.JsonDocument;
import dev.versionx.registry.Dependency;
import dev.versionx.registry.LockedPackage;
import dev.versionx.text.UntrustedText;
import dev.versionx.version.NpmRange;
import dev.versionx.version.SemVer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Works out, for each package of a project, which of its dependencies come from a registry and at which version. */
final class NpmPackageReader {
    private static final Pattern LOCAL_PATH =
            Pattern.compile("(?:file:|link:|portal:|workspace:(?=\\.)|(?=\\.\\.?(?:/|$)))(.*)");
    private static final String CATALOG = "catalog:";

    private final PackageManager client;
    private final Optional<JsLockfile> lockfile;
    private final List<ManifestEntry> catalogs;
    private final List<PackageJson> manifests;
    private final NpmOverrides overrides;
    private final Map<String, PackageJson> byName = new HashMap<>();

    NpmPackageReader(PackageManager client, List<PackageJson> manifests, Optional<JsLockfile> lockfile) {
        this.client = client;
        this.lockfile = lockfile;
        this.catalogs = client.catalogs();
        this.manifests = manifests;
        this.overrides = new NpmOverrides(client.overrides());
        if (!manifests.equals(List.of(client.root().manifest()))) {
            manifests.forEach(manifest -> manifest.name().ifPresent(name -> byName.put(name, manifest)));
        }
    }

    /** The path, relative to its manifest, that a dependency on a local directory or tarball names. */
    static Optional<String> localPath(String spec) {
        // Nearly every requirement is a range, which this tells without a matcher.
        if (!spec.contains(":") && !spec.startsWith(".")) {
            return Optional.empty();
        }
        Matcher path = LOCAL_PATH.matcher(spec);
        return path.matches() ? Optional.of(path.group(1)) : Optional.empty();
    }

    WorkspacePackage describe(PackageJson manifest) {
        List<Dependency> dependencies = new ArrayList<>();
        Set<String> localPaths = new TreeSet<>();
        Set<String> leftAlone = new TreeSet<>();
        for (ManifestEntry use : manifest.dependencies()) {
            ManifestEntry slot = definition(use);
            Optional<NpmRequirement> spec = NpmRequirement.parse(slot.name(), slot.text());
            Optional<SemVer> locked = spec.flatMap(wanted -> locked(manifest, slot, wanted));
            Optional<String> local = locked.isPresent() ? Optional.empty() : local(manifest, slot, spec);
            wasmCrate(manifest, slot).ifPresent(localPaths::add);
            if (local.isPresent()) {
                localPaths.add(local.get());
            } else if (spec.isEmpty()) {
                leftAlone.add(slot.name());
            } else {
                dependencies.addAll(dependencies(
                        manifest,
                        slot,
                        use.section().equals(PackageJson.PEERS) ? spec.get().asPeer() : spec.get(),
                        locked));
            }
        }

        if (manifest.json().at("napi").exists() || manifest.json().at("neon").exists()) {
            localPaths.add(manifest.directory());
        }
        Map<String, List<Dependency>> byName = dependencies.stream()
                .collect(Collectors.groupingBy(dependency -> dependency.site().name()));
        return new WorkspacePackage(
                manifest.name().orElse(manifest.directory().equals(".") ? manifest.path() : manifest.directory()),
                manifest.version().orElse(null),
                manifest.path(),
                dependencies.stream()
                        .map(dependency -> withTwins(
                                dependency,
                                byName.getOrDefault(dependency.site().name(), List.of())))
                        .toList(),
                List.copyOf(localPaths),
                List.copyOf(leftAlone));
    }

    /** wasm-pack writes a crate's package into its {@code pkg}, which is rarely committed. */
    private Optional<String> wasmCrate(PackageJson manifest, ManifestEntry slot) {
        return localPath(slot.text())
                .map(relative -> FileSnapshot.join(manifest.directory(), relative))
                .filter(path -> FileSnapshot.isInside(path)
                        && FileSnapshot.fileName(path).equals("pkg"))
                .map(FileSnapshot::parent)
                .filter(crate -> client.root().files().exists(FileSnapshot.join(crate, "Cargo.toml")));
    }

    private ManifestEntry definition(ManifestEntry use) {
        if (!use.text().startsWith(CATALOG)) {
            return use;
        }
        String catalog = use.text().substring(CATALOG.length()).strip();
        return catalogs.stream()
                .filter(entry -> entry.name().equals(use.name()) && entry.isInCatalog(catalog))
                .findFirst()
                .orElseThrow(() -> use.value()
                        .error(UntrustedText.quote(use.name()) + " is " + UntrustedText.quote(use.text()) + ", but "
                                + client.name() + " has no such catalog entry here"));
    }

    private Optional<SemVer> locked(PackageJson manifest, ManifestEntry slot, NpmRequirement spec) {
        return lockfile.flatMap(
                        lock -> lock.find(client.root().placeOf(manifest.path()), manifest, slot.name(), slot.text()))
                .filter(found -> found.name().equals(spec.packageName()))
                .flatMap(found -> SemVer.parseLoose(found.version()));
    }

    private Optional<String> local(PackageJson manifest, ManifestEntry slot, Optional<NpmRequirement> spec) {
        Optional<String> path = localPath(slot.text());
        if (path.isPresent()) {
            return path.map(relative -> FileSnapshot.join(manifest.directory(), relative))
                    .filter(directory -> FileSnapshot.isInside(directory)
                            && client.root().files().exists(directory + "/" + PackageJson.NAME));
        } else if (slot.text().startsWith("workspace:")) {
            LockedPackage alias = JsLockfile.split(slot.text().substring("workspace:".length()));
            return Optional.ofNullable(byName.get(alias.version().isEmpty() ? slot.name() : alias.name()))
                    .map(PackageJson::directory);
        }
        return spec.filter(wanted -> wanted.packageName().equals(slot.name()))
                .flatMap(wanted -> Optional.ofNullable(byName.get(slot.name()))
                        .filter(sibling -> sibling.version()
                                        .flatMap(SemVer::parseLoose)
                                        .filter(wanted::allows)
                                        .isPresent()
                                || wanted.floor().isEmpty()
                                || manifest.equals(client.root().manifest())))
                .map(PackageJson::directory);
    }

    /** The dependency, and one more for each override that repeats its range and so moves with it. */
    private List<Dependency> dependencies(
            PackageJson manifest, ManifestEntry slot, NpmRequirement spec, Optional<SemVer> locked) {
        // A peer range need not cover the copy that is installed for development, or for another member.
        SemVer used =
                locked.filter(version -> !spec.peer() || spec.allows(version)).orElse(null);
        String frozen = slot.isEditable() ? null : "written in a form that cannot be edited in place";
        List<ManifestEntry> places = new ArrayList<>(List.of(slot));
        for (JsonDocument override : overrides.forcing(
                slot.name(),
                Stream.concat(locked.stream(), spec.range().floor().stream()).toList())) {
            List<ManifestEntry> uses = installedUses(slot.name());
            if (uses.isEmpty()
                    || !uses.stream()
                            .allMatch(use -> use.isEditable()
                                    && overrides.repeating(override, use).isPresent())) {
                frozen = frozen == null ? "pinned by " + overrides.holder(override) : frozen;
            } else if (!spec.peer()) {
                places.add(overrides.repeating(override, slot).orElseThrow());
            }
        }
        String why = frozen;
        return places.stream()
                .limit(why == null ? places.size() : 1)
                .map(place -> new Dependency(manifest.path(), spec.packageName(), place.site(), spec, used, why))
                .toList();
    }

    private List<ManifestEntry> installedUses(String name) {
        return manifests.stream()
                .flatMap(manifest -> manifest.dependencies().stream())
                .filter(use -> use.name().equals(name) && !use.section().equals(PackageJson.PEERS))
                .map(this::definition)
                .toList();
    }

    /** What the lockfile gives a member, whatever the source. */
    List<LockGraph.Direct> direct(PackageJson manifest) {
        return manifest.dependencies().stream()
                .filter(use -> !use.section().equals(PackageJson.PEERS)
                        || manifest.dependencies().stream()
                                .noneMatch(other -> other.name().equals(use.name()) && !other.equals(use)))
                .flatMap(use -> {
                    String range = definition(use).text();
                    return lockfile
                            .flatMap(lock ->
                                    lock.find(client.root().placeOf(manifest.path()), manifest, use.name(), range))
                            .map(to -> new LockGraph.Direct(
                                    manifest.path(), to, range, use.section().equals("devDependencies")))
                            .stream();
                })
                .toList();
    }

    private static Dependency withTwins(Dependency dependency, List<Dependency> namesakes) {
        List<NpmRange> twins = namesakes.stream()
                .filter(other -> !other.site().equals(dependency.site()))
                .filter(other -> other.locked() != null && other.locked().equals(dependency.locked()))
                .map(other -> ((NpmRequirement) other.requirement()).range())
                .toList();
        return new Dependency(
                dependency.member(),
                dependency.packageName(),
                dependency.site(),
                ((NpmRequirement) dependency.requirement()).withTwins(twins),
                dependency.locked(),
                dependency.frozen());
    }
}
