package dev.versionx.runtime.declared;

import dev.versionx.text.TextFile;
import java.util.Optional;

/** This package's parsers, for the tests in {@code dev.versionx.inputs}. */
public final class DeclaredParsers {
    private DeclaredParsers() {}

    public static Object plugin(TextFile file) {
        return new InstallerDeclaration("tool", file).bases();
    }

    public static Optional<String> checksum(String list) {
        return ChecksumList.find(list, "a.zip", true);
    }
}
