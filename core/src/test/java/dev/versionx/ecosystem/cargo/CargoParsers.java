package dev.versionx.ecosystem.cargo;

import dev.versionx.version.Requirement;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Optional;

/** This package's parsers, for the tests in {@code dev.versionx.inputs}. */
public final class CargoParsers {
    private CargoParsers() {}

    public static Optional<Requirement> range(String text) {
        return CargoRequirement.parse(text).map(Requirement.class::cast);
    }

    public static void index(byte[] answer) throws IOException {
        CrateIndexEntry.parseAll(new ByteArrayInputStream(answer)).forEach(entry -> entry.buildsWith("1.80.0"));
    }
}
