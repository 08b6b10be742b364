package dev.versionx.fleet;

import dev.versionx.text.TextFile;
import java.nio.file.Path;

/** This package's parsers, for the tests in {@code dev.versionx.inputs}. */
public final class FleetParsers {
    private FleetParsers() {}

    public static Object members(TextFile file) {
        return FleetFile.parse(Path.of("/fleet"), file).members();
    }
}
