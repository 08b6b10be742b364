package dev.versionx.runtime;

import java.util.List;
import java.util.regex.Pattern;

/**
 * A runtime version that is available from its vendor.
 *
 * @param stable false for a prerelease, which only its exact name selects
 * @param tags lower-case names that it answers to, such as {@code lts/iron}. A tag means the newest version that has it.
 */
public record Offer(String version, boolean stable, List<String> tags) {
    private static final Pattern UNSTABLE = Pattern.compile(
            "(?i)^ref-|alpha|beta|(?<![a-z])(rc|dev|pre|ea)(?![a-z])|preview|snapshot|nightly|canary|next|milestone|master|-(src|latest|stm)\\b|^main$|\\d[abc]\\d+$");

    /** Stable unless its name says otherwise. */
    public static Offer of(String version) {
        return new Offer(version, !UNSTABLE.matcher(version).find(), List.of());
    }
}
