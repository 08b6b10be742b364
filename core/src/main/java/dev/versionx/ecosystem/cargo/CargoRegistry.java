package dev.versionx.ecosystem.cargo;

import dev.versionx.ecosystem.Dependency;
import dev.versionx.ecosystem.Listing;
import dev.versionx.ecosystem.Memo;
import dev.versionx.ecosystem.Registry;
import dev.versionx.ecosystem.Release;
import dev.versionx.ecosystem.Requirement;
import dev.versionx.ecosystem.Version;
import dev.versionx.host.Context;
import dev.versionx.http.Http;
import dev.versionx.plan.Bump;
import dev.versionx.text.Untrusted;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** The registries of one Cargo workspace, and what its members can take from them. */
final class CargoRegistry implements Registry {
    private final CargoConfig config;
    private final Http http;
    private final List<Use> uses;
    private final Memo<String, SparseIndex> indexes = new Memo<>();

    CargoRegistry(CargoConfig config, Http http, List<Use> uses) {
        this.config = config;
        this.http = http;
        this.uses = uses;
    }

    private SparseIndex index(Context context, String registry, String crate) {
        return indexes.get(
                registry, () -> new SparseIndex(context, http, config, Source.of(config, registry, crate), crate));
    }

    @Override
    public Optional<Instant> published(Context context, String crate, Version version) {
        return index(context, Declaration.DEFAULT_REGISTRY, crate).versions(context, crate).stream()
                .filter(entry -> entry.version().equals(version))
                .findFirst()
                .map(IndexEntry::published);
    }

    @Override
    public Listing list(Context context, Dependency dependency) {
        String crate = dependency.packageName();
        List<Use> own = uses.stream()
                .filter(use -> use.dependency().site().equals(dependency.site()))
                .toList();
        SparseIndex index = index(context, own.get(0).registry(), crate);
        Map<Version, IndexEntry> entries = new HashMap<>();
        index.versions(context, crate).forEach(entry -> entries.put(entry.version(), entry));
        return new Listing() {
            @Override
            public List<Version> versions() {
                return List.copyOf(entries.keySet());
            }

            @Override
            public Release release(Version version) {
                IndexEntry entry = Objects.requireNonNull(entries.get(version));
                String unsuitable = affected(own, version)
                        .flatMap(use -> objection(use, entry, own.contains(use)).stream())
                        .findFirst()
                        .orElse(null);
                return new Release(
                        entry.version(), entry.published(), entry.yanked() ? "yanked" : null, unsuitable, null);
            }

            @Override
            public Optional<String> link(Version version) {
                return dependency
                        .current()
                        .flatMap(current -> index.unpackedRepository(crate, current))
                        .or(() -> index.repository(context, crate, version));
            }
        };
    }

    /** Within one semver-compatible line a workspace has one version of a crate, so there a move takes its other users along. */
    private Stream<Use> affected(List<Use> own, Version version) {
        Use first = own.get(0);
        boolean sameLine = first.dependency()
                .current()
                .filter(current -> current.bumpTo(version) != Bump.MAJOR)
                .isPresent();
        return Stream.concat(own.stream(), uses.stream().filter(use -> sameLine && use.sharesVersionWith(first)));
    }

    private static Optional<String> objection(Use use, IndexEntry entry, boolean own) {
        Requirement requirement = use.dependency().requirement();
        if (use.rust() != null && !entry.buildsWith(use.rust())) {
            return Optional.of("needs Rust " + entry.rust());
        } else if (!own
                && requirement.raisedTo(Release.of(entry.version(), null)).isEmpty()) {
            return Optional.of("is outside " + requirement.text() + " in "
                    + use.dependency().site().manifest());
        }
        return use.features().stream()
                .filter(feature ->
                        !feature.equals("default") && !entry.features().contains(feature))
                .findFirst()
                .map(feature -> "has no feature " + Untrusted.quote(feature));
    }
}
