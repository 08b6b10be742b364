package dev.versionx.release;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.text.UntrustedText;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The arguments of a request to plan a release.
 *
 * @param names patterns of the packages to release; none for all
 * @param bumps each {@code NAME=LEVEL} or {@code NAME=VERSION}
 * @param notes prose for changelogs: each {@code NAME=TEXT}, or text for every package
 */
public record ReleaseRequest(
        List<String> names, List<String> bumps, @Nullable String pre, List<String> notes, Stages git) {
    public static final ReleaseRequest DEFAULT =
            new ReleaseRequest(List.of(), List.of(), null, List.of(), new Stages(true, true, false, false));

    public ReleaseRequest {
        if (pre != null) {
            requireLabel(pre, ErrorCode.INVALID_ARGUMENT);
        }
    }

    static String requireLabel(String label, ErrorCode code) {
        if (!label.matches("[A-Za-z][0-9A-Za-z-]{0,39}")) {
            throw new VersionxException(
                    code,
                    UntrustedText.quote(label) + " cannot be a prerelease's label",
                    "Use a word, such as rc, beta or alpha.");
        }
        return label;
    }

    /** How far the release goes beyond changing files. */
    public record Stages(boolean commit, boolean tag, boolean push, boolean publish) {
        public Stages {
            if ((!commit && (tag || push)) || (!tag && publish)) {
                throw new VersionxException(
                        ErrorCode.INVALID_ARGUMENT,
                        commit
                                ? "Only a tagged release can be published"
                                : "Only a committed release can be tagged or pushed",
                        "Leave out --no-" + (commit ? "tag." : "commit."));
            }
        }
    }
}
