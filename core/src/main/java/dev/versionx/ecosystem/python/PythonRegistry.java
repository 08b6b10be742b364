package dev.versionx.ecosystem.python;

import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.host.Memo;
import dev.versionx.http.Http;
import dev.versionx.http.HttpStatusException;
import dev.versionx.registry.Dependency;
import dev.versionx.registry.LockedPackage;
import dev.versionx.registry.Registry;
import dev.versionx.registry.ReleaseListing;
import dev.versionx.text.UntrustedText;
import dev.versionx.version.PackageRelease;
import dev.versionx.version.Version;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds packages in the indexes that a project's manager is set to use. */
final class PythonRegistry implements Registry {
    private final Http http;
    private final IndexSettings indexes;
    private final MetadataReader reader;
    private final Function<Dependency, RequiresPython> promise;
    private final Function<LockedPackage, Optional<Transitive>> transitive;
    private final Memo<Wanted, SortedMap<PythonVersion, List<DistributionFile>>> releases = new Memo<>();

    private record Wanted(String name, @Nullable String index) {}

    /** What a lockfile tells of a package from an index. {@code index} is as {@link IndexSettings#searchOrder} takes it. */
    record Transitive(@Nullable String index, RequiresPython pythons) {}

    PythonRegistry(
            Http http,
            IndexSettings indexes,
            Function<Dependency, RequiresPython> promise,
            Function<LockedPackage, Optional<Transitive>> transitive) {
        this.http = http;
        this.indexes = indexes;
        this.reader = new MetadataReader(http);
        this.promise = promise;
        this.transitive = transitive;
    }

    /** For a resolver, which looks packages up by name alone. */
    PythonRegistry(IndexSettings indexes) {
        this(new Http(), indexes, unused -> RequiresPython.NONE, unused -> Optional.empty());
    }

    @Override
    public ReleaseListing list(Context context, Dependency dependency) {
        DeclaredRequirement declaration = DeclaredRequirement.of(dependency);
        PythonReleaseListing all = list(context, declaration.name(), declaration.index());
        return all.forUser(
                (PythonVersion) dependency.current().orElse(null),
                InstallConditions.of(declaration, promise.apply(dependency)),
                dependency.locked() != null);
    }

    @Override
    public Optional<ReleaseListing> listTransitive(Context context, LockedPackage locked) {
        return transitive
                .apply(locked)
                .map(found -> list(context, locked.name(), found.index())
                        .forUser(
                                PythonVersion.parse(locked.version()).orElse(null),
                                new InstallConditions(found.pythons(), EnvironmentMarker.always(), Set.of()),
                                true));
    }

    @Override
    public Optional<Instant> published(Context context, String name, Version version) {
        return list(context, name, null).find(version).map(PackageRelease::published);
    }

    PythonReleaseListing list(Context context, String name, @Nullable String index) {
        return new PythonReleaseListing(
                context,
                http,
                reader,
                name,
                releases.get(new Wanted(name, index), () -> find(context, name, index)),
                InstallConditions.ANYWHERE,
                false,
                List.of());
    }

    @Override
    public Optional<Instant> cutOff() {
        return indexes.cutOff();
    }

    private SortedMap<PythonVersion, List<DistributionFile>> find(
            Context context, String name, @Nullable String tiedTo) {
        List<List<ConfiguredIndex>> order = indexes.searchOrder(tiedTo);
        VersionxException refusal = null;
        for (List<ConfiguredIndex> group : order) {
            SortedMap<PythonVersion, List<DistributionFile>> found = new TreeMap<>();
            for (ConfiguredIndex index : group) {
                try {
                    for (DistributionFile file : SimpleIndexPage.read(context, http, index, name)) {
                        file.versionOf(name)
                                .ifPresent(version -> found.computeIfAbsent(version, unused -> new ArrayList<>())
                                        .add(file));
                    }
                } catch (VersionxException e) {
                    if (index.ignoredStatuses().stream().anyMatch(status -> HttpStatusException.with(status, e))) {
                        refusal = e;
                        continue;
                    }
                    // A public index in a storage bucket answers 403 for a package that it lacks.
                    if (!HttpStatusException.with(403, e)
                            || index.request(context, index.address(), name)
                                    .headers()
                                    .containsKey("Authorization")) {
                        throw e;
                    }
                    refusal = e;
                }
            }
            if (!found.isEmpty()) {
                return found;
            }
        }
        throw refusal != null ? refusal : absent(name, order);
    }

    private static VersionxException absent(String name, List<List<ConfiguredIndex>> order) {
        String places = order.stream()
                .flatMap(List::stream)
                .map(ConfiguredIndex::plainAddress)
                .collect(Collectors.joining(", "));
        return new Http.Absent(
                "Cannot look up " + name + ": "
                        + (places.isEmpty()
                                ? "the settings leave no index for it"
                                : "it has no releases at " + UntrustedText.line(places, 400)),
                "Check its name, and the indexes and credentials in the package manager's settings. To leave it out, add it to ignore under [update] in versionx.toml.");
    }
}
