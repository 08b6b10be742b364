package dev.versionx.ecosystem.npm;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;

/** Finds a package manager, and keeps it from fetching another version of itself. */
final class Program {
    private Program() {}

    static Command require(Context context, String name) {
        return withoutDownloads(Command.require(context, name, howToGet(name, name)));
    }

    static String howToGet(String name, String wanted) {
        return name.equals("npm") && wanted.equals(name)
                ? "Install Node.js, which comes with npm."
                : "Install it with: npm install --global " + wanted;
    }

    static Command withoutDownloads(Command command) {
        return command.env("COREPACK_ENABLE_NETWORK", "0")
                .env("COREPACK_ENABLE_AUTO_PIN", "0")
                .env("COREPACK_ENV_FILE", "0")
                .env("npm_config_update_notifier", "false")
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
        return Command.find(context, name)
                .map(command -> withoutDownloads(command)
                        .in(context.cwd().getRoot())
                        .with("config", "get", setting)
                        .run())
                .filter(Command.Result::succeeded)
                .map(result -> result.stdout().strip())
                .filter(value -> value.startsWith("/") || value.startsWith("http"));
    }

    /** The registry that a package manager uses when no setting names one. npm's stands in where it does not say. */
    static String defaultRegistry(Context context, String name, String setting) {
        return ask(context, name, setting)
                .or(() -> name.equals("npm") ? Optional.empty() : ask(context, "npm", "registry"))
                .orElseThrow(() -> new VersionxException(
                        ErrorCode.TOOL_FAILED,
                        "No setting names a registry, and " + name
                                + (Command.find(context, name).isEmpty()
                                        ? " is not on PATH"
                                        : " does not say which it uses"),
                        howToGet(name, name) + (name.equals("npm") ? "" : ". Or set registry in ~/.npmrc.")));
    }
}
