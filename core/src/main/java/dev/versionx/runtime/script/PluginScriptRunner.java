package dev.versionx.runtime.script;

import dev.versionx.config.Config;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.host.PrivateFiles;
import dev.versionx.runtime.Install;
import dev.versionx.runtime.ToolNames;
import dev.versionx.text.UntrustedText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs one asdf plugin's scripts, with the variables that asdf and rtx give them. */
public final class PluginScriptRunner {
    private static final int SHOWN_LINES = 20;

    /** Scripts call these although the contract forbids it. Shims follow an apply, so reshim has nothing to do. */
    private static final String STAND_IN = """
            #!/bin/sh
            [ "$1" = reshim ] && exit 0
            [ "$1" = where ] && [ -n "$3" ] && [ -d "$ASDF_DATA_DIR/installs/$2/$3" ] && echo "$ASDF_DATA_DIR/installs/$2/$3" && exit 0
            [ -n "$VERSIONX_IN_PLUGIN" ] && echo "${0##*/} $1 is not available here" >&2 && exit 1
            VERSIONX_IN_PLUGIN=1 exec versionx "$@"
            """;

    private final Path directory;

    public PluginScriptRunner(Path directory) {
        this.directory = directory;
    }

    Path directory() {
        return directory;
    }

    String name() {
        return String.valueOf(directory.getFileName());
    }

    Path path(String script) {
        return directory.resolve("bin").resolve(script);
    }

    boolean has(String script) {
        return Files.isRegularFile(path(script));
    }

    /** Runs a script if the plugin has it. Each variable is given without its prefix, as in PLUGIN_PREV_REF. */
    public void hook(Context context, String script, Map<String, String> variables) {
        if (has(script)) {
            output(script, command(context, path(script), variables));
        }
    }

    /** Runs the {@code lib/commands} script that the most of these words name, and gives it the others. */
    public Command.Result extension(Context context, List<String> words) {
        for (int used = words.size(); used >= 0; used--) {
            String stem = Stream.concat(Stream.of("command"), words.stream().limit(used))
                    .collect(Collectors.joining("-"));
            Optional<Path> file = Stream.of(stem + ".bash", stem)
                    .filter(ToolNames::isSafe)
                    .map(directory.resolve("lib/commands")::resolve)
                    .filter(Files::isRegularFile)
                    .findFirst();
            if (file.isPresent()) {
                return command(
                                context,
                                file.get(),
                                Map.of("CMD_FILE", file.get().toString()))
                        .verbatim(words.subList(used, words.size()))
                        .in(context.cwd())
                        .run();
            }
        }
        throw new VersionxException(
                ErrorCode.NOT_FOUND,
                "The plugin " + name() + " has no command " + UntrustedText.quote(String.join(" ", words)),
                "Its commands are the files in " + directory.resolve("lib/commands") + ".");
    }

    /** It runs in the plugin's directory, so that it meets no project's files by accident. */
    Command command(Context context, Path script, Map<String, String> variables) {
        return prepare(
                context,
                Files.isExecutable(script)
                        ? Command.at(context, script)
                        : bash(context).operands(script.toString()),
                variables);
    }

    static Command bash(Context context) {
        return Command.require(
                context, "bash", "asdf's plugins need bash. Install it with the system's package manager.");
    }

    Command prepare(Context context, Command command, Map<String, String> variables) {
        Path data = context.directories().data();
        Map<String, String> all = new HashMap<>(variables);
        all.putAll(Map.of(
                "PLUGIN_PATH",
                directory.toString(),
                "PLUGIN_NAME",
                name(),
                "DATA_DIR",
                data.toString(),
                "CONCURRENCY",
                context.variable("ASDF_CONCURRENCY")
                        .filter(count -> count.matches("\\d+"))
                        .orElse(String.valueOf(context.jobs()))));
        all.forEach((name, value) -> {
            if (value.indexOf('\0') >= 0) {
                throw new VersionxException(
                        ErrorCode.CONFIG_INVALID,
                        "RTX_" + name + " of " + name() + " would hold a NUL character",
                        "Correct the pin's options.");
            }
            Stream.of("ASDF_", "RTX_", "MISE_").forEach(prefix -> command.env(prefix + name, value));
        });
        Path standIns = data.resolve("plugin-bin/.stand-ins");
        Stream.of("asdf", "rtx").forEach(program -> writeProgram(standIns.resolve(program), STAND_IN));
        // A shim would ask this plugin for its environment, and so call the script again.
        Stream<String> path = Command.searchPath(context).stream()
                .filter(entry -> !Path.of(entry).equals(data.resolve("shims")));
        // A git hook that runs us has these set for its own repository.
        return command.unset("GIT_DIR")
                .unset("GIT_WORK_TREE")
                .unset("GIT_INDEX_FILE")
                .env("PATH", Stream.concat(Stream.of(standIns.toString()), path).collect(Collectors.joining(":")))
                .in(directory);
    }

    /** The variables of one version, without their prefixes. */
    static Map<String, String> variables(Context context, Install install) {
        String version = install.version();
        String type = version.startsWith("path:") ? "path" : version.startsWith("ref-") ? "ref" : "version";
        Map<String, String> variables = new TreeMap<>();
        install.options().forEach((name, value) -> variables.put("TOOL_OPTS__" + ToolNames.inVariable(name), value));
        variables.put("INSTALL_TYPE", type);
        variables.put("INSTALL_PATH", install.directory().toString());
        variables.put(
                "INSTALL_VERSION",
                switch (type) {
                    case "path" -> version.substring("path:".length());
                    case "ref" -> install.options().getOrDefault("ref", version.substring("ref-".length()));
                    default -> version;
                });
        Stream.iterate(context.cwd(), Objects::nonNull, Path::getParent)
                .filter(above -> Stream.of(Config.FILE, ".rtx.toml", "mise.toml", ".mise.toml", ".tool-versions")
                        .anyMatch(file -> Files.exists(above.resolve(file))))
                .findFirst()
                .ifPresent(root -> variables.put("PROJECT_ROOT", root.toString()));
        return variables;
    }

    /** What the script prints. A failure shows its last lines, where the cause of a failed build stands. */
    String output(String script, Command command) {
        Command.Result result = command.run();
        if (result.succeeded()) {
            return result.stdout();
        }
        String said = Stream.of(result.stdout(), result.stderr())
                .map(text -> text.lines().filter(line -> !line.isBlank()).toList())
                .flatMap(lines -> lines.stream().skip(Math.max(0, lines.size() - SHOWN_LINES / 2)))
                .map(line -> UntrustedText.line(line, 190))
                .collect(Collectors.joining("\n"));
        throw new VersionxException(
                ErrorCode.TOOL_FAILED,
                "bin/" + script + " of the plugin " + name() + " ended with status " + result.status()
                        + (said.isEmpty() ? "" : ":\n" + UntrustedText.block(said)),
                (has("help.deps") ? "See what it needs with: versionx plugins help " + name() + ". " : "")
                        + "If the fault is the plugin's, try: versionx plugins update " + name());
    }

    static void writeProgram(Path file, String text) {
        if (!Files.isExecutable(file)
                || FileSnapshot.load(file, file.toString())
                        .filter(old -> old.text().equals(text))
                        .isEmpty()) {
            try {
                Path staged = Files.createTempFile(
                        PrivateFiles.createDirectory(Objects.requireNonNull(file.getParent())), ".", ".tmp");
                Files.setPosixFilePermissions(
                        Files.writeString(staged, text), PosixFilePermissions.fromString("rwx------"));
                Files.move(staged, file, StandardCopyOption.ATOMIC_MOVE);
            } catch (IOException e) {
                throw VersionxException.io("write " + file, e);
            }
        }
    }
}
