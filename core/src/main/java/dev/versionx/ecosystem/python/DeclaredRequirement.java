package dev.versionx.ecosystem.python;

import dev.versionx.registry.Dependency;
import dev.versionx.text.Splice;
import dev.versionx.version.PackageRelease;
import dev.versionx.version.Requirement;
import dev.versionx.version.Version;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One requirement on a package from an index, as a manifest writes it.
 *
 * @param marker empty where there is none
 * @param python the Pythons that it applies to
 * @param index the name of the index that it is tied to
 */
record DeclaredRequirement(
        Dependency.Site site,
        VersionSpecifier specifier,
        String extras,
        String marker,
        VersionSpecifier python,
        @Nullable String index,
        Limits limits)
        implements Requirement {
    /**
     * What else in the project speaks of the same package.
     *
     * @param rising those that an update raises too, up to their written ceilings
     * @param fixed those that no update edits
     */
    record Limits(List<VersionSpecifier> rising, List<VersionSpecifier> fixed) {
        static final Limits NONE = new Limits(List.of(), List.of());

        boolean permit(PythonVersion target) {
            return rising.stream().allMatch(other -> other.raisedTo(target).isPresent())
                    && fixed.stream().allMatch(other -> other.allows(target));
        }
    }

    static DeclaredRequirement of(Dependency.Site site, Pep508Requirement parsed) {
        return new DeclaredRequirement(
                site,
                parsed.specifier(),
                parsed.extras(),
                parsed.marker(),
                RequiresPython.inMarker(parsed.marker()),
                null,
                Limits.NONE);
    }

    static DeclaredRequirement of(Dependency dependency) {
        return (DeclaredRequirement) dependency.requirement();
    }

    String name() {
        return Pep508Requirement.normalize(site.name());
    }

    /** Whether both are sure to speak of the same installed package. */
    boolean overlaps(DeclaredRequirement other) {
        return name().equals(other.name())
                && (other.condition().isEmpty() || condition().equals(other.condition()));
    }

    private String condition() {
        return (marker + python.text()).replaceAll("[\\s'\"]", "");
    }

    /** One that shuts out the version in use is for another environment, such as a conflicting extra. */
    DeclaredRequirement boundBy(
            Collection<DeclaredRequirement> rising,
            Collection<DeclaredRequirement> fixed,
            @Nullable PythonVersion locked) {
        List<VersionSpecifier> shared = specifiers(rising)
                .filter(other -> locked == null || other.allows(locked))
                .toList();
        return new DeclaredRequirement(
                site,
                specifier,
                extras,
                marker,
                python,
                index,
                new Limits(shared, specifiers(fixed).toList()));
    }

    private Stream<VersionSpecifier> specifiers(Collection<DeclaredRequirement> others) {
        return others.stream().filter(this::overlaps).map(DeclaredRequirement::specifier);
    }

    Dependency dependency(@Nullable PythonVersion locked, @Nullable String frozen) {
        return new Dependency(site.manifest(), name(), site, this, locked, frozen);
    }

    boolean isAt(Dependency.Site other) {
        return site.manifest().equals(other.manifest())
                && site.section().equals(other.section())
                && site.name().equals(other.name());
    }

    DeclaredRequirement from(@Nullable String index) {
        return new DeclaredRequirement(site, specifier, extras, marker, python, index, limits);
    }

    Splice replacedBy(String text) {
        return new Splice(site.offset(), site.offset() + text().length(), text);
    }

    @Override
    public String text() {
        return specifier.text();
    }

    @Override
    public boolean allows(Version version) {
        return specifier.allows((PythonVersion) version);
    }

    @Override
    public Optional<Version> floor() {
        return specifier.floor().map(Version.class::cast);
    }

    @Override
    public Optional<String> raisedTo(PackageRelease release) {
        PythonVersion target = (PythonVersion) release.version();
        return specifier.raisedTo(target).filter(unused -> limits.permit(target));
    }

    @Override
    public Optional<String> widenedTo(PackageRelease release) {
        PythonVersion target = (PythonVersion) release.version();
        return specifier
                .widenedTo(target, syntax())
                .filter(unused -> limits.fixed().stream().allMatch(other -> other.allows(target)));
    }

    @Override
    public Optional<String> pinnedTo(PackageRelease release) {
        PythonVersion target = ((PythonVersion) release.version()).withoutLocal();
        return raisedTo(release)
                .map(raised -> specifier.pin().isPresent()
                        ? raised
                        : (syntax() == VersionSpecifier.Syntax.POETRY ? "" : "==") + target);
    }

    @Override
    public Optional<String> loweredTo(PackageRelease release) {
        return raisedTo(release).map(lowered -> allows(release.version()) ? text() : lowered);
    }

    private VersionSpecifier.Syntax syntax() {
        return site.section().startsWith("tool.poetry.")
                ? VersionSpecifier.Syntax.POETRY
                : VersionSpecifier.Syntax.STANDARD;
    }

    /** The list or table that it stands in. */
    String section() {
        return site.section().replaceFirst("\\[\\d+]$", "");
    }

    /** The extra of its project that it belongs to. */
    Optional<String> extra() {
        String table = "project.optional-dependencies.";
        return Optional.of(section())
                .filter(section -> section.startsWith(table))
                .map(section -> Pep508Requirement.normalize(
                        section.substring(table.length()).replace("\"", "")));
    }

    /** Whether every install of its manifest has it, whichever extras and groups are chosen. */
    boolean isAlwaysInstalled() {
        return section().matches("requirements|project\\.dependencies|tool\\.poetry(\\.group\\.main)?\\.dependencies");
    }

    /** Whether no choice of extras and groups is needed to have both. */
    boolean sharesInstallWith(DeclaredRequirement other) {
        return isAlwaysInstalled() || other.isAlwaysInstalled() || section().equals(other.section());
    }

    boolean isForDevelopment() {
        return !isAlwaysInstalled() && !section().startsWith("project.");
    }

    /** Whether some environment has both. */
    boolean canMeet(DeclaredRequirement other) {
        if (condition().isEmpty() || other.condition().isEmpty()) {
            return true;
        }
        EnvironmentMarker both = EnvironmentMarker.of(Pep508Requirement.allOf(marker, other.marker));
        return new RequiresPython(List.of(python, other.python), false)
                .samples(Stream.of(both.pythons())).stream()
                        .anyMatch(version -> EnvironmentMarker.Platform.COMMON.stream()
                                .anyMatch(platform -> both.mayHold(platform, version, Set.of())));
    }

    /** As a line of a requirements file, with these extras and this specifier. */
    String line(String extras, String specifier) {
        return name()
                + extras
                + specifier.replace("\\\n", "")
                + (marker.isEmpty() ? "" : " ; " + marker.replaceAll("\\s+", " "));
    }
}
