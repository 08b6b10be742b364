package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.Dependency;
import dev.versionx.ecosystem.Listing;
import dev.versionx.ecosystem.Memo;
import dev.versionx.ecosystem.Registry;
import dev.versionx.ecosystem.Release;
import dev.versionx.ecosystem.Version;
import dev.versionx.host.Context;
import dev.versionx.http.Http;
import dev.versionx.http.Request;
import dev.versionx.text.Untrusted;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Asks npm registries. It takes whole packuments, since the abbreviated ones have no dates. */
final class Packuments implements Registry {
    private final Http http;
    private final Access access;
    private final Function<String, Optional<Range>> promisedNode;
    private final Memo<String, Packument> fetched = new Memo<>();

    /** {@code promisedNode} gives the {@code engines.node} that holds for a member's manifest. */
    Packuments(Http http, Access access, Function<String, Optional<Range>> promisedNode) {
        this.http = http;
        this.access = access;
        this.promisedNode = promisedNode;
    }

    static Packument fetch(Context context, Http http, Access access, String name) {
        Request request = Request.of(access.registry(name) + name.replace("/", "%2f"), name)
                .header("Accept", "application/json");
        Packument packument =
                http.require(context, access.authorize(request, name)).parse(Packument::parse);
        if (packument.isUnpublished()) {
            throw new Http.Absent(
                    "Cannot look up " + name + ": every version of it has been unpublished",
                    "Replace it, or add it to ignore under [update] in versionx.toml.");
        }
        return packument;
    }

    @Override
    public Listing list(Context context, Dependency dependency) {
        String name = dependency.packageName();
        Packument packument = fetched.get(name, () -> fetch(context, http, access, name));
        return new Offer(packument, dependency, promisedNode.apply(dependency.member()));
    }

    @Override
    public Optional<Instant> published(Context context, String name, Version version) {
        return fetched.get(name, () -> fetch(context, http, access, name)).published(version);
    }

    @Override
    public Optional<Instant> cutOff() {
        return access.cutOff();
    }

    private record Offer(Packument packument, Dependency dependency, Optional<Range> promised) implements Listing {
        @Override
        public List<Version> versions() {
            return packument.upToLatest();
        }

        @Override
        public Release release(Version version) {
            return new Release(
                    version,
                    packument.published(version).orElse(null),
                    packument
                            .field(version, "deprecated")
                            .map(why -> why.equals("true") ? "deprecated" : why)
                            .orElse(null),
                    packument
                            .node(version)
                            .filter(this::dropsNode)
                            .map(needed -> "needs node " + Untrusted.line(needed.text(), 80))
                            .orElse(null),
                    null);
        }

        /** A promise that the version in use already breaks holds an update back only if that breaks it further. */
        private boolean dropsNode(Range needed) {
            if (promised.flatMap(Range::floor).isEmpty()) {
                return false;
            }
            Optional<Range> today = dependency.current().flatMap(packument::node);
            NpmVersion oldest = Collections.max(
                    List.of(promised.get().lowest(), today.map(Range::lowest).orElse(NpmVersion.ZERO)));
            return needed.lowest().isAfter(oldest)
                    || (!needed.allows(oldest)
                            && today.map(range -> range.allows(oldest)).orElse(true));
        }

        @Override
        public Optional<String> link(Version version) {
            return packument.link(version);
        }
    }
}
