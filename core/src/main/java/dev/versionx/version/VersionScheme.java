package dev.versionx.version;

import java.util.Optional;
import java.util.stream.Stream;

/** Reads one kind of version. The versions that it gives can be compared with each other, and with no others. */
@FunctionalInterface
public interface VersionScheme {
    Optional<Version> version(String text);

    /** A version as a setting writes it for all ecosystems, some of which want three numbers or a {@code v}. */
    default Optional<Version> bound(String digits) {
        return Stream.of(digits, digits + ".0", digits + ".0.0")
                .flatMap(padded -> Stream.of(padded, "v" + padded))
                .flatMap(text -> version(text).stream())
                .findFirst();
    }
}
