package dev.versionx.ecosystem.go;

import dev.versionx.ecosystem.Resolution;
import dev.versionx.error.VersionxException;
import dev.versionx.files.ScratchCopy;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.host.PrivateFiles;
import dev.versionx.http.Http;
import dev.versionx.json.Json;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;

/** Starts the real go, with the user's own proxies, credentials and checksum database. It never switches toolchains. */
final class GoCommand {
    private static final String HOW_TO_GET =
            "Install Go from https://go.dev/dl, or with your system's package manager.";

    private final Path home;
    private final Map<String, String> env = new HashMap<>(
            Map.of("GOTOOLCHAIN", "local", "GO111MODULE", "on", "GOWORK", "off", "GOFLAGS", "-buildvcs=false"));
    private final String proxies;

    GoCommand(Context context) {
        home = emptyModule(context);
        // The user's flags are read from go, which merges the environment with its own settings file.
        Command reading = Command.require(context, "go", HOW_TO_GET)
                .in(home)
                .env("GOTOOLCHAIN", "local")
                .env("GOWORK", "off");
        Command.Result result =
                reading.with("env", "-json", "GOPROXY", "GOFLAGS", "GOMODCACHE").run();
        if (!result.succeeded()) {
            throw result.failure("go env failed", "Fix what it reports.");
        }
        JsonNode settings = Json.parse(result.stdout());
        // Others, such as -mod and -modfile, would change which files go reads and writes.
        if (settings.path("GOFLAGS").asString("").matches("(.*\\s)?--?modcacherw(=true)?(\\s.*)?")) {
            env.merge("GOFLAGS", " -modcacherw", String::concat);
        }
        if (context.offline()) {
            Path downloads = Path.of(settings.path("GOMODCACHE").asString(""), "cache", "download");
            env.putAll(Map.of("GOPROXY", downloads.toUri().toString(), "GONOPROXY", "none", "GOSUMDB", "off"));
        }
        proxies = env.getOrDefault("GOPROXY", settings.path("GOPROXY").asString(""));
    }

    /** Where go answers without regard to a go.mod that happens to lie above. */
    private static Path emptyModule(Context context) {
        Path directory = context.directories().cache().resolve("go");
        try {
            if (Files.notExists(directory.resolve(GoModFile.MODULE))) {
                PrivateFiles.replace(
                        directory.resolve(GoModFile.MODULE),
                        "module lookup\n\ngo 1.18\n".getBytes(StandardCharsets.UTF_8));
            }
            return directory;
        } catch (IOException e) {
            throw VersionxException.io("write in " + directory, e);
        }
    }

    /** Outside any project, until it is given a directory. */
    Command command(Context context) {
        Command go = Command.require(context, "go", HOW_TO_GET).in(home);
        env.forEach(go::env);
        return go;
    }

    /** go says nothing while it waits, and may have to clone, so the limit is on the whole look-up. */
    Command lookup(Context context) {
        return command(context).timeout(Http.patience(context).multipliedBy(8));
    }

    /** For a module that may well not exist: where the proxies lack it, its repository is not tried. */
    Command withoutFallback(Context context) {
        return lookup(context).env("GOPROXY", proxies.replaceFirst("[,|]\\s*direct\\b.*", ""));
    }

    /** The hosts of GOPROXY. {@code direct} is among them where go may turn to a module's own host. */
    Set<String> hosts() {
        return Arrays.stream(proxies.split("[,|]", -1))
                .map(proxy ->
                        proxy.strip().replaceFirst("^\\w+://([^/]*@)?", "").replaceFirst("/.*", ""))
                .filter(host -> !host.isEmpty() && !host.equals("off"))
                .collect(Collectors.toSet());
    }

    /** The error for a run in a scratch copy, in go's own words. */
    static VersionxException failure(String command, Command.Result result, ScratchCopy scratch) {
        String said = result.stderr().replaceAll("(?m)^go: (downloading|finding module for) .*\n", "");
        VersionxException failure =
                Resolution.failure(command, new Command.Result(result.status(), result.stdout(), said), scratch);
        return said.contains("GOTOOLCHAIN=local")
                ? new VersionxException(
                        failure.code(),
                        failure.getMessage(),
                        "Versionx lets go download no toolchain. Put a newer go on PATH.")
                : failure;
    }
}
