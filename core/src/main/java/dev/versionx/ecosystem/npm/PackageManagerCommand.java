package dev.versionx.ecosystem.npm;

import com.google.errorprone.annotations.CompileTimeConstant;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.host.PrivateFiles;
import dev.versionx.version.SemVer;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** Starts a package manager, and keeps it from fetching another version of itself. */
final class PackageManagerCommand {
    private PackageManagerCommand() {}

    static Command require(Context context, String name, String howToGet) {
        return withoutDownloads(Command.require(context, name, howToGet));
    }

    /** Names the version that the project declares, where it declares one. */
    static String howToGet(NpmProjectRoot root, String npmPackage) {
        return "Install it with: npm install --global " + npmPackage
                + root.declaredVersion().map(version -> "@" + version).orElse("");
    }

    static Optional<SemVer> versionOf(Command program) {
        return versionIn(program.with("--version").run());
    }

    static Optional<SemVer> versionIn(Command.Result result) {
        return result.stdout()
                .lines()
                .flatMap(line -> SemVer.parseLoose(line.strip()).stream())
                .findFirst()
                .filter(version -> result.succeeded());
    }

    /** The version whose defaults hold for a project, found without the repository's settings. */
    static Optional<SemVer> expectedVersion(Context context, NpmProjectRoot root, String name) {
        return root.declaredVersion()
                .or(() -> output(context, name, List.of(), "--version").flatMap(SemVer::parseLoose));
    }

    /**
     * Lets a package manager that runs on Node start git and nothing else. Several of them build a git dependency in
     * order to read it, whatever they were told about scripts.
     */
    static Command guarded(Context context, Command command, String git) {
        Path guard = inCache(context, "guard.cjs");
        try (InputStream source =
                Objects.requireNonNull(PackageManagerCommand.class.getResourceAsStream("guard.cjs"))) {

            PrivateFiles.replace(guard, source.readAllBytes());
        } catch (IOException e) {
            throw VersionxException.io("write " + guard, e);
        }
        String option = " --require \"" + guard.toString().replaceAll("[\\\\\"]", "\\\\$0") + '"';
        return command.env("NODE_OPTIONS", context.variable("NODE_OPTIONS").orElse("") + option)
                .env("VERSIONX_GIT", git);
    }

    /** A place in our cache directory, which is made if need be. */
    static Path inCache(Context context, String name) {
        try {
            return PrivateFiles.createDirectory(context.directories().cache()).resolve(name);
        } catch (IOException e) {
            throw VersionxException.io("make " + context.directories().cache(), e);
        }
    }

    static Command withoutDownloads(Command command) {
        return command.env("COREPACK_ENABLE_NETWORK", "0")
                .env("COREPACK_ENABLE_AUTO_PIN", "0")
                .env("COREPACK_ENV_FILE", "0")
                .env("npm_config_update_notifier", "false")
                .env("pnpm_config_update_notifier", "false")
                .env("npm_config_manage_package_manager_versions", "false")
                .env("pnpm_config_pm_on_fail", "ignore")
                .env("NO_COLOR", "1");
    }

    static Optional<Path> realPath(Context context, String name) {
        return Command.find(context, name).map(command -> {
            try {
                return command.program().toRealPath();
            } catch (IOException e) {
                throw VersionxException.io("follow " + command.program(), e);
            }
        });
    }

    /** A program's value for a setting, asked away from the project so that none of the repository's settings count. */
    static Optional<String> ask(Context context, String name, String setting) {
        return output(context, name, List.of(setting), "config", "get")
                .filter(value -> value.startsWith("/") || value.startsWith("http"));
    }

    private static Optional<String> output(
            Context context, String name, List<String> operands, @CompileTimeConstant String... words) {
        return Command.find(context, name)
                .map(command -> withoutDownloads(command)
                        .in(context.cwd().getRoot())
                        .with(words)
                        .operands(operands)
                        .run())
                .filter(Command.Result::succeeded)
                .map(result -> result.stdout().strip());
    }

    /** The registry in use when no setting names one, as the first of these programs that is there gives it. */
    static String defaultRegistry(Context context, String... names) {
        return Arrays.stream(names)
                .flatMap(name -> ask(context, name, "registry").stream())
                .findFirst()
                .orElseThrow(
                        () -> new VersionxException(
                                ErrorCode.TOOL_FAILED,
                                "No setting names a registry, and no " + String.join(" or ", names)
                                        + " on PATH says which it uses",
                                "Install Node.js, which comes with npm, or name a registry in the package manager's settings."));
    }
}
