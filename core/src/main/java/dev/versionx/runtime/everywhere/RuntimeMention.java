package dev.versionx.runtime.everywhere;

import org.jspecify.annotations.Nullable;

/**
 * A runtime's version in a file's text.
 *
 * @param obstacle why it must be left as it is
 */
record RuntimeMention(
        int start, String text, Form form, @Nullable String obstacle) {
    /** What may stand there. */
    enum Form {
        /** Part of an image's tag: numbers only, as many as before. */
        TAG,
        /** A version or a range, with any quotes. */
        RANGE,
        /** The same in YAML, where a bare 3.10 would be the number 3.1. */
        SCALAR,
        EXACT
    }

    RuntimeMention(int start, String text, Form form) {
        this(start, text, form, null);
    }

    RuntimeMention blocked(@Nullable String reason) {
        return reason == null ? this : new RuntimeMention(start, text, form, reason);
    }
}
