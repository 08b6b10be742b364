package dev.versionx.saga;

import dev.versionx.ecosystem.InternalDependency;
import dev.versionx.ecosystem.VersionSpan;
import dev.versionx.plan.Step;
import dev.versionx.registry.Dependency;
import dev.versionx.release.FleetReleaseContext;
import dev.versionx.version.PackageRelease;
import dev.versionx.version.SemVer;
import dev.versionx.workspace.OpenProject;
import java.util.Optional;
import java.util.regex.Pattern;

/** One package's dependency on a package that another member may publish. */
sealed interface CrossMemberDependency {
    /** The same for all spellings of the other package. */
    String key();

    OpenProject project();

    boolean isPublished();

    /** Empty where the text already asks for that version, or has a bound that rules it out. */
    Optional<FleetReleaseContext.Range> raisedTo(String version);

    /** What to say of a range that was not raised, if it rules that version out. */
    default Optional<String> objection(String version) {
        return Optional.empty();
    }

    private static FleetReleaseContext.Range range(
            String user, boolean published, String version, VersionSpan spot, String to) {
        return new FleetReleaseContext.Range(
                user,
                published,
                version,
                Step.SetDependency.of(spot.file(), spot.section(), spot.name(), spot.text(), to, null));
    }

    /** By its name in a registry. */
    record Registered(String key, OpenProject project, Dependency dependency) implements CrossMemberDependency {
        private static final Pattern DEVELOPMENT = Pattern.compile("(?i)(^|[^a-z])(dev|test)|dependency-groups");

        @Override
        public boolean isPublished() {
            return !DEVELOPMENT.matcher(dependency.site().section()).find();
        }

        @Override
        public Optional<FleetReleaseContext.Range> raisedTo(String version) {
            VersionSpan spot =
                    VersionSpan.of(dependency.site(), dependency.requirement().text());
            return project.ecosystem()
                    .version(version)
                    .filter(unused -> dependency.frozen() == null)
                    .flatMap(parsed -> dependency.requirement().raisedTo(PackageRelease.of(parsed, null)))
                    .filter(text -> !text.equals(spot.text()))
                    .map(text -> range(dependency.member(), isPublished(), version, spot, text));
        }

        @Override
        public Optional<String> objection(String version) {
            return project.ecosystem()
                            .version(version)
                            .filter(dependency.requirement()::allows)
                            .isPresent()
                    ? Optional.empty()
                    : Optional.of(dependency.packageName() + " stays at "
                            + dependency.requirement().text() + ", which rules out " + version + ".");
        }
    }

    /** By a path that leaves the repository, with a version beside it or not. {@code user} is a manifest. */
    record Linked(String key, OpenProject project, String user, InternalDependency link)
            implements CrossMemberDependency {
        @Override
        public boolean isPublished() {
            return link.use() != InternalDependency.Use.DEVELOPMENT;
        }

        @Override
        public Optional<FleetReleaseContext.Range> raisedTo(String version) {
            return Optional.ofNullable(link.range())
                    .flatMap(spot -> SemVer.parse(version)
                            .flatMap(link.rule()::raisedTo)
                            .filter(text -> !text.equals(spot.text()))
                            .map(text -> range(user, isPublished(), version, spot, text)));
        }
    }
}
