package dev.versionx.ecosystem.maven;

import dev.versionx.ecosystem.WorkspacePackage;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.host.Memo;
import dev.versionx.http.Http;
import dev.versionx.http.HttpStatusException;
import dev.versionx.registry.Dependency;
import dev.versionx.registry.Registry;
import dev.versionx.registry.ReleaseListing;
import dev.versionx.registry.SourceRepository;
import dev.versionx.text.UntrustedText;
import dev.versionx.version.PackageRelease;
import dev.versionx.version.Requirement;
import dev.versionx.version.Version;
import dev.versionx.version.VersionConstraint;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Lists an artifact's versions from every repository that its build would ask. */
final class MavenRegistry implements Registry {
    /**
     * Where one dependency is looked for.
     *
     * @param maven for a plugin, the oldest Maven that it must run on
     * @param plugin whether it runs in the build, with dependencies of its own
     */
    record Search(List<RemoteRepository> remotes, Optional<MinimumMavenVersion> maven, boolean plugin) {
        /** The repositories that the build asks and we cannot, with the reasons. */
        Optional<String> outOfReach() {
            Map<String, Set<String>> ids = new TreeMap<>();
            remotes.forEach(remote -> remote.unusable()
                    .filter(obstacle -> !obstacle.stopsTheBuild())
                    .ifPresent(obstacle -> ids.computeIfAbsent(obstacle.reason(), unused -> new TreeSet<>())
                            .add(UntrustedText.line(remote.id(), 80))));
            return ids.entrySet().stream()
                    .map(entry -> String.join(" or ", entry.getValue()) + " (" + entry.getKey() + ")")
                    .reduce((some, more) -> some + " or " + more);
        }
    }

    private record Key(RemoteRepository remote, String name) {}

    private final Http http;
    private final BiFunction<Context, Dependency, Search> searches;
    private final Memo<Key, Optional<List<String>>> listings = new Memo<>();
    private final PublishedPomFetcher poms;
    private final List<Dependency> dependencies;
    private final KotlinPluginConstraints kotlin;

    MavenRegistry(
            Http http,
            PublishedPomFetcher poms,
            List<WorkspacePackage> members,
            BiFunction<Context, Dependency, Search> searches) {
        this.http = http;
        this.poms = poms;
        this.dependencies = members.stream()
                .flatMap(member -> member.dependencies().stream())
                .toList();
        this.kotlin = new KotlinPluginConstraints(dependencies);
        this.searches = searches;
    }

    @Override
    public ReleaseListing list(Context context, Dependency dependency) {
        return new ArtifactListing(context, dependency);
    }

    /** A release's POM with its parents, from the repositories in which this dependency is looked for. */
    Optional<PomParentChain> lineage(Context context, Dependency dependency, Version version) {
        List<RemoteRepository> remotes = searches.apply(context, dependency).remotes();
        return poms.find(context, remotes, dependency.packageName(), version)
                .flatMap(PublishedPom::alone)
                .map(own -> poms.complete(context, remotes, own));
    }

    /** Whether another artifact's release is in the repositories in which this dependency is looked for. */
    boolean hasBeside(Context context, Dependency dependency, String artifact, Version version) {
        return poms.find(context, searches.apply(context, dependency).remotes(), artifact, version)
                .isPresent();
    }

    private final class ArtifactListing implements ReleaseListing {
        private final Context context;
        private final Dependency dependency;
        private final String name;
        private final Search search;
        /** By spelling: 2.20 and 2.20.0 are equal in order, but are different directories. */
        private final Map<String, RemoteRepository> sources = new LinkedHashMap<>();

        private final List<RemoteRepository> answering = new ArrayList<>();
        private final Optional<String> caveat;

        ArtifactListing(Context context, Dependency dependency) {
            this.context = context;
            this.dependency = dependency;
            this.name = dependency.packageName();
            this.search = searches.apply(context, dependency);
            Map<RemoteRepository, VersionxException> denied = new LinkedHashMap<>();
            boolean known = false;
            for (RemoteRepository remote : search.remotes()) {
                try {
                    Optional<List<String>> listed =
                            listings.get(new Key(remote, name), () -> remote.versions(context, http, name));
                    known |= listed.isPresent();
                    listed.orElse(List.of()).forEach(text -> sources.putIfAbsent(text, remote));
                    answering.add(remote);
                } catch (VersionxException e) {
                    if (!RemoteRepository.isDenial(e)) {
                        throw e;
                    }
                    denied.put(remote, e);
                }
            }
            if (!known && !denied.isEmpty()) {
                throw denied.values().iterator().next();
            }
            caveat = known
                    ? Stream.concat(
                                    search.outOfReach().stream(),
                                    denied.entrySet().stream().map(entry -> denial(entry.getKey(), entry.getValue())))
                            .reduce((some, more) -> some + " or " + more)
                            .map(repositories -> "Looked up, but not in " + repositories)
                    : Optional.of(whyUnlisted(context, search, dependency));
        }

        private static String denial(RemoteRepository remote, VersionxException failure) {
            return remote + " (it answers " + (HttpStatusException.with(401, failure) ? 401 : 403)
                    + remote.undecrypted()
                            .map(reason -> ", and its password was not sent, since " + reason)
                            .orElse("") + ")";
        }

        @Override
        public List<Version> versions() {
            return sources.keySet().stream()
                    .flatMap(text -> MavenVersion.parse(text).stream())
                    .filter(version -> isCandidate(version, dependency.requirement()))
                    .<Version>map(version -> version)
                    .toList();
        }

        @Override
        public PackageRelease release(Version version) {
            Optional<PublishedPom> pom = pom(version);
            return new PackageRelease(
                    version,
                    pom.flatMap(PublishedPom::published).orElse(null),
                    pom.isEmpty()
                            ? name + " has no POM for it"
                            : pom.get().relocation().orElse(null),
                    pom.flatMap(this::objection)
                            .or(() -> kotlin.objection(dependency, version))
                            .orElse(null),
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

        /** A group will not do, since one such as Maven's plugins' holds unrelated projects whose versions may coincide. */
        @Override
        public Optional<String> repository(Version version) {
            return pom(version).flatMap(pom -> pom.scm(this::withParents)).map(SourceRepository::of);
        }

        /**
         * The project's own version of an artifact wins over the one that this release was built against. Within one
         * group, which shares internal classes, an older one breaks at run time.
         */
        @Override
        public List<VersionConstraint> constraints(Version version) {
            Set<String> relatives = dependencies.stream()
                    .filter(other -> !other.site().equals(dependency.site())
                            && other.requirement() instanceof MavenExactRequirement)
                    .map(Dependency::packageName)
                    .filter(other -> groupOf(other).equals(groupOf(name)))
                    .collect(Collectors.toSet());
            List<VersionConstraint> constraints = new ArrayList<>(kotlin.constraints(dependency, version));
            if (!relatives.isEmpty() && !search.plugin()) {
                pom(version)
                        .ifPresent(pom -> pom.needs(relatives, this::withParents)
                                .forEach((other, needed) -> constraints.add(new VersionConstraint(
                                        other, ">=" + needed, candidate -> !needed.isAfter(candidate)))));
            }
            return constraints;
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
            return dependency.current().flatMap(this::pom).flatMap(pom -> pom.neededMaven(this::withParents));
        }

        private PomParentChain withParents(PomParentChain lineage) {
            return poms.complete(context, answering, lineage);
        }

        /** The repository that lists it is asked first. */
        private Optional<PublishedPom> pom(Version version) {
            return poms.find(
                    context,
                    Stream.concat(Stream.ofNullable(sources.get(version.toString())), answering.stream())
                            .distinct()
                            .toList(),
                    name,
                    version);
        }
    }

    private static String groupOf(String artifact) {
        return artifact.substring(0, artifact.indexOf(':'));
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
                && !(requirement instanceof MavenExactRequirement pin
                        ? pin.rejects(version)
                        : requirement.allows(version))
                && requirement
                        .floor()
                        .map(floor -> version.continues((MavenVersion) floor))
                        .orElse(true);
    }
}
