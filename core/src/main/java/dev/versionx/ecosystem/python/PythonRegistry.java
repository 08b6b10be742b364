package dev.versionx.ecosystem.python;

import dev.versionx.ecosystem.Dependency;
import dev.versionx.ecosystem.Listing;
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
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds packages in the indexes that a project's manager is set to use. */
final class PythonRegistry implements Registry {
    private final Http http;
    private final Indexes indexes;
    private final Function<Dependency, PythonPromise> promise;
    private final Memo<Wanted, SortedMap<PythonVersion, List<Distribution>>> releases = new Memo<>();

    private record Wanted(String name, @Nullable String index) {}

    PythonRegistry(Http http, Indexes indexes, Function<Dependency, PythonPromise> promise) {
        this.http = http;
        this.indexes = indexes;
        this.promise = promise;
    }

    @Override
    public Listing list(Context context, Dependency dependency) {
        Declaration declaration = Declaration.of(dependency);
        PackageListing all = list(context, declaration.name(), declaration.index());
        return all.forUser(
                (PythonVersion) dependency.current().orElse(null),
                promise.apply(dependency).within(declaration.python()),
                dependency.locked() != null);
    }

    @Override
    public Optional<Instant> published(Context context, String name, Version version) {
        return list(context, name, null).find(version).map(Release::published);
    }

    PackageListing list(Context context, String name, @Nullable String index) {
        return new PackageListing(
                context,
                http,
                name,
                releases.get(new Wanted(name, index), () -> find(context, name, index)),
                PythonPromise.NONE,
                false);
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
