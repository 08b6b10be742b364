package dev.versionx.runtime.everywhere;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.text.TextFile;
import java.util.List;

/** This package's parsers, for the tests in {@code dev.versionx.inputs}. */
public final class MentionParsers {
    private MentionParsers() {}

    /** Holds that each mention that may be edited stands where it says. */
    public static Object node(TextFile file) {
        List<RuntimeMention> mentions = RuntimeMentionEditor.in(file.name(), file, "node");
        mentions.stream()
                .filter(mention -> mention.obstacle() == null)
                .forEach(mention -> assertThat(file.text().startsWith(mention.text(), mention.start()))
                        .as(mention.text())
                        .isTrue());
        return mentions.stream().map(RuntimeMention::text).toList();
    }
}
