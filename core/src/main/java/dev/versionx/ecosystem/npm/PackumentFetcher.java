package dev.versionx.ecosystem.npm;

import dev.versionx.host.Context;
import dev.versionx.host.Memo;
import dev.versionx.http.Http;
import dev.versionx.http.Request;
import dev.versionx.http.Response;
import dev.versionx.registry.Dependency;
import dev.versionx.registry.LockedPackage;
import dev.versionx.registry.Registry;
import dev.versionx.registry.ReleaseListing;
import dev.versionx.registry.RuntimeConstraint;
import dev.versionx.text.UntrustedText;
import dev.versionx.version.NpmRange;
import dev.versionx.version.PackageRelease;
import dev.versionx.version.SemVer;
import dev.versionx.version.Version;
import dev.versionx.version.VersionConstraint;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Asks npm registries. It takes whole packuments, since the abbreviated ones have no dates. */
final class PackumentFetcher implements Registry {
    private final Http http;
    private final RegistryAccess access;
    private final NodeEnginesCheck node;
    private final PeerRules peerRules;
    private final Memo<String, Packument> fetched = new Memo<>();
    private final Memo<List<String>, Packument> withDependency = new Memo<>();

    PackumentFetcher(Http http, RegistryAccess access, NodeEnginesCheck node, PeerRules peerRules) {
        this.http = http;
        this.access = access;
        this.node = node;
        this.peerRules = peerRules;
    }

    static Packument fetch(Context context, Http http, RegistryAccess access, String name) {
        return fetch(context, http, access, name, Packument::parse);
    }

    static Packument fetch(
            Context context, Http http, RegistryAccess access, String name, Response.Parser<Packument> parser) {
        Request request = Request.of(access.registry(name) + name.replace("/", "%2f"), name)
                .header("Accept", "application/json");
        Packument packument =
                http.require(context, access.authorize(request, name)).parse(parser);
        if (packument.isUnpublished()) {
            throw new Http.Absent(
                    "Cannot look up " + name + ": every version of it has been unpublished",
                    "Replace it, or add it to ignore under [update] in versionx.toml.");
        }
        return packument;
    }

    private Packument packument(Context context, String name) {
        return fetched.get(name, () -> fetch(context, http, access, name));
    }

    @Override
    public ReleaseListing list(Context context, Dependency dependency) {
        return new Offer(context, dependency.packageName(), dependency.current(), dependency);
    }

    @Override
    public Optional<ReleaseListing> listTransitive(Context context, LockedPackage locked) {
        return SemVer.parseLoose(locked.version())
                .filter(version ->
                        NpmRequirement.parse(locked.name(), locked.version()).isPresent())
                .map(version -> new Offer(context, locked.name(), Optional.of(version), null));
    }

    @Override
    public Optional<Instant> published(Context context, String name, Version version) {
        return packument(context, name).published(version);
    }

    @Override
    public Optional<Instant> cutOff() {
        return access.cutOff();
    }

    private final class Offer implements ReleaseListing {
        private final Context context;
        private final String name;
        private final Packument packument;
        private final Optional<NpmRange> nodeToday;
        private final @Nullable Dependency dependency;

        Offer(Context context, String name, Optional<Version> current, @Nullable Dependency dependency) {
            this.context = context;
            this.name = name;
            this.packument = packument(context, name);
            this.nodeToday = current.flatMap(packument::node);
            this.dependency = dependency;
        }

        @Override
        public List<Version> versions() {
            return packument.upToLatest();
        }

        @Override
        public PackageRelease release(Version version) {
            return new PackageRelease(
                    version,
                    packument.published(version).orElse(null),
                    packument
                            .field(version, "deprecated")
                            .map(why -> why.equals("true") ? "deprecated" : why)
                            .orElse(null),
                    packument
                            .node(version)
                            .flatMap(needed -> node.objection(dependency, nodeToday, needed))
                            .orElse(null),
                    null);
        }

        @Override
        public Optional<String> link(Version version) {
            return packument.link(version);
        }

        @Override
        public List<VersionConstraint> constraints(Version version) {
            LockedPackage asking = new LockedPackage(name, version.toString());
            return packument.peers(version).entrySet().stream()
                    .flatMap(peer -> peerRules.constraint(asking, peer.getKey(), peer.getValue()).stream())
                    .toList();
        }

        /** The document is read again, from the cache, for what each version asks of this one package. */
        @Override
        public Optional<VersionConstraint> constraintOn(Version version, String packageName) {
            Packument detailed = withDependency.get(
                    List.of(name, packageName),
                    () -> fetch(
                            context,
                            http,
                            access,
                            name,
                            body -> Packument.parse(body, (any, other) -> other.equals(packageName))));
            return Optional.ofNullable(detailed.dependencies(version).get(packageName))
                    .flatMap(range -> NpmRequirement.parse(packageName, range))
                    .map(spec -> new VersionConstraint(packageName, UntrustedText.line(spec.text(), 120), spec::allows))
                    .or(() -> ReleaseListing.super.constraintOn(version, packageName));
        }

        /** The packages under {@code @types} share a repository, and each takes its version from the library that it describes. */
        @Override
        public Optional<String> repository(Version version) {
            return packument.repository(version).filter(address -> !name.startsWith("@types/"));
        }

        @Override
        public Optional<RuntimeConstraint> runtime(Version version) {
            return packument.node(version).map(NodeEnginesCheck::constraint);
        }
    }
}
