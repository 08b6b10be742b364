package dev.versionx.runtime.script;

import dev.versionx.config.SettingKey;
import dev.versionx.config.UserSettings;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.files.ScratchCopy;
import dev.versionx.host.Context;
import dev.versionx.host.PrivateFiles;
import dev.versionx.runtime.Build;
import dev.versionx.runtime.Install;
import dev.versionx.runtime.Offer;
import dev.versionx.runtime.Platform;
import dev.versionx.runtime.RuntimeInstaller;
import dev.versionx.runtime.RuntimeVersions;
import dev.versionx.runtime.Source;
import dev.versionx.runtime.ToolNames;
import dev.versionx.toml.TomlNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An asdf plugin, with rtx's additions to the contract. */
public final class AsdfPluginInstaller implements RuntimeInstaller {
    /** A directory is an asdf plugin if it has these. */
    public static final List<String> REQUIRED = List.of("bin/list-all", "bin/install");

    private static final Duration LONGEST_BUILD = Duration.ofHours(6);

    private final String tool;
    private final PluginScriptRunner scripts;
    private final ScriptOutputCache answers;

    public AsdfPluginInstaller(String tool, Path directory) {
        this.tool = tool;
        this.scripts = new PluginScriptRunner(directory);
        this.answers = new ScriptOutputCache(directory);
    }

    /** The files of a plugin that decide what is active in a directory. */
    public static Stream<Path> sourcesOfEnvironment(Path directory) {
        return Stream.of(
                        "bin/exec-env",
                        "bin/exec-path",
                        "bin/list-aliases",
                        "bin/list-bin-paths",
                        "bin/list-legacy-filenames",
                        "bin/parse-legacy-file",
                        "rtx.plugin.toml")
                .map(directory::resolve)
                .filter(Files::exists);
    }

    @Override
    public String id() {
        return tool;
    }

    @Override
    public Level level() {
        return Level.SCRIPT;
    }

    @Override
    public Set<Platform> platforms() {
        return Stream.of(Platform.values())
                .filter(platform -> !platform.isWindows())
                .collect(Collectors.toSet());
    }

    @Override
    public List<String> requires() {
        return List.of("bash");
    }

    /** Some plugins' versions do start with a v. */
    @Override
    public String spell(String version) {
        return version;
    }

    @Override
    public boolean installsInPlace() {
        return true;
    }

    @Override
    public Map<String, String> aliases(Context context) {
        Map<String, String> aliases = new TreeMap<>();
        fixed(context, "list-aliases", Map.of())
                .lines()
                .map(AsdfPluginInstaller::words)
                .filter(line -> line.size() == 2
                        && RuntimeVersions.isRequest(line.get(1))
                        && !line.get(1).startsWith("path:"))
                .forEach(line -> aliases.put(line.get(0), line.get(1)));
        return aliases;
    }

    /** In the script's own order, which the contract makes the order of age. */
    @Override
    public List<Offer> available(Source source) {
        return listed(source.context(), ScriptOutputCache.DAY);
    }

    private List<Offer> listed(Context context, Duration life) {
        return words(remote(context, life, "list-all")).stream()
                .filter(ToolNames::isSafe)
                .distinct()
                .map(Offer::of)
                .toList();
    }

    @Override
    public Optional<String> resolve(Source source, String wanted) {
        if (wanted.matches("latest(:[^!]*)?") && scripts.has("latest-stable")) {
            String query = wanted.replaceFirst("latest:?", "");
            try {
                // Many scripts ignore the query.
                Optional<String> stable =
                        words(remote(source.context(), ScriptOutputCache.DAY, "latest-stable", query)).stream()
                                .reduce((earlier, later) -> later)
                                .filter(version ->
                                        ToolNames.isSafe(version) && RuntimeVersions.hasPrefix(version, query));
                if (stable.isPresent()) {
                    return stable;
                }
            } catch (VersionxException e) {
                // A script that a rate limit stops should not hide what list-all knows.
                source.context().progress().report(e.getMessage());
            }
        }
        return RuntimeInstaller.super.resolve(source, wanted).or(() -> {
            List<Offer> fresh = listed(source.context(), Duration.ZERO);
            return RuntimeVersions.pick(this, wanted, fresh, fresh);
        });
    }

    /** Many plugins list only the first page of releases, so a version older than the whole list may still exist. */
    @Override
    public Optional<Build> locate(Source source, String version) {
        Predicate<List<Offer>> allows = offers -> offers.stream()
                        .anyMatch(offer -> offer.version().equals(version))
                || offers.stream().allMatch(offer -> RuntimeVersions.ORDER.compare(version, offer.version()) < 0);
        try {
            return Optional.of(Build.UNVERIFIED)
                    .filter(unused -> version.startsWith("ref-")
                            || allows.test(source.offers())
                            || allows.test(listed(source.context(), Duration.ZERO))
                            || resolve(source, "latest").equals(Optional.of(version)));
        } catch (VersionxException e) {
            if (e.code() != ErrorCode.TOOL_FAILED) {
                throw e;
            }
            // An exact version needs no list under asdf, so a rate limit on the list must not stop it here.
            source.context().progress().report(e.getMessage());
            return Optional.of(Build.UNVERIFIED);
        }
    }

    @Override
    public void install(Source source, Install install, Build build) {
        Context context = source.context();
        requireOnline(context, "install " + install);
        Map<String, String> variables = PluginScriptRunner.variables(context, install);
        Path downloads =
                context.directories().data().resolve("downloads").resolve(tool).resolve(install.version());
        variables.put("DOWNLOAD_PATH", downloads.toString());
        try {
            clear(downloads);
            Files.createDirectories(downloads);
            try (ScratchCopy scratch = ScratchCopy.create(context, downloads)) {
                for (String script : scripts.has("download") ? List.of("download", "install") : List.of("install")) {
                    context.progress().report("Running bin/" + script + " for " + install);
                    scripts.output(
                            script,
                            scripts.command(context, scripts.path(script), variables)
                                    .in(scratch.aside("."))
                                    .timeout(LONGEST_BUILD));
                }
            } finally {
                if (!UserSettings.of(context).isOn(SettingKey.ALWAYS_KEEP_DOWNLOAD)) {
                    clear(downloads);
                }
            }
        } catch (IOException e) {
            throw VersionxException.io("use " + downloads, e);
        }
    }

    private static void clear(Path tree) throws IOException {
        if (Files.exists(tree)) {
            PrivateFiles.deleteTree(tree);
        }
    }

    /** The contract does not say how to run the tool. */
    @Override
    public void verify(Context context, Install install) {
        String[] entries = install.directory().toFile().list();
        if (entries == null || entries.length == 0) {
            throw new VersionxException(
                    ErrorCode.TOOL_FAILED,
                    "bin/install of the plugin " + scripts.name() + " succeeded, and installed nothing for " + install,
                    "Check that the version exists for this platform: versionx ls-remote " + tool);
        }
    }

    @Override
    public void uninstall(Context context, Install install) {
        scripts.hook(context, "uninstall", PluginScriptRunner.variables(context, install));
    }

    /** The plugin's own shims, then what exec-path redirects, then what exec-env and list-bin-paths name. */
    @Override
    public List<Path> binPaths(Context context, Install install) {
        Map<String, String> variables = PluginScriptRunner.variables(context, install);
        List<String> listed = words(fixed(context, "list-bin-paths", variables));
        List<Path> own = (listed.isEmpty() ? List.of("bin") : listed)
                .stream()
                        .map(path -> install.directory().resolve(path).normalize())
                        .toList();
        Stream<Path> exported = Stream.of(ExecEnv.of(context, scripts, answers, install)
                        .getOrDefault("PATH", "")
                        .split(":", -1))
                .filter(entry -> !entry.isEmpty())
                .map(Path::of);
        return Stream.of(
                        Stream.of(scripts.directory().resolve("shims")).filter(Files::isDirectory),
                        redirects(context, install, own, variables).stream(),
                        exported,
                        own.stream())
                .flatMap(paths -> paths)
                .distinct()
                .toList();
    }

    /** asdf asks exec-path on each run. A directory of small scripts lets PATH give the same answers. */
    private Optional<Path> redirects(Context context, Install install, List<Path> own, Map<String, String> variables) {
        if (!scripts.has("exec-path")) {
            return Optional.empty();
        }
        Path top = install.directory();
        Path directory = context.directories()
                .data()
                .resolve("plugin-bin")
                .resolve(scripts.name())
                .resolve(answers.key(List.of(top, own)));
        own.stream()
                .flatMap(path -> Stream.ofNullable(path.toFile().list())
                        .flatMap(Stream::of)
                        .map(path::resolve))
                .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
                .forEach(program -> {
                    String name = String.valueOf(program.getFileName());
                    String path = fixed(
                                    context,
                                    "exec-path",
                                    variables,
                                    top.toString(),
                                    name,
                                    top.relativize(program).toString())
                            .strip();
                    if (!path.isEmpty() && !top.resolve(path).normalize().equals(program)) {
                        PluginScriptRunner.writeProgram(
                                directory.resolve(name),
                                "#!/bin/sh\nexec '"
                                        + top.resolve(path).toString().replace("'", "'\\''") + "' \"$@\"\n");
                    }
                });
        return Optional.of(directory).filter(Files::isDirectory);
    }

    @Override
    public Map<String, String> env(Context context, Install install) {
        Map<String, String> env = new TreeMap<>(ExecEnv.of(context, scripts, answers, install));
        env.remove("PATH");
        return env;
    }

    @Override
    public List<String> versionFiles(Context context) {
        return words(fixed(context, "list-legacy-filenames", Map.of())).stream()
                .filter(name -> name.matches("[\\w.-]*\\w"))
                .toList();
    }

    @Override
    public Optional<List<String>> readVersionFile(Context context, Path file) {
        String script = "parse-legacy-file";
        return FileSnapshot.load(file, file.toString())
                .filter(unused -> scripts.has(script))
                .map(text -> words(answers.get(
                        context, List.of(script, file, text.digest()), ScriptOutputCache.FOREVER, () -> {
                            try {
                                return ask(context, script, Map.of(), file.toString());
                            } catch (VersionxException e) {
                                throw new VersionxException(
                                        ErrorCode.CONFIG_INVALID,
                                        file + " cannot be read: " + e.getMessage(),
                                        "Correct it, or pin " + tool + " in a .tool-versions beside it.",
                                        e);
                            }
                        })));
    }

    /** What the four help scripts print, under headings. */
    public String help(Context context) {
        return Stream.of("overview", "deps", "config", "links")
                .filter(topic -> scripts.has("help." + topic))
                .map(topic -> (topic.equals("overview") ? "" : topic + ":\n")
                        + ask(context, "help." + topic, Map.of()).strip() + "\n")
                .collect(Collectors.joining("\n"));
    }

    /** An answer that only the plugin decides. rtx.plugin.toml may give it in place of the script. */
    private String fixed(Context context, String script, Map<String, String> variables, String... arguments) {
        Path manifest = scripts.directory().resolve("rtx.plugin.toml");
        return FileSnapshot.load(manifest, manifest.toString())
                .flatMap(file -> TomlNode.parse(file).at(script, "data").string())
                .orElseGet(() -> !scripts.has(script)
                        ? ""
                        : answers.get(
                                context,
                                List.of(script, variables, List.of(arguments)),
                                ScriptOutputCache.FOREVER,
                                () -> ask(context, script, variables, arguments)));
    }

    private String remote(Context context, Duration life, String script, String... arguments) {
        return answers.get(context, List.of(script, List.of(arguments)), life, () -> {
            requireOnline(context, "list the versions of " + tool);
            String answer = ask(context, script, Map.of(), arguments);
            // Most scripts are pipelines, which succeed when their download fails. That must not be kept for a day.
            if (answer.isBlank() || answer.stripLeading().startsWith("<")) {
                throw new VersionxException(
                        ErrorCode.TOOL_FAILED,
                        "bin/" + script + " of the plugin " + scripts.name() + " printed "
                                + (answer.isBlank() ? "no version" : "an HTML page"),
                        "Check the network and GITHUB_API_TOKEN, or run it yourself: " + scripts.path(script));
            }
            return answer;
        });
    }

    private String ask(Context context, String script, Map<String, String> variables, String... arguments) {
        return scripts.output(
                script,
                scripts.command(context, scripts.path(script), variables).operands(arguments));
    }

    private static void requireOnline(Context context, String what) {
        if (context.offline()) {
            throw new VersionxException(
                    ErrorCode.NETWORK, "A plugin's script needs the network to " + what, "Run it without --offline.");
        }
    }

    private static List<String> words(String text) {
        return Stream.of(text.split("\\s+", -1)).filter(word -> !word.isEmpty()).toList();
    }
}
