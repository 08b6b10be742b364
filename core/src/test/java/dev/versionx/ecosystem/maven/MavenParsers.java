package dev.versionx.ecosystem.maven;

import dev.versionx.files.FileSnapshot;
import dev.versionx.testing.Sandbox;
import dev.versionx.text.TextFile;
import dev.versionx.version.Requirement;
import java.util.Optional;

/** This package's parsers, for the tests in {@code dev.versionx.inputs}. */
public final class MavenParsers {
    private MavenParsers() {}

    public static Object settings(TextFile file) {
        return XmlElement.parse(file, "settings").value("localRepository");
    }

    public static Object config(Sandbox sandbox) {
        return MavenConfig.find(new FileSnapshot(sandbox.root()), ".").arguments();
    }

    public static Object wrapper(TextFile file) {
        return MinimumMavenVersion.inWrapper(file);
    }

    public static Object gradle(TextFile file) {
        return GradleScript.repositories(file).stream()
                .map(declared -> declared.repository().url() + declared.groups())
                .toList();
    }

    public static Optional<Requirement> range(String text) {
        return MavenVersionRange.parse(text).map(Requirement.class::cast);
    }
}
