package dev.versionx.ecosystem.python;

import dev.versionx.ecosystem.Dependency;
import dev.versionx.ecosystem.Listing;
import dev.versionx.ecosystem.Locked;
import dev.versionx.ecosystem.Memo;
import dev.versionx.ecosystem.Registry;
import dev.versionx.ecosystem.Release;
import dev.versionx.ecosystem.Version;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.http.Http;
import dev.versionx.http.Refused;
import dev.versionx.text.Untrusted;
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
    private final Indexes indexes;
    private final MetadataReader reader;
    private final Function<Dependency, PythonPromise> promise;
    private final Function<Locked, Optional<Transitive>> transitive;
    private final Memo<Wanted, SortedMap<PythonVersion, List<Distribution>>> releases = new Memo<>();

    private record Wanted(String name, @Nullable String index) {}

    /** What a lockfile tells of a package from an index. {@code index} is as {@link Indexes#searchOrder} takes it. */
    record Transitive(@Nullable String index, PythonPromise pythons) {}

    PythonRegistry(
            Http http,
            Indexes indexes,
            Function<Dependency, PythonPromise> promise,
            Function<Locked, Optional<Transitive>> transitive) {
        this.http = http;
        this.indexes = indexes;
        this.reader = new MetadataReader(http);
        this.promise = promise;
        this.transitive = transitive;
    }

    /** For a resolver, which looks packages up by name alone. */
    PythonRegistry(Indexes indexes) {
        this(new Http(), indexes, unused -> PythonPromise.NONE, unused -> Optional.empty());
    }

    @Override
    public Listing list(Context context, Dependency dependency) {
        Declaration declaration = Declaration.of(dependency);
        PackageListing all = list(context, declaration.name(), declaration.index());
        return all.forUser(
                (PythonVersion) dependency.current().orElse(null),
                Usage.of(declaration, promise.apply(dependency)),
                dependency.locked() != null);
    }

    @Override
    public Optional<Listing> listTransitive(Context context, Locked locked) {
        return transitive
                .apply(locked)
                .map(found -> list(context, locked.name(), found.index())
                        .forUser(
                                PythonVersion.parse(locked.version()).orElse(null),
                                new Usage(found.pythons(), Marker.always(), Set.of()),
                                true));
    }

    @Override
    public Optional<Instant> published(Context context, String name, Version version) {
        return list(context, name, null).find(version).map(Release::published);
    }

    PackageListing list(Context context, String name, @Nullable String index) {
        return new PackageListing(
                context,
                http,
                reader,
                name,
                releases.get(new Wanted(name, index), () -> find(context, name, index)),
                Usage.ANYWHERE,
                false,
                List.of());
    }

    @Override
    public Optional<Instant> cutOff() {
        return indexes.cutOff();
    }

    private SortedMap<PythonVersion, List<Distribution>> find(Context context, String name, @Nullable String tiedTo) {
        List<List<Index>> order = indexes.searchOrder(tiedTo);
        VersionxException refusal = null;
        for (List<Index> group : order) {
            SortedMap<PythonVersion, List<Distribution>> found = new TreeMap<>();
            for (Index index : group) {
                try {
                    for (Distribution file : SimplePage.read(context, http, index, name)) {
                        file.versionOf(name)
                                .ifPresent(version -> found.computeIfAbsent(version, unused -> new ArrayList<>())
                                        .add(file));
                    }
                } catch (VersionxException e) {
                    if (index.ignoredStatuses().stream().anyMatch(status -> Refused.with(status, e))) {
                        refusal = e;
                        continue;
                    }
                    // A public index in a storage bucket answers 403 for a package that it lacks.
                    if (!Refused.with(403, e)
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

    private static VersionxException absent(String name, List<List<Index>> order) {
        String places =
                order.stream().flatMap(List::stream).map(Index::plainAddress).collect(Collectors.joining(", "));
        return new Http.Absent(
                "Cannot look up " + name + ": "
                        + (places.isEmpty()
                                ? "the settings leave no index for it"
                                : "it has no releases at " + Untrusted.line(places, 400)),
                "Check its name, and the indexes and credentials in the package manager's settings. To leave it out, add it to ignore under [update] in versionx.toml.");
    }
}
