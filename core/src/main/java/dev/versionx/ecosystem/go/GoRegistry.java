package dev.versionx.ecosystem.go;

import dev.versionx.ecosystem.Dependency;
import dev.versionx.ecosystem.Listing;
import dev.versionx.ecosystem.Locked;
import dev.versionx.ecosystem.Memo;
import dev.versionx.ecosystem.Registry;
import dev.versionx.ecosystem.Snapshot;
import dev.versionx.ecosystem.Version;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import java.math.BigInteger;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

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
        return listing(
                context,
                Objects.requireNonNull(layout.reachable().get(Snapshot.parent(dependency.member()))),
                require,
                majors.get(require.path(), () -> newestMajor(context, latest(context, require.path()))));
    }

    @Override
    public Optional<Listing> listTransitive(Context context, Locked locked) {
        ModulePath path = new ModulePath(locked.name());
        return layout.members().stream()
                .sorted(Comparator.comparing(module -> !module.required().containsKey(path)))
                .findFirst()
                .flatMap(module -> ModuleVersion.parse(locked.version())
                        .filter(version -> path.isValid() && path.allows(version))
                        .map(version -> Require.unwritten(path, version))
                        .filter(require -> layout.isPublished(module, require))
                        .map(require -> withinPath(context, module, require)));
    }

    /** Without the later majors, which cost a look-up each. */
    GoListing withinPath(Context context, ModFile module, Require require) {
        return listing(context, module, require, Optional.empty());
    }

    /** None, for a version whose go.mod cannot be had. */
    Stream<Require> requires(Context context, Locked module) {
        try {
            return Published.at(
                    go(context).lookup(context),
                    new ModulePath(module.name()),
                    ModuleVersion.parse(module.version()).orElseThrow())
                    .requires()
                    .stream();
        } catch (VersionxException e) {
            context.cancellation().check();
            return Stream.empty();
        }
    }

    Map<Locked, Instant> times(Context context, Collection<Locked> modules) {
        return Published.times(go(context).lookup(context), modules);
    }

    private Published latest(Context context, ModulePath path) {
        return answers.get(path + "@latest", () -> Published.latest(go(context).lookup(context), path));
    }

    private GoListing listing(Context context, ModFile module, Require require, Optional<Published> newestMajor) {
        Published latest = latest(context, require.path());
        return new GoListing(
                layout,
                module,
                require,
                latest,
                newestMajor,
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
