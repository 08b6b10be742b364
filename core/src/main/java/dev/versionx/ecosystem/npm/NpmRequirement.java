package dev.versionx.ecosystem.npm;

import dev.versionx.version.NpmRange;
import dev.versionx.version.PackageRelease;
import dev.versionx.version.Requirement;
import dev.versionx.version.SemVer;
import dev.versionx.version.Version;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A requirement on a registry version, as a manifest writes it.
 *
 * @param prefix what stands before the range: {@code npm:name@} for an alias, Yarn's bare {@code npm:}, or nothing
 * @param twins the member's other ranges for the same installed copy, whose upper bounds hold for this one too
 * @param peer whether it says what the member works with, so that it never gives up a version
 */
record NpmRequirement(String packageName, String prefix, NpmRange range, List<NpmRange> twins, boolean peer)
        implements Requirement {
    private static final String NAME = "(?:@[\\w~!*'()-][\\w.~!*'()-]*/)?[\\w~!*'()-][\\w.~!*'()-]*";
    private static final Pattern VALID_NAME = Pattern.compile(NAME);
    private static final Pattern PREFIX = Pattern.compile("npm:(?:(" + NAME + ")@)?");

    /** Empty for a tag, and for a git, address, path or workspace dependency. */
    static Optional<NpmRequirement> parse(String name, String text) {
        Matcher alias = PREFIX.matcher(text);
        String prefix = alias.lookingAt() ? alias.group() : "";
        String packageName = prefix.endsWith("@") ? alias.group(1) : name;
        return NpmRange.parse(text.substring(prefix.length()))
                .filter(range -> VALID_NAME.matcher(packageName).matches())
                .map(range -> new NpmRequirement(packageName, prefix, range, List.of(), false));
    }

    NpmRequirement withTwins(List<NpmRange> others) {
        return new NpmRequirement(packageName, prefix, range, others, peer);
    }

    NpmRequirement asPeer() {
        return new NpmRequirement(packageName, prefix, range, twins, true);
    }

    @Override
    public String text() {
        return prefix + range.text();
    }

    @Override
    public boolean allows(Version version) {
        return range.allows((SemVer) version);
    }

    @Override
    public Optional<Version> floor() {
        return range.floor().map(Version.class::cast);
    }

    @Override
    public Optional<String> raisedTo(PackageRelease release) {
        SemVer version = (SemVer) release.version();
        return range.raisedTo(version)
                .filter(raised ->
                        twins.stream().allMatch(twin -> twin.raisedTo(version).isPresent()))
                .flatMap(raised -> peer ? widenedTo(release) : Optional.of(prefix + raised));
    }

    @Override
    public Optional<String> widenedTo(PackageRelease release) {
        return range.widenedTo((SemVer) release.version()).map(widened -> prefix + widened);
    }

    @Override
    public Optional<String> pinnedTo(PackageRelease release) {
        SemVer version = (SemVer) release.version();
        return raisedTo(release).map(raised -> peer ? raised : prefix + version.withoutBuild());
    }

    @Override
    public Optional<String> loweredTo(PackageRelease release) {
        return peer
                ? widenedTo(release)
                : range.loweredTo((SemVer) release.version()).map(lowered -> prefix + lowered);
    }
}
