package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.InternalDependency;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.text.UntrustedText;
import dev.versionx.version.NpmRange;
import dev.versionx.version.SemVer;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A range on another package of the workspace. {@code isExplicit} says that it stands after {@code workspace:}. */
record WorkspaceRange(NpmRange range, boolean isExplicit) implements InternalDependency.Rule {
    private static final Pattern SIMPLE = Pattern.compile("(\\^|~|>=) *v?\\d[^ |]*");

    static boolean holds(String range, SemVer version) {
        return NpmRange.parse(range)
                .filter(parsed -> parsed.allows(npm(version)))
                .isPresent();
    }

    @Override
    public boolean allows(SemVer from, SemVer to) {
        return range.allows(npm(to));
    }

    /** A bound that shuts the version out gives way, since the workspace would otherwise install its own old release. */
    @Override
    public Optional<String> raisedTo(SemVer version) {
        // It is another way to write *.
        if (range.text().equals(">=0.0.0") && !version.isPrerelease()) {
            return Optional.empty();
        }
        Matcher simple = SIMPLE.matcher(range.text());
        return Optional.of(
                simple.matches()
                        ? simple.group(1) + version
                        : range.raisedTo(npm(version)).orElse((range.floor().isPresent() ? "^" : "") + version));
    }

    private static SemVer npm(SemVer version) {
        return SemVer.parseLoose(version.toString())
                .orElseThrow(() -> new VersionxException(
                        ErrorCode.INVALID_ARGUMENT,
                        "The version " + UntrustedText.quote(version.toString()) + " is too large for npm"));
    }
}
