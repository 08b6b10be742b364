package dev.versionx.ecosystem.go;

import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.host.Context;
import dev.versionx.host.Memo;
import dev.versionx.registry.Dependency;
import dev.versionx.registry.LockedPackage;
import dev.versionx.registry.Registry;
import dev.versionx.registry.ReleaseListing;
import dev.versionx.version.Version;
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
    private final GoModuleLayout layout;
    private final Memo<String, GoCommand> go = new Memo<>();
    private final Memo<String, GoModuleInfo> answers = new Memo<>();
    private final Memo<ModulePath, Optional<GoModuleInfo>> majors = new Memo<>();

    GoRegistry(GoModuleLayout layout) {
        this.layout = layout;
    }

    @Override
    public ReleaseListing list(Context context, Dependency dependency) {
        RequireDirective require = (RequireDirective) dependency.requirement();
        return listing(
                context,
                Objects.requireNonNull(layout.reachable().get(FileSnapshot.parent(dependency.member()))),
                require,
                majors.get(require.path(), () -> newestMajor(context, latest(context, require.path()))));
    }

    @Override
    public Optional<ReleaseListing> listTransitive(Context context, LockedPackage locked) {
        ModulePath path = new ModulePath(locked.name());
        return layout.members().stream()
                .sorted(Comparator.comparing(module -> !module.required().containsKey(path)))
                .findFirst()
                .flatMap(module -> ModuleVersion.parse(locked.version())
                        .filter(version -> path.isValid() && path.allows(version))
                        .map(version -> RequireDirective.unwritten(path, version))
                        .filter(require -> layout.isPublished(module, require))
                        .map(require -> withinPath(context, module, require)));
    }

    /** Without the later majors, which cost a look-up each. */
    GoListing withinPath(Context context, GoModFile module, RequireDirective require) {
        return listing(context, module, require, Optional.empty());
    }

    /** None, for a version whose go.mod cannot be had. */
    Stream<RequireDirective> requires(Context context, LockedPackage module) {
        try {
            return GoModuleInfo.at(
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

    Map<LockedPackage, Instant> times(Context context, Collection<LockedPackage> modules) {
        return GoModuleInfo.times(go(context).lookup(context), modules);
    }

    private GoModuleInfo latest(Context context, ModulePath path) {
        return answers.get(
                path + "@latest", () -> GoModuleInfo.latest(go(context).lookup(context), path));
    }

    private GoListing listing(
            Context context, GoModFile module, RequireDirective require, Optional<GoModuleInfo> newestMajor) {
        GoModuleInfo latest = latest(context, require.path());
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
                                () -> GoModuleInfo.at(go(context).lookup(context), require.path(), version)));
    }

    @Override
    public Optional<Instant> published(Context context, String name, Version version) {
        return answers.get(
                        name + "@" + version,
                        () -> GoModuleInfo.at(go(context).lookup(context), new ModulePath(name), version))
                .time();
    }

    @Override
    public Set<String> hosts(Context context) {
        return go(context).hosts();
    }

    private GoCommand go(Context context) {
        return go.get("go", () -> new GoCommand(context));
    }

    /** No proxy lists a module's majors, so each next path is asked for until one is not there. */
    private Optional<GoModuleInfo> newestMajor(Context context, GoModuleInfo latest) {
        ModuleVersion highest =
                latest.tagged().stream().max(Comparator.naturalOrder()).orElse(latest.version());
        BigInteger first = latest.path().nextMajor(highest);
        Optional<GoModuleInfo> newest = Optional.empty();
        for (BigInteger major = first; ; major = major.add(BigInteger.ONE)) {
            Optional<GoModuleInfo> found = probe(context, latest.path().at(major));
            if (found.isPresent()) {
                newest = found;
            } else if (!highest.isIncompatible() || !major.equals(first)) {
                return newest;
            }
        }
    }

    /** Proxies refuse an unknown module in many ways, so any failure counts as its absence. */
    private Optional<GoModuleInfo> probe(Context context, ModulePath path) {
        try {
            return Optional.of(GoModuleInfo.latest(go(context).withoutFallback(context), path))
                    .filter(found ->
                            !found.version().isPrerelease() && found.otherPath().isEmpty());
        } catch (VersionxException e) {
            context.cancellation().check();
            return Optional.empty();
        }
    }
}
