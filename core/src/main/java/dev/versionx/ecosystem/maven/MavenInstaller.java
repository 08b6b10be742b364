package dev.versionx.ecosystem.maven;

import dev.versionx.ecosystem.DependencyInstaller;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.text.UntrustedText;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;

/** Has Maven fetch a reactor's dependencies and plugins into the user's local repository. */
record MavenInstaller(Path directory) implements DependencyInstaller {
    /** The version that Maven 3.8 would choose looks for the reactor's own modules in the repositories. */
    static final String PLUGIN = "org.apache.maven.plugins:maven-dependency-plugin:3.11.0";

    /** Any run of Maven loads the project's extensions and plugins. */
    @Override
    public boolean runsScripts() {
        return true;
    }

    @Override
    public boolean isInPlace() {
        return true;
    }

    @Override
    public void install(Context context, boolean scripts) {
        if (!scripts) {
            context.progress()
                    .report(
                            "Maven was not run, since it cannot run without the project's plugins. The next build fetches what it needs.");
            return;
        }
        Command.Result result = program(context, directory)
                .in(directory)
                .with("--batch-mode", "--quiet")
                .withIf(context.offline(), "--offline")
                .with(PLUGIN + ":go-offline")
                .timeout(Duration.ofMinutes(30))
                .run();
        if (!result.succeeded()) {
            throw new VersionxException(
                    ErrorCode.TOOL_FAILED,
                    "mvn dependency:go-offline failed:\n"
                            + UntrustedText.block(result.stdout() + "\n" + result.stderr()),
                    "Fix what it reports, and run versionx sync again.");
        }
    }

    static Command program(Context context, Path directory) {
        return Command.find(context, "mvn").isEmpty() && Files.isRegularFile(directory.resolve("mvnw"))
                ? Command.require(context, "sh", "Put a POSIX shell on PATH.").with("./mvnw")
                : Command.require(context, "mvn", "Install Maven with your system's package manager.");
    }
}
