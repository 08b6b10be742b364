package dev.versionx.toml;

/** A value and its place in the file's text, from either parser. */
interface TomlItem {
    /** Where its key starts, or the value itself if it has no key. */
    int keyOffset();

    int valueOffset();

    /** A {@code Map<String, TomlItem>} in the file's order, a {@code List<TomlItem>}, or a scalar. */
    Object value();
}
