package dev.versionx.ecosystem.maven;

import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.text.TextFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An installed Maven, for its global settings, its version, and the repositories that it has built in. */
record MavenHome(Path directory, Path modelBuilder) {
    static final String HOW_TO_GET =
            "Install Maven with your system's package manager or run ./mvnw once, or name a mirror in ~/.m2/settings.xml.";

    static Optional<MavenHome> find(Context context, Optional<Path> userHome) {
        Optional<Command> mvn = Command.find(context, "mvn");
        return mvn.stream()
                .flatMap(program -> BuildToolJars.around(program).stream())
                .flatMap(directory -> at(directory).stream())
                .findFirst()
                .or(() -> context.variable("MAVEN_HOME")
                        .or(() -> context.variable("M2_HOME"))
                        .flatMap(path -> at(context.directories().resolve(path))))
                .or(() -> mvn.flatMap(MavenHome::reportedBy))
                .or(() -> userHome.stream()
                        .flatMap(home -> BuildToolJars.distributions(home.resolve(".m2/wrapper/dists")).stream())
                        .flatMap(directory -> at(directory).stream())
                        .findFirst());
    }

    /** For an mvn that is a shim. It runs away from the workspace, whose .mvn could make it run code. */
    private static Optional<MavenHome> reportedBy(Command mvn) {
        Command.Result result = mvn.with("--batch-mode", "--version")
                .in(mvn.program().getRoot())
                .unset("MAVEN_BASEDIR")
                .timeout(Duration.ofMinutes(1))
                .run();
        Matcher line = Pattern.compile("Maven home: (/.*)").matcher(result.stdout());
        return line.find() ? at(Path.of(line.group(1).strip())) : Optional.empty();
    }

    private static Optional<MavenHome> at(Path directory) {
        return BuildToolJars.in(directory.resolve("lib"), "maven-model-builder").stream()
                .findFirst()
                .map(jar -> new MavenHome(directory, jar));
    }

    Optional<XmlElement> superPom() {
        return text("org/apache/maven/model/pom-4.0.0.xml")
                .map(text -> XmlElement.parse(TextFile.of("Maven's super POM", text), "project"));
    }

    Optional<MavenVersion> version() {
        return text("META-INF/maven/org.apache.maven/maven-model-builder/pom.properties").stream()
                .flatMap(String::lines)
                .filter(line -> line.startsWith("version="))
                .flatMap(line -> MavenVersion.parse(line.substring("version=".length())).stream())
                .findFirst();
    }

    private Optional<String> text(String entry) {
        return BuildToolJars.read(modelBuilder, entry).map(bytes -> new String(bytes, StandardCharsets.UTF_8));
    }
}
