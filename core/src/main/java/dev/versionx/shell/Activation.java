package dev.versionx.shell;

import dev.versionx.config.ConfigFileNames;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.host.LauncherLocation;
import dev.versionx.runtime.pin.Active;
import dev.versionx.text.UntrustedText;
import dev.versionx.workspace.WorkspaceRootFinder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Activates a directory's tools and variables for a prompt, command or shim. Caches them for the native program. */
public final class Activation {
    private final Context context;
    private final ShellSession session;
    private final DirectoryEnvironment resolution;

    /** What a prompt evaluates, and what it shows. */
    public record Step(String statements, String news) {}

    /** Each of {@code tools}, as in {@code node@22}, takes the place of the directory's own pin. */
    public Activation(Context caller, List<String> tools) {
        this(caller, tools, LauncherLocation.find());
    }

    Activation(Context caller, List<String> tools, Optional<LauncherLocation> launcher) {
        session = new ShellSession(caller.env());
        context = caller.withEnv(session.baseline()).withCwd(WorkspaceRootFinder.real(caller.cwd()));
        // A plugin or a template that met a shim would only come back here.
        Map<String, String> env = new HashMap<>(context.env());
        env.put(
                "PATH",
                Command.searchPath(context).stream()
                        .filter(entry -> !Path.of(entry).normalize().equals(Shims.folder(context)))
                        .collect(Collectors.joining(":")));
        resolution = new DirectoryEnvironment(context.withEnv(env), tools);
        launcher.ifPresent(installed -> {
            new Shims(context, installed).add(resolution.active.stream().flatMap(tool -> tool.binPaths().stream()));
            if (resolution.sources.stream()
                    .anyMatch(source -> source.directory().equals(Shims.standIns(context)))) {
                new Shims(context, installed).addStandIn();
            }
            if (installed.isNative()) {
                keep(new ShimCacheWriter(context, installed.library()), tools);
            }
        });
    }

    /** The entry goes to the nearest directory that has a file of ours, if the answer is the same there, so that it serves all below. */
    private void keep(ShimCacheWriter cache, List<String> tools) {
        Map<Path, String> prints = resolution.consulted.fingerprints();
        Set<String> names = new TreeSet<>();
        prints.keySet().stream()
                .filter(path -> context.cwd().equals(path.getParent()))
                .forEach(path -> names.add(String.valueOf(path.getFileName())));
        Path anchor = context.cwd();
        while (anchor.getParent() != null && names.stream().map(anchor::resolve).noneMatch(Files::exists)) {
            anchor = anchor.getParent();
        }
        boolean relative = resolution.active.stream()
                        .anyMatch(tool -> tool.pin().file() == null
                                && tool.pin().requested().startsWith("path:"))
                || !ConfigFileNames.user(context).equals(ConfigFileNames.user(context.withCwd(anchor.resolve("below"))))
                || !Shims.folder(context).equals(Shims.folder(context.withCwd(anchor.resolve("below"))));
        if (resolution.errors.isEmpty() && !relative) {
            DirectoryEnvironment above = anchor.equals(context.cwd())
                    ? resolution
                    : new DirectoryEnvironment(resolution.context.withCwd(anchor), tools);
            if (above.errors.isEmpty()) {
                cache.keep(above, tools, names);
                return;
            }
        }
        cache.keep(resolution, tools, List.of());
    }

    /** Nothing, where the shell already has what this directory gives. */
    public Step forPrompt(ShellDialect dialect, boolean status) {
        EnvDelta delta = resolution.delta();
        return session.holds(delta)
                ? new Step("", "")
                : new Step(
                        dialect.statements(session.changesTo(session.forPrompt(delta))), session.news(delta, status));
    }

    /** Whether no file is broken, and all are trusted. */
    public boolean isSound() {
        return resolution.errors.isEmpty();
    }

    /** The whole environment of a program that runs here. A file that is broken or not trusted is an error. */
    public Map<String, String> environment() {
        if (!resolution.errors.isEmpty()) {
            throw resolution.errors.get(0);
        }
        return session.forProgram(resolution.delta());
    }

    /** What {@code env} prints. With {@code record}, a later hook or shim can undo it. */
    public SortedMap<String, Optional<String>> exports(boolean record) {
        Map<String, String> env = environment();
        SortedMap<String, Optional<String>> exports = session.changesTo(env);
        exports.putAll(resolution.delta().variables());
        exports.put("PATH", Optional.ofNullable(env.get("PATH")));
        if (!record) {
            exports.remove(ShellSession.RECORD);
        }
        return exports;
    }

    /** Lines about what is broken, not trusted or not installed. */
    public String warnings() {
        return resolution.delta().warning();
    }

    /** The files whose change direnv should notice. */
    public List<Path> watched() {
        return resolution.consulted.paths().stream()
                .filter(path -> Files.exists(path) || context.cwd().equals(path.getParent()))
                .toList();
    }

    /** Makes the virtual environments that trusted pins ask for. Whether there was any to make. */
    public boolean makeVirtualenvs() {
        for (Path directory : resolution.absent) {
            context.progress().report("Making the virtualenv " + directory);
            Command.Result result = Command.at(context.withEnv(environment()), program("python"))
                    .with("-m", "venv")
                    .operands(directory.toString())
                    .run();
            if (!result.succeeded()) {
                throw new VersionxException(
                        ErrorCode.TOOL_FAILED,
                        "python -m venv " + directory + " failed: "
                                + UntrustedText.line(result.stderr() + result.stdout(), 400),
                        "Make it yourself, or remove the pin's virtualenv option.");
            }
        }
        return !resolution.absent.isEmpty();
    }

    /** What the shim of this name stands for: an active tool's program, or else the system's. Never another version, or another shim. */
    public Path program(String name) {
        Context active = context.withEnv(environment());
        for (DirectoryEnvironment.Source source : resolution.sources) {
            Active missing = source.missing();
            if (Shims.isProgram(source.directory().resolve(name))) {
                if (missing != null) {
                    throw missing.missing();
                }
                return source.directory().resolve(name);
            }
        }
        for (Active missing : resolution.missing()) {
            if (missing.pin().tool().equals(name)) {
                throw missing.missing();
            }
        }
        return Command.searchPath(active).stream()
                .map(Path::of)
                .filter(directory -> !directory.endsWith("shims"))
                .map(directory -> directory.resolve(name))
                .filter(file -> Shims.isProgram(file) && !Shims.isShim(file))
                .findFirst()
                .orElseThrow(() -> new VersionxException(
                        ErrorCode.NOT_FOUND,
                        "No runtime that is active in " + context.cwd() + " has a program " + UntrustedText.quote(name)
                                + ", and neither has PATH",
                        "See what is installed with versionx ls, and pin it with: versionx use TOOL@VERSION"));
    }
}
