package dev.versionx.ecosystem.maven;

import dev.versionx.ecosystem.Dependency;
import dev.versionx.ecosystem.Listing;
import dev.versionx.ecosystem.Memo;
import dev.versionx.ecosystem.Registry;
import dev.versionx.ecosystem.Release;
import dev.versionx.ecosystem.Requirement;
import dev.versionx.ecosystem.Version;
import dev.versionx.host.Context;
import dev.versionx.http.Http;
import dev.versionx.text.Untrusted;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiFunction;

/** Lists an artifact's versions from every repository that its build would ask. */
final class MavenRegistry implements Registry {
    /**
     * Where one dependency is looked for.
     *
     * @param maven for a plugin, the oldest Maven that it must run on
     */
    record Search(List<Remote> remotes, Optional<OldestMaven> maven) {
        /** The repositories that the build asks and we cannot, with the reasons. */
        Optional<String> outOfReach() {
            Map<String, Set<String>> ids = new TreeMap<>();
            remotes.forEach(remote -> remote.unusable()
                    .filter(obstacle -> !obstacle.stopsTheBuild())
                    .ifPresent(obstacle -> ids.computeIfAbsent(obstacle.reason(), unused -> new TreeSet<>())
                            .add(Untrusted.line(remote.id(), 80))));
            return ids.entrySet().stream()
                    .map(entry -> String.join(" or ", entry.getValue()) + " (" + entry.getKey() + ")")
                    .reduce((some, more) -> some + " or " + more);
        }
    }

    private record Key(Remote remote, String name) {}

    private final Http http;
    private final BiFunction<Context, Dependency, Search> searches;
    private final Memo<Key, Optional<List<String>>> listings = new Memo<>();
    private final PublishedPoms poms;

    MavenRegistry(Http http, PublishedPoms poms, BiFunction<Context, Dependency, Search> searches) {
        this.http = http;
        this.poms = poms;
        this.searches = searches;
    }

    @Override
    public Listing list(Context context, Dependency dependency) {
        String name = dependency.packageName();
        Search search = searches.apply(context, dependency);
        Map<Version, Remote> sources = new LinkedHashMap<>();
        boolean known = false;
        for (Remote remote : search.remotes()) {
            Optional<List<String>> listed =
                    listings.get(new Key(remote, name), () -> remote.versions(context, http, name));
            known |= listed.isPresent();
            listed.orElse(List.of()).stream()
                    .flatMap(text -> MavenVersion.parse(text).stream())
                    .filter(version -> isCandidate(version, dependency.requirement()))
                    .forEach(version -> sources.putIfAbsent(version, remote));
        }
        Optional<String> caveat = known
                ? search.outOfReach().map(repositories -> "Looked up, but not in " + repositories)
                : Optional.of(whyUnlisted(context, search, dependency));
        return new Listing() {
            @Override
            public List<Version> versions() {
                return List.copyOf(sources.keySet());
            }

            @Override
            public Release release(Version version) {
                Optional<PublishedPom> pom = pom(version);
                return new Release(
                        version,
                        pom.flatMap(PublishedPom::published).orElse(null),
                        pom.flatMap(PublishedPom::relocation).orElse(null),
                        pom.flatMap(this::objection).orElse(null),
                        null);
            }

            @Override
            public Optional<String> link(Version version) {
                return pom(version).flatMap(pom -> pom.link(this::withParents));
            }

            @Override
            public Optional<String> caveat() {
                return caveat;
            }

            /** A version that needs no newer Maven than the one in use does takes nothing away. */
            private Optional<String> objection(PublishedPom pom) {
                return search.maven()
                        .flatMap(oldest -> pom.neededMaven(this::withParents)
                                .flatMap(needed -> oldest.objection(needed)
                                        .filter(unused ->
                                                neededNow().map(needed::isAfter).orElse(true))));
            }

            private Optional<MavenVersion> neededNow() {
                return dependency
                        .current()
                        .flatMap(current -> poms.find(context, search.remotes(), name, current))
                        .flatMap(pom -> pom.neededMaven(this::withParents));
            }

            private Lineage withParents(Lineage lineage) {
                return poms.complete(context, search.remotes(), lineage);
            }

            private Optional<PublishedPom> pom(Version version) {
                return Optional.ofNullable(sources.get(version))
                        .flatMap(remote -> poms.find(context, List.of(remote), name, version));
            }
        };
    }

    /** A build needs no listing for a fixed version, so it is an error only where the build could not find that either. */
    private String whyUnlisted(Context context, Search search, Dependency dependency) {
        String name = dependency.packageName();
        return search.outOfReach()
                .map(repositories -> "Not checked, and may be in " + repositories)
                .or(() -> dependency
                        .current()
                        .flatMap(current -> poms.find(context, search.remotes(), name, current))
                        .map(unused ->
                                "Not checked, since the repository has no maven-metadata.xml to list the versions of"))
                .orElseThrow(() -> new Http.Absent(
                        "Cannot look up " + name + ": it is in none of the repositories " + search.remotes(),
                        "Check its name, and the repositories and credentials in ~/.m2/settings.xml. To leave it out, add"
                                + " it to ignore under [update] in versionx.toml."));
    }

    /** What a range allows is no update, since the build takes it unasked. */
    private static boolean isCandidate(MavenVersion version, Requirement requirement) {
        return !version.isSnapshot()
                && !(requirement instanceof Pin pin ? pin.rejects(version) : requirement.allows(version))
                && requirement
                        .floor()
                        .map(floor -> version.continues((MavenVersion) floor))
                        .orElse(true);
    }
}
