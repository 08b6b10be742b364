package dev.versionx.release;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.text.TextFile;

/** This package's parsers, for the tests in {@code dev.versionx.inputs}. */
public final class ReleaseParsers {
    private ReleaseParsers() {}

    /** The heading that a new entry goes above. Holds that the entry takes nothing away. */
    public static Object changelog(TextFile file) {
        String entry = "## \uE000";
        String with = Changelog.withEntry(file.text(), "app", entry);
        int at = with.indexOf(entry);
        if (!file.text().isBlank() && !file.text().contains(entry)) {
            assertThat(with.replace(entry, "").replace("\n", ""))
                    .isEqualTo(file.text().replace("\n", ""));
        }
        return with.substring(at + entry.length()).strip().lines().findFirst().map(String::strip);
    }

    public static String changelogLine(String text) {
        return Changelog.literal(text);
    }
}
