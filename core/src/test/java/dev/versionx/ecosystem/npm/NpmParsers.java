package dev.versionx.ecosystem.npm;

import dev.versionx.text.TextFile;
import dev.versionx.version.Requirement;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** This package's parsers, for the tests in {@code dev.versionx.inputs}. */
public final class NpmParsers {
    private NpmParsers() {}

    public static Object npmrc(TextFile file) {
        return Npmrc.of(file.name(), Optional.of(file)).values();
    }

    public static Object bunfig(TextFile file) {
        return Bunfig.parse(file).routes().values();
    }

    public static Optional<Requirement> range(String text) {
        return NpmRequirement.parse("a", text).map(Requirement.class::cast);
    }

    public static void packument(byte[] answer) throws IOException {
        Packument packument = Packument.parse(new ByteArrayInputStream(answer));
        packument.upToLatest().forEach(version -> {
            var unused = List.of(packument.node(version), packument.published(version), packument.link(version));
        });
    }
}
