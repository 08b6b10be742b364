package dev.versionx.ecosystem.maven;

import dev.versionx.version.PackageRelease;
import dev.versionx.version.Requirement;
import dev.versionx.version.Version;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.maven.artifact.versioning.DefaultArtifactVersion;
import org.apache.maven.artifact.versioning.InvalidVersionSpecificationException;
import org.apache.maven.artifact.versioning.VersionRange;

/** A choice that is left to the build: Maven's {@code [1,2)}, or Gradle's {@code [1,2[} and {@code 1.+}. It is never rewritten. */
record MavenVersionRange(String text) implements Requirement {
    static final String LEFT_AS_WRITTEN = "it is outside the range, which is left as it is written";

    private static final Pattern PREFIX = Pattern.compile("([\\w.-]*)\\+(?:!!)?");

    static Optional<MavenVersionRange> parse(String text) {
        MavenVersionRange range = new MavenVersionRange(text);
        return PREFIX.matcher(text).matches() || range.intervals().isPresent() ? Optional.of(range) : Optional.empty();
    }

    private Optional<VersionRange> intervals() {
        String spec = text.replaceFirst("!!$", "").replaceFirst("^]", "(").replaceFirst("\\[$", ")");
        try {
            return spec.matches("[\\[(][\\w.+,\\s\\[\\]()-]{1,250}")
                    ? Optional.of(VersionRange.createFromVersionSpec(spec))
                    : Optional.empty();
        } catch (InvalidVersionSpecificationException e) {
            return Optional.empty();
        }
    }

    @Override
    public boolean allows(Version version) {
        Matcher prefix = PREFIX.matcher(text);
        return prefix.matches()
                ? version.toString().startsWith(prefix.group(1))
                : intervals().orElseThrow().containsVersion(new DefaultArtifactVersion(version.toString()));
    }

    @Override
    public Optional<Version> floor() {
        Matcher prefix = PREFIX.matcher(text);
        Optional<String> lowest = prefix.matches()
                ? Optional.of(prefix.group(1).replaceFirst("[.-]$", ""))
                : intervals()
                        .map(range -> range.getRestrictions().get(0).getLowerBound())
                        .map(Object::toString);
        return lowest.flatMap(MavenVersion::parse);
    }

    @Override
    public Optional<String> raisedTo(PackageRelease release) {
        return allows(release.version()) ? Optional.of(text) : Optional.empty();
    }
}
