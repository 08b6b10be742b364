package dev.versionx.ecosystem.go;

import dev.versionx.registry.ReleaseListing;
import dev.versionx.registry.RuntimeConstraint;
import dev.versionx.registry.SourceRepository;
import dev.versionx.text.UntrustedText;
import dev.versionx.version.PackageRelease;
import dev.versionx.version.Version;
import dev.versionx.version.VersionConstraint;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The versions that one requirement of a module could move to.
 *
 * @param newestMajor the latest version under a later path
 */
record GoListing(
        GoModuleLayout layout,
        GoModFile module,
        RequireDirective require,
        GoModuleInfo latest,
        Optional<GoModuleInfo> newestMajor,
        Function<Version, GoModuleInfo> lookUp)
        implements ReleaseListing {
    private static final DateTimeFormatter COMMIT_TIME =
            DateTimeFormatter.ofPattern("uuuuMMddHHmmss").withZone(ZoneOffset.UTC);

    @Override
    public List<Version> versions() {
        // Go's own latest is +incompatible only where the module has no go.mod at its last compatible version.
        boolean incompatible =
                require.version().isIncompatible() || latest.version().isIncompatible();
        Stream<ModuleVersion> own = Stream.concat(latest.tagged().stream(), Stream.of(latest.version()))
                .filter(version ->
                        (incompatible || !version.isIncompatible()) && !isRuledOut(version) && !isAheadOfTags());
        return Stream.<Version>concat(own, newestMajor.flatMap(GoListing::usable).stream())
                .distinct()
                .toList();
    }

    private static Optional<ModuleVersion> usable(GoModuleInfo major) {
        return major.tagged().stream()
                .filter(version ->
                        !version.isPrerelease() && major.retraction(version).isEmpty())
                .max(Comparator.naturalOrder());
    }

    /** A commit in use may be younger than a tag with a higher number, and go does not call that an upgrade. */
    private boolean isAheadOfTags() {
        return require.version()
                .commitTime()
                .flatMap(
                        used -> latest.time().map(tag -> COMMIT_TIME.format(tag).compareTo(used) < 0))
                .orElse(false);
    }

    private boolean isRuledOut(ModuleVersion version) {
        return Stream.concat(Stream.of(module), layout.used().stream())
                        .flatMap(file -> file.excludes().stream())
                        .anyMatch(excluded -> excluded.path().equals(require.path())
                                && excluded.version().equals(version))
                || (require.statement().verb().equals("require")
                        && layout.replacer(module, new RequireDirective(require.path(), version, require.statement()))
                                .isPresent());
    }

    @Override
    public Optional<String> renamed(Version version) {
        return newestMajor
                .filter(major -> !require.path().allows((ModuleVersion) version)
                        && major.path().allows((ModuleVersion) version))
                .map(major -> "it is the module " + major.path() + ", so the code's import paths must change");
    }

    @Override
    public PackageRelease release(Version version) {
        if (renamed(version).isPresent()) {
            return PackageRelease.of(version, null);
        }
        Optional<String> retraction = latest.retraction(version);
        if (retraction.isPresent()) {
            return new PackageRelease(version, null, retraction.get(), null, null);
        }
        GoModuleInfo published = lookUp.apply(version);
        return new PackageRelease(
                version,
                published.time().orElse(null),
                published.otherPath().map(path -> "moved to " + path).orElse(null),
                objection(published).orElse(null),
                null);
    }

    /** Before 1.21 go let a module use one that asks for more, and asking no more than the version in use is no loss. */
    private Optional<String> objection(GoModuleInfo candidate) {
        return module.language()
                .flatMap(promised -> candidate
                        .language()
                        .filter(needed -> needed.compareTo(promised) > 0)
                        .filter(needed -> require.text().endsWith(GoDependencyEditor.NO_VERSION)
                                || lookUp.apply(require.version())
                                        .language()
                                        .map(used -> needed.compareTo(used) > 0)
                                        .orElse(true))
                        .map(needed -> "needs go " + needed.text() + ", and " + module.path() + " says go "
                                + promised.text()));
    }

    @Override
    public Optional<String> link(Version version) {
        return Optional.of(latest.link());
    }

    /** A minimum that is a commit or a prerelease is no version that an update would choose, so go raises that itself. */
    @Override
    public List<VersionConstraint> constraints(Version version) {
        return requires(version)
                .filter(needed -> !needed.version().isPrerelease())
                .map(RequireDirective::minimum)
                .toList();
    }

    @Override
    public Optional<VersionConstraint> constraintOn(Version version, String packageName) {
        return requires(version)
                .filter(needed -> needed.path().text().equals(packageName))
                .max(Comparator.comparing(RequireDirective::version))
                .map(RequireDirective::minimum);
    }

    private Stream<RequireDirective> requires(Version version) {
        return renamed(version).isPresent() ? Stream.empty() : lookUp.apply(version).requires().stream();
    }

    /** Off the well-known forges, a path shows only that a module lies inside another one that the project requires. */
    @Override
    public Optional<String> repository(Version version) {
        return module.required().keySet().stream()
                .map(ModulePath::withoutMajor)
                .filter(outer -> new ModulePath(outer).covers(require.path().withoutMajor()))
                .min(Comparator.comparing(String::length))
                .map(SourceRepository::of);
    }

    @Override
    public Optional<RuntimeConstraint> runtime(Version version) {
        return lookUp.apply(version)
                .language()
                .map(needed -> new RuntimeConstraint("go", ">=" + needed.text(), needed::isMetBy));
    }

    @Override
    public List<String> notes() {
        return Stream.of(
                        latest.deprecation()
                                .map(reason -> "The module " + require.path() + " is deprecated: "
                                        + UntrustedText.quote(reason)),
                        latest.retraction(require.version())
                                .map(reason -> module.path() + " uses " + require.path() + " " + require.version()
                                        + ", which its publisher has withdrawn: " + UntrustedText.quote(reason)))
                .flatMap(Optional::stream)
                .toList();
    }
}
