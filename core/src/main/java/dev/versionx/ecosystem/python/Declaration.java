package dev.versionx.ecosystem.python;

import dev.versionx.ecosystem.Dependency;
import dev.versionx.ecosystem.Release;
import dev.versionx.ecosystem.Requirement;
import dev.versionx.ecosystem.Version;
import dev.versionx.text.Splice;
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
record Declaration(
        Dependency.Site site,
        Specifier specifier,
        String extras,
        String marker,
        Specifier python,
        @Nullable String index,
        Limits limits)
        implements Requirement {
    /**
     * What else in the project speaks of the same package.
     *
     * @param rising those that an update raises too, up to their written ceilings
     * @param fixed those that no update edits
     */
    record Limits(List<Specifier> rising, List<Specifier> fixed) {
        static final Limits NONE = new Limits(List.of(), List.of());

        boolean permit(PythonVersion target) {
            return rising.stream().allMatch(other -> other.raisedTo(target).isPresent())
                    && fixed.stream().allMatch(other -> other.allows(target));
        }
    }

    static Declaration of(Dependency.Site site, Pep508 parsed) {
        return new Declaration(
                site,
                parsed.specifier(),
                parsed.extras(),
                parsed.marker(),
                PythonPromise.inMarker(parsed.marker()),
                null,
                Limits.NONE);
    }

    static Declaration of(Dependency dependency) {
        return (Declaration) dependency.requirement();
    }

    String name() {
        return Pep508.normalize(site.name());
    }

    /** Whether both are sure to speak of the same installed package. */
    boolean overlaps(Declaration other) {
        return name().equals(other.name())
                && (other.condition().isEmpty() || condition().equals(other.condition()));
    }

    private String condition() {
        return (marker + python.text()).replaceAll("[\\s'\"]", "");
    }

    /** One that shuts out the version in use is for another environment, such as a conflicting extra. */
    Declaration boundBy(Collection<Declaration> rising, Collection<Declaration> fixed, @Nullable PythonVersion locked) {
        List<Specifier> shared = specifiers(rising)
                .filter(other -> locked == null || other.allows(locked))
                .toList();
        return new Declaration(
                site,
                specifier,
                extras,
                marker,
                python,
                index,
                new Limits(shared, specifiers(fixed).toList()));
    }

    private Stream<Specifier> specifiers(Collection<Declaration> others) {
        return others.stream().filter(this::overlaps).map(Declaration::specifier);
    }

    Dependency dependency(@Nullable PythonVersion locked, @Nullable String frozen) {
        return new Dependency(site.manifest(), name(), site, this, locked, frozen);
    }

    boolean isAt(Dependency.Site other) {
        return site.manifest().equals(other.manifest())
                && site.section().equals(other.section())
                && site.name().equals(other.name());
    }

    Declaration from(@Nullable String index) {
        return new Declaration(site, specifier, extras, marker, python, index, limits);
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
    public Optional<String> raisedTo(Release release) {
        PythonVersion target = (PythonVersion) release.version();
        return specifier.raisedTo(target).filter(unused -> limits.permit(target));
    }

    @Override
    public Optional<String> widenedTo(Release release) {
        PythonVersion target = (PythonVersion) release.version();
        return specifier
                .widenedTo(target, syntax())
                .filter(unused -> limits.fixed().stream().allMatch(other -> other.allows(target)));
    }

    @Override
    public Optional<String> pinnedTo(Release release) {
        PythonVersion target = ((PythonVersion) release.version()).withoutLocal();
        return raisedTo(release)
                .map(raised -> specifier.pin().isPresent()
                        ? raised
                        : (syntax() == Specifier.Syntax.POETRY ? "" : "==") + target);
    }

    @Override
    public Optional<String> loweredTo(Release release) {
        return raisedTo(release).map(lowered -> allows(release.version()) ? text() : lowered);
    }

    private Specifier.Syntax syntax() {
        return site.section().startsWith("tool.poetry.") ? Specifier.Syntax.POETRY : Specifier.Syntax.STANDARD;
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
                .map(section ->
                        Pep508.normalize(section.substring(table.length()).replace("\"", "")));
    }

    /** Whether every install of its manifest has it, whichever extras and groups are chosen. */
    boolean isAlwaysInstalled() {
        return section().matches("requirements|project\\.dependencies|tool\\.poetry(\\.group\\.main)?\\.dependencies");
    }

    /** Whether no choice of extras and groups is needed to have both. */
    boolean sharesInstallWith(Declaration other) {
        return isAlwaysInstalled() || other.isAlwaysInstalled() || section().equals(other.section());
    }

    boolean isForDevelopment() {
        return !isAlwaysInstalled() && !section().startsWith("project.");
    }

    /** Whether some environment has both. */
    boolean canMeet(Declaration other) {
        if (condition().isEmpty() || other.condition().isEmpty()) {
            return true;
        }
        Marker both = Marker.of(Pep508.allOf(marker, other.marker));
        return new PythonPromise(List.of(python, other.python), false)
                .samples(Stream.of(both.pythons())).stream()
                        .anyMatch(version -> Marker.Platform.COMMON.stream()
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
