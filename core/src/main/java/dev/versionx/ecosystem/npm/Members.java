package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.Dependency;
import dev.versionx.ecosystem.LockGraph;
import dev.versionx.ecosystem.Locked;
import dev.versionx.ecosystem.Member;
import dev.versionx.ecosystem.Snapshot;
import dev.versionx.json.JsonDocument;
import dev.versionx.text.Untrusted;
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
final class Members {
    private static final Pattern LOCAL_PATH =
            Pattern.compile("(?:file:|link:|portal:|workspace:(?=\\.)|(?=\\.\\.?(?:/|$)))(.*)");
    private static final String CATALOG = "catalog:";

    private final Client client;
    private final Optional<Lockfile> lockfile;
    private final List<Slot> catalogs;
    private final List<Manifest> manifests;
    private final Overrides overrides;
    private final Map<String, Manifest> byName = new HashMap<>();

    Members(Client client, List<Manifest> manifests, Optional<Lockfile> lockfile) {
        this.client = client;
        this.lockfile = lockfile;
        this.catalogs = client.catalogs();
        this.manifests = manifests;
        this.overrides = new Overrides(client.overrides());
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

    Member describe(Manifest manifest) {
        List<Dependency> dependencies = new ArrayList<>();
        Set<String> localPaths = new TreeSet<>();
        Set<String> leftAlone = new TreeSet<>();
        for (Slot use : manifest.dependencies()) {
            Slot slot = definition(use);
            Optional<Spec> spec = Spec.parse(slot.name(), slot.text());
            Optional<NpmVersion> locked = spec.flatMap(wanted -> locked(manifest, slot, wanted));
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
                        use.section().equals(Manifest.PEERS) ? spec.get().asPeer() : spec.get(),
                        locked));
            }
        }

        if (manifest.json().at("napi").exists() || manifest.json().at("neon").exists()) {
            localPaths.add(manifest.directory());
        }
        Map<String, List<Dependency>> byName = dependencies.stream()
                .collect(Collectors.groupingBy(dependency -> dependency.site().name()));
        return new Member(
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
    private Optional<String> wasmCrate(Manifest manifest, Slot slot) {
        return localPath(slot.text())
                .map(relative -> Snapshot.join(manifest.directory(), relative))
                .filter(path ->
                        Snapshot.isInside(path) && Snapshot.fileName(path).equals("pkg"))
                .map(Snapshot::parent)
                .filter(crate -> client.root().files().exists(Snapshot.join(crate, "Cargo.toml")));
    }

    private Slot definition(Slot use) {
        if (!use.text().startsWith(CATALOG)) {
            return use;
        }
        String catalog = use.text().substring(CATALOG.length()).strip();
        return catalogs.stream()
                .filter(entry -> entry.name().equals(use.name()) && entry.isInCatalog(catalog))
                .findFirst()
                .orElseThrow(() -> use.value()
                        .error(Untrusted.quote(use.name()) + " is " + Untrusted.quote(use.text()) + ", but "
                                + client.name() + " has no such catalog entry here"));
    }

    private Optional<NpmVersion> locked(Manifest manifest, Slot slot, Spec spec) {
        return lockfile.flatMap(
                        lock -> lock.find(client.root().placeOf(manifest.path()), manifest, slot.name(), slot.text()))
                .filter(found -> found.name().equals(spec.packageName()))
                .flatMap(found -> NpmVersion.parse(found.version()));
    }

    private Optional<String> local(Manifest manifest, Slot slot, Optional<Spec> spec) {
        Optional<String> path = localPath(slot.text());
        if (path.isPresent()) {
            return path.map(relative -> Snapshot.join(manifest.directory(), relative))
                    .filter(directory -> Snapshot.isInside(directory)
                            && client.root().files().exists(directory + "/" + Manifest.NAME));
        } else if (slot.text().startsWith("workspace:")) {
            Locked alias = Lockfile.split(slot.text().substring("workspace:".length()));
            return Optional.ofNullable(byName.get(alias.version().isEmpty() ? slot.name() : alias.name()))
                    .map(Manifest::directory);
        }
        return spec.filter(wanted -> wanted.packageName().equals(slot.name()))
                .flatMap(wanted -> Optional.ofNullable(byName.get(slot.name()))
                        .filter(sibling -> sibling.version()
                                        .flatMap(NpmVersion::parse)
                                        .filter(wanted::allows)
                                        .isPresent()
                                || wanted.floor().isEmpty()
                                || manifest.equals(client.root().manifest())))
                .map(Manifest::directory);
    }

    /** The dependency, and one more for each override that repeats its range and so moves with it. */
    private List<Dependency> dependencies(Manifest manifest, Slot slot, Spec spec, Optional<NpmVersion> locked) {
        // A peer range need not cover the copy that is installed for development, or for another member.
        NpmVersion used =
                locked.filter(version -> !spec.peer() || spec.allows(version)).orElse(null);
        String frozen = slot.isEditable() ? null : "written in a form that cannot be edited in place";
        List<Slot> places = new ArrayList<>(List.of(slot));
        for (JsonDocument override : overrides.forcing(
                slot.name(),
                Stream.concat(locked.stream(), spec.range().floor().stream()).toList())) {
            List<Slot> uses = installedUses(slot.name());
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

    private List<Slot> installedUses(String name) {
        return manifests.stream()
                .flatMap(manifest -> manifest.dependencies().stream())
                .filter(use -> use.name().equals(name) && !use.section().equals(Manifest.PEERS))
                .map(this::definition)
                .toList();
    }

    /** What the lockfile gives a member, whatever the source. */
    List<LockGraph.Direct> direct(Manifest manifest) {
        return manifest.dependencies().stream()
                .filter(use -> !use.section().equals(Manifest.PEERS)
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
        List<Range> twins = namesakes.stream()
                .filter(other -> !other.site().equals(dependency.site()))
                .filter(other -> other.locked() != null && other.locked().equals(dependency.locked()))
                .map(other -> ((Spec) other.requirement()).range())
                .toList();
        return new Dependency(
                dependency.member(),
                dependency.packageName(),
                dependency.site(),
                ((Spec) dependency.requirement()).withTwins(twins),
                dependency.locked(),
                dependency.frozen());
    }
}
