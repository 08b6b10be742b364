package dev.versionx.ecosystem.cargo;

import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.host.Memo;
import dev.versionx.http.Http;
import dev.versionx.plan.Bump;
import dev.versionx.registry.Dependency;
import dev.versionx.registry.LockedPackage;
import dev.versionx.registry.Registry;
import dev.versionx.registry.ReleaseListing;
import dev.versionx.registry.RuntimeConstraint;
import dev.versionx.registry.SourceRepository;
import dev.versionx.text.UntrustedText;
import dev.versionx.version.PackageRelease;
import dev.versionx.version.Requirement;
import dev.versionx.version.SemVer;
import dev.versionx.version.Version;
import dev.versionx.version.VersionConstraint;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The registries of one Cargo workspace, and what its members can take from them. */
final class CargoRegistry implements Registry {
    /** How a lockfile names the default registry, whichever protocol or mirror served it. */
    private static final Pattern DEFAULT_SOURCE = Pattern.compile("registry\\+https://[^/]+/rust-lang/[^/]+-index");

    private final CargoConfig config;
    private final Http http;
    private final List<CargoDependency> uses;
    private final Optional<CargoLock> lock;
    private final Memo<String, SparseIndex> indexes = new Memo<>();

    CargoRegistry(CargoConfig config, Http http, List<CargoDependency> uses, Optional<CargoLock> lock) {
        this.config = config;
        this.http = http;
        this.uses = uses;
        this.lock = lock;
    }

    private SparseIndex index(Context context, String registry, String crate) {
        return indexes.get(
                registry,
                () -> new SparseIndex(context, http, config, CargoRegistrySource.of(config, registry, crate), crate));
    }

    @Override
    public Optional<Instant> published(Context context, String crate, Version version) {
        return index(context, CargoDependencyEntry.DEFAULT_REGISTRY, crate).versions(context, crate).stream()
                .filter(entry -> entry.version().equals(version))
                .findFirst()
                .map(CrateIndexEntry::published);
    }

    @Override
    public ReleaseListing list(Context context, Dependency dependency) {
        List<CargoDependency> own = uses.stream()
                .filter(use -> use.dependency().site().equals(dependency.site()))
                .toList();
        return new CrateListing(context, own.get(0).registry(), dependency.packageName(), dependency.current(), own);
    }

    /** A version that a plan has only just locked comes from the registry that its crate came from. */
    @Override
    public Optional<ReleaseListing> listTransitive(Context context, LockedPackage locked) {
        List<CargoLock.Entry> copies = lock.stream()
                .flatMap(file -> file.byName().getOrDefault(locked.name(), List.of()).stream())
                .toList();
        boolean isNew = copies.stream().noneMatch(entry -> entry.locked().equals(locked));
        return copies.stream()
                .filter(entry -> isNew || entry.locked().equals(locked))
                .flatMap(entry -> registryOf(entry).stream())
                .findFirst()
                .map(registry -> new CrateListing(
                        context,
                        registry,
                        locked.name(),
                        SemVer.parse(locked.version()).map(Version.class::cast),
                        List.of()));
    }

    /** An address that only the lockfile gives has not been through the checks for trust, so it is never asked. */
    Optional<String> registryOf(CargoLock.Entry entry) {
        if (DEFAULT_SOURCE.matcher(entry.source()).matches()) {
            return Optional.of(CargoDependencyEntry.DEFAULT_REGISTRY);
        }
        return Optional.of(entry.source())
                .filter(source -> source.startsWith("sparse+"))
                .flatMap(source -> uses.stream()
                        .map(CargoDependency::registry)
                        .filter(source::equals)
                        .findFirst()
                        .or(() -> Optional.ofNullable(CargoRegistrySource.nameOf(config, source))));
    }

    List<CrateIndexEntry> versions(Context context, String registry, String crate) {
        return index(context, registry, crate).versions(context, crate);
    }

    private final class CrateListing implements ReleaseListing {
        private final Context context;
        private final String registry;
        private final String crate;
        private final Optional<Version> current;
        private final List<CargoDependency> own;
        private final Map<Version, CrateIndexEntry> entries = new HashMap<>();

        /** {@code own} are the members' uses of one requirement, and empty for a transitive crate. */
        CrateListing(
                Context context, String registry, String crate, Optional<Version> current, List<CargoDependency> own) {
            this.context = context;
            this.registry = registry;
            this.crate = crate;
            this.current = current;
            this.own = own;
            CargoRegistry.this.versions(context, registry, crate).forEach(entry -> entries.put(entry.version(), entry));
        }

        @Override
        public List<Version> versions() {
            return List.copyOf(entries.keySet());
        }

        @Override
        public PackageRelease release(Version version) {
            CrateIndexEntry entry = Objects.requireNonNull(entries.get(version));
            Stream<Optional<String>> objections = own.isEmpty()
                    ? uses.stream().map(use -> tooNewFor(use, entry))
                    : affected(own, version).map(use -> objection(use, entry, own.contains(use)));
            return new PackageRelease(
                    entry.version(),
                    entry.published(),
                    entry.yanked() ? "yanked" : null,
                    objections.flatMap(Optional::stream).findFirst().orElse(null),
                    null);
        }

        @Override
        public Optional<String> link(Version version) {
            SparseIndex index = index(context, registry, crate);
            return current.flatMap(used -> index.unpackedRepository(crate, used))
                    .or(() -> index.repository(context, crate, version));
        }

        @Override
        public Optional<String> repository(Version version) {
            return link(version).map(SourceRepository::of);
        }

        @Override
        public Optional<RuntimeConstraint> runtime(Version version) {
            return Optional.ofNullable(entries.get(version)).flatMap(CrateIndexEntry::runtime);
        }

        @Override
        public List<VersionConstraint> constraints(Version version) {
            return needs(version)
                    .filter(need -> !need.crate().equals(crate) && isUsedDirectly(need.crate()))
                    .filter(need -> !need.optional() || isTurnedOn(need))
                    .flatMap(need -> CargoRequirement.parse(need.requirement()).stream()
                            .map(requirement -> new VersionConstraint(
                                    need.crate(),
                                    requirement.text(),
                                    other -> requirement.allows(other)
                                            || canCoexist(need.crate(), requirement, (SemVer) other))))
                    .toList();
        }

        @Override
        public Optional<VersionConstraint> constraintOn(Version version, String packageName) {
            List<CargoRequirement> asked = needs(version)
                    .filter(need -> need.crate().equals(packageName))
                    .map(CrateIndexEntry.Need::requirement)
                    .distinct()
                    .flatMap(text -> CargoRequirement.parse(text).stream())
                    .toList();
            return asked.isEmpty()
                    ? Optional.empty()
                    : Optional.of(new VersionConstraint(
                            packageName,
                            asked.stream().map(CargoRequirement::text).collect(Collectors.joining(" and ")),
                            other -> asked.stream().anyMatch(requirement -> requirement.allows(other))));
        }

        private Stream<CrateIndexEntry.Need> needs(Version version) {
            return Stream.ofNullable(entries.get(version))
                    .flatMap(entry -> entry.needs().stream())
                    .distinct();
        }

        private boolean isUsedDirectly(String other) {
            return uses.stream()
                    .anyMatch(use -> use.registry().equals(registry)
                            && use.dependency().packageName().equals(other));
        }

        /** Only the lockfile tells, and only of what was optional before too. Cargo decides the rest when it resolves. */
        private boolean isTurnedOn(CrateIndexEntry.Need need) {
            return current.isPresent()
                    && needs(current.get())
                            .filter(before -> before.crate().equals(need.crate()))
                            .allMatch(CrateIndexEntry.Need::optional)
                    && lock.stream()
                            .flatMap(file -> file.byName().getOrDefault(crate, List.of()).stream()
                                    .filter(entry ->
                                            entry.version().equals(current.get().toString()))
                                    .flatMap(file::dependenciesOf))
                            .anyMatch(entry -> entry.name().equals(need.crate()));
        }

        /** Whether cargo can keep {@code version} for the project, and meet the requirement with a second copy. */
        private boolean canCoexist(String other, CargoRequirement requirement, SemVer version) {
            if (requirement.line().equals(Optional.of(CompatibleVersionLines.first(version)))) {
                return false;
            }
            List<CrateIndexEntry> all;
            try {
                all = CargoRegistry.this.versions(context, registry, other);
            } catch (VersionxException e) {
                // Its own look-up reports the failure, and cargo has the last word on links.
                context.cancellation().check();
                return true;
            }
            String links = all.stream()
                    .filter(entry -> entry.version().equals(version))
                    .map(CrateIndexEntry::links)
                    .findFirst()
                    .orElse("");
            return links.isEmpty()
                    || all.stream()
                            .anyMatch(entry -> requirement.allows(entry.version())
                                    && !entry.links().equals(links));
        }
    }

    /** Within one semver-compatible line a workspace has one version of a crate, so there a move takes its other users along. */
    private Stream<CargoDependency> affected(List<CargoDependency> own, Version version) {
        CargoDependency first = own.get(0);
        boolean sameLine = first.dependency()
                .current()
                .filter(current -> current.bumpTo(version) != Bump.MAJOR)
                .isPresent();
        return Stream.concat(own.stream(), uses.stream().filter(use -> sameLine && use.sharesVersionWith(first)));
    }

    private static Optional<String> tooNewFor(CargoDependency use, CrateIndexEntry entry) {
        return use.rust() == null || entry.buildsWith(use.rust())
                ? Optional.empty()
                : Optional.of("needs Rust " + entry.rust());
    }

    private static Optional<String> objection(CargoDependency use, CrateIndexEntry entry, boolean own) {
        Requirement requirement = use.dependency().requirement();
        if (tooNewFor(use, entry).isPresent()) {
            return tooNewFor(use, entry);
        } else if (!own
                && requirement
                        .raisedTo(PackageRelease.of(entry.version(), null))
                        .isEmpty()
                && requirement
                        .loweredTo(PackageRelease.of(entry.version(), null))
                        .isEmpty()) {
            return Optional.of("is outside " + requirement.text() + " in "
                    + use.dependency().site().manifest());
        }
        return use.features().stream()
                .filter(feature ->
                        !feature.equals("default") && !entry.features().contains(feature))
                .findFirst()
                .map(feature -> "has no feature " + UntrustedText.quote(feature));
    }
}
