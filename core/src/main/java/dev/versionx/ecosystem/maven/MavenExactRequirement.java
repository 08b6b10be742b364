package dev.versionx.ecosystem.maven;

import dev.versionx.version.PackageRelease;
import dev.versionx.version.Requirement;
import dev.versionx.version.Version;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * One version, with what is written around it: {@code 1.2}, Maven's {@code [1.2]}, or Gradle's {@code 1.2!!} and
 * {@code [1,2)!!1.2}.
 *
 * @param bounds the ranges that it must stay within
 * @param rejected what a catalog's {@code reject} rules out
 */
record MavenExactRequirement(
        String before, MavenVersion version, String after, List<MavenVersionRange> bounds, List<Requirement> rejected)
        implements Requirement {

    static Optional<MavenExactRequirement> parse(String text) {
        int strict = text.indexOf("!!");
        if (text.startsWith("[") && text.endsWith("]") && strict < 0) {
            return of("[", text.substring(1, text.length() - 1), "]", List.of());
        } else if (strict < 0) {
            return of("", text, "", List.of());
        } else if (strict == text.length() - 2) {
            return of("", text.substring(0, strict), "!!", List.of());
        }
        return MavenVersionRange.parse(text.substring(0, strict))
                .flatMap(bound -> of(bound.text() + "!!", text.substring(strict + 2), "", List.of(bound)));
    }

    /** A pin or a range. It is empty for what no release answers to, such as a snapshot or LATEST. */
    static Optional<Requirement> orRange(String text) {
        Optional<MavenExactRequirement> pin = parse(text);
        return pin.isPresent()
                ? pin.filter(found -> !found.version.isSnapshot()).map(Requirement.class::cast)
                : MavenVersionRange.parse(text).map(Requirement.class::cast);
    }

    private static Optional<MavenExactRequirement> of(
            String before, String version, String after, List<MavenVersionRange> bounds) {
        return MavenVersion.parse(version)
                .map(parsed -> new MavenExactRequirement(before, parsed, after, bounds, List.of()));
    }

    MavenExactRequirement limitedBy(List<MavenVersionRange> moreBounds, List<Requirement> rejected) {
        return new MavenExactRequirement(
                before,
                version,
                after,
                Stream.concat(bounds.stream(), moreBounds.stream()).toList(),
                rejected);
    }

    boolean rejects(Version candidate) {
        return rejected.stream()
                .anyMatch(rule -> rule instanceof MavenExactRequirement pin
                        ? pin.version.equals(candidate)
                        : rule.allows(candidate));
    }

    boolean hasFormOf(MavenExactRequirement other) {
        return before.equals(other.before) && after.equals(other.after);
    }

    @Override
    public String text() {
        return before + version + after;
    }

    /** Unless it is strict, a version gives way to a later one that something else needs. */
    @Override
    public boolean allows(Version candidate) {
        return after.isEmpty() ? !version.isAfter(candidate) : version.equals(candidate);
    }

    @Override
    public boolean namesVersionInUse() {
        return true;
    }

    @Override
    public Optional<Version> floor() {
        return Optional.of(version);
    }

    /** Its form stays, since a version that a build declares is the one that it uses, in brackets or not. */
    @Override
    public Optional<String> raisedTo(PackageRelease release) {
        return bounds.stream().allMatch(bound -> bound.allows(release.version()))
                ? Optional.of(before + release.version() + after)
                : Optional.empty();
    }
}
