package dev.versionx.ecosystem.go;

import dev.versionx.ecosystem.Dependency;
import dev.versionx.ecosystem.Listing;
import dev.versionx.ecosystem.Memo;
import dev.versionx.ecosystem.Registry;
import dev.versionx.ecosystem.Snapshot;
import dev.versionx.ecosystem.Version;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import java.math.BigInteger;
import java.time.Instant;
import java.util.Comparator;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** Asks go about modules, so that proxies, private modules and credentials work just as they do for the user. */
final class GoRegistry implements Registry {
    private final Layout layout;
    private final Memo<String, Go> go = new Memo<>();
    private final Memo<String, Published> answers = new Memo<>();
    private final Memo<ModulePath, Optional<Published>> majors = new Memo<>();

    GoRegistry(Layout layout) {
        this.layout = layout;
    }

    @Override
    public Listing list(Context context, Dependency dependency) {
        Require require = (Require) dependency.requirement();
        Published latest = answers.get(
                require.path() + "@latest", () -> Published.latest(go(context).lookup(context), require.path()));
        return new GoListing(
                layout,
                Objects.requireNonNull(layout.reachable().get(Snapshot.parent(dependency.member()))),
                require,
                latest,
                majors.get(require.path(), () -> newestMajor(context, latest)),
                version -> version.equals(latest.version())
                        ? latest
                        : answers.get(
                                require.path() + "@" + version,
                                () -> Published.at(go(context).lookup(context), require.path(), version)));
    }

    @Override
    public Optional<Instant> published(Context context, String name, Version version) {
        return answers.get(
                        name + "@" + version,
                        () -> Published.at(go(context).lookup(context), new ModulePath(name), version))
                .time();
    }

    @Override
    public Set<String> hosts(Context context) {
        return go(context).hosts();
    }

    private Go go(Context context) {
        return go.get("go", () -> new Go(context));
    }

    /** No proxy lists a module's majors, so each next path is asked for until one is not there. */
    private Optional<Published> newestMajor(Context context, Published latest) {
        ModuleVersion highest =
                latest.tagged().stream().max(Comparator.naturalOrder()).orElse(latest.version());
        BigInteger first = latest.path().nextMajor(highest);
        Optional<Published> newest = Optional.empty();
        for (BigInteger major = first; ; major = major.add(BigInteger.ONE)) {
            Optional<Published> found = probe(context, latest.path().at(major));
            if (found.isPresent()) {
                newest = found;
            } else if (!highest.isIncompatible() || !major.equals(first)) {
                return newest;
            }
        }
    }

    /** Proxies refuse an unknown module in many ways, so any failure counts as its absence. */
    private Optional<Published> probe(Context context, ModulePath path) {
        try {
            return Optional.of(Published.latest(go(context).withoutFallback(context), path))
                    .filter(found ->
                            !found.version().isPrerelease() && found.otherPath().isEmpty());
        } catch (VersionxException e) {
            context.cancellation().check();
            return Optional.empty();
        }
    }
}
