package dev.versionx.ecosystem.maven;

import dev.versionx.text.TextFile;
import dev.versionx.version.Requirement;
import java.util.Comparator;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The oldest Maven that a project's plugins must run on.
 *
 * @param source how that is known, to follow "and"
 */
record MinimumMavenVersion(MavenVersion version, String source) {
    private static final Pattern WRAPPED = Pattern.compile("(?m)^\\s*distributionUrl.*apache-maven-([\\w.-]+)-bin\\.");

    /** What the enforcer plugin or {@code prerequisites} asks for. */
    static Optional<MinimumMavenVersion> promisedBy(PomParentChain lineage) {
        return lineage.poms().stream()
                .flatMap(pom -> Stream.concat(
                        pom.root().all("prerequisites", "maven").stream(),
                        pom.root().all("build").stream()
                                .flatMap(build -> build.tree().stream())
                                .flatMap(element -> element.all("requireMavenVersion", "version").stream())))
                .flatMap(element ->
                        MavenExactRequirement.orRange(lineage.expand(element.text(), ""))
                                .flatMap(Requirement::floor)
                                .stream())
                .max(Comparator.naturalOrder())
                .map(version -> new MinimumMavenVersion((MavenVersion) version, "the project allows"));
    }

    static Optional<MinimumMavenVersion> inWrapper(TextFile properties) {
        Matcher address = WRAPPED.matcher(properties.text());
        return address.find()
                ? MavenVersion.parse(address.group(1))
                        .map(version -> new MinimumMavenVersion(version, "the wrapper runs"))
                : Optional.empty();
    }

    Optional<String> objection(MavenVersion needed) {
        return needed.isAfter(version)
                ? Optional.of("needs Maven " + needed + ", and " + source + " " + version)
                : Optional.empty();
    }
}
