package dev.versionx.shell;

import dev.versionx.config.Setting;
import dev.versionx.config.Settings;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.host.Launcher;
import dev.versionx.runtime.Platform;
import dev.versionx.runtime.Store;
import dev.versionx.runtime.catalog.Installers;
import dev.versionx.runtime.pin.Active;
import dev.versionx.runtime.pin.Pins;
import dev.versionx.state.State;
import dev.versionx.text.Untrusted;
import dev.versionx.text.Words;
import dev.versionx.workspace.Roots;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Looks an installation over. Each check stands alone, so a broken file is a finding and no failure. */
public final class Doctor {
    private final Context caller;
    private final Context context;
    private final Set<Diagnosis.Finding> problems = new LinkedHashSet<>();

    public Doctor(Context caller) {
        this.caller = caller;
        this.context = caller.withEnv(new Session(caller.env()).baseline());
    }

    public Diagnosis examine(String version) {
        Map<String, String> facts = new LinkedHashMap<>();
        facts.put("version", version);
        facts.put("system", System.getProperty("os.name") + " " + System.getProperty("os.version"));
        facts.put("java", Runtime.version() + " in " + System.getProperty("java.home"));
        facts.put("shell", Untrusted.line(caller.variable("SHELL").orElse("unknown"), 200));
        facts.put(
                "activated",
                caller.variable(Dialect.ACTIVE)
                        .map(name -> Untrusted.line(name, 20))
                        .orElse("no"));
        check(() -> facts.put("platform", Platform.of(context).id()));
        check(() -> {
            facts.put("data", context.directories().data().toString());
            facts.put("config", context.directories().config().toString());
            facts.put("cache", context.directories().cache().toString());
            checkInstallation(facts);
        });
        List<String> settings = new ArrayList<>();
        check(() -> {
            Settings here = Settings.of(context);
            Arrays.stream(Setting.values())
                    .filter(setting -> !here.text(setting).matches("|false"))
                    .forEach(setting -> settings.add(Untrusted.line(setting.key() + " = " + here.text(setting), 300)));
        });
        List<String> files = new ArrayList<>();
        List<String> plugins = new ArrayList<>();
        List<String> runtimes = new ArrayList<>();
        check(() -> plugins.addAll(new Installers(context).pluginNames()));
        check(() -> Pins.of(context).files().keySet().forEach(file -> files.add(file.toString())));
        check(() -> checkRuntimes(runtimes));
        check(this::checkInstalls);
        check(this::checkState);
        return new Diagnosis(
                facts,
                caller.env().keySet().stream()
                        .filter(name -> name.matches("(VERSIONX|RTX)_\\w+"))
                        .sorted()
                        .toList(),
                settings,
                files,
                plugins,
                runtimes,
                List.copyOf(problems));
    }

    private void check(Runnable work) {
        try {
            work.run();
        } catch (VersionxException e) {
            add(e);
        }
    }

    private void add(VersionxException error) {
        add(error.getMessage(), error.hint());
    }

    private void add(String message, @Nullable String hint) {
        problems.add(new Diagnosis.Finding(Untrusted.line(message, 600), hint));
    }

    private void checkInstallation(Map<String, String> facts) {
        boolean shimmed = Command.searchPath(caller).stream()
                .anyMatch(entry -> Path.of(entry).normalize().equals(Shims.folder(context)));
        facts.put("shims", Shims.folder(context) + (shimmed ? ", on PATH" : ", not on PATH"));
        if (!shimmed
                && caller.variable(Dialect.ACTIVE).isEmpty()
                && caller.origin().isUser()) {
            add(
                    "This shell is not activated, and the shims are not on PATH",
                    "Add to ~/.bashrc, or its like: eval \"$(versionx activate bash)\"");
        }
        Launcher.find().ifPresent(launcher -> {
            facts.put("program", launcher.program().toString());
            if (!launcher.isNative()) {
                add(
                        "This build had no C compiler, so each shim and each prompt starts Java",
                        "Install a C compiler, and build again.");
            }
        });
        Stream.of("__RTX_DIFF", "__MISE_DIFF")
                .filter(name -> caller.variable(name).isPresent())
                .forEach(name -> add(
                        "Another version manager is active in this shell, since " + name + " is set",
                        "Remove its activate line from the shell's rc file."));
    }

    private void checkRuntimes(List<String> runtimes) {
        Resolution resolution = new Resolution(context.withCwd(Roots.real(context.cwd())), List.of());
        resolution.errors.forEach(this::add);
        resolution.absent.forEach(
                directory -> add("There is no virtualenv at " + directory, "This makes it: versionx exec -- true"));
        Installers installers = new Installers(context);
        for (Active tool : resolution.active) {
            String name = tool.pin().tool();
            runtimes.add(Untrusted.line(
                    tool.pin() + ": " + (tool.isMissing() ? "missing" : tool.version()) + ", from "
                            + tool.pin().source(),
                    400));
            Optional<Path> found =
                    Command.find(caller, name).map(Command::program).filter(program -> !Shims.isShim(program));
            if (resolution.missing().contains(tool)) {
                add(
                        installers.find(name).isPresent()
                                ? tool.missing()
                                : new VersionxException(
                                        ErrorCode.NOT_FOUND,
                                        "The plugin for " + name + " is not installed",
                                        "Run: versionx install"));
            } else if (caller.variable(Dialect.ACTIVE).isPresent()
                    && tool.install() != null
                    && found.isPresent()
                    && resolution.sources.stream()
                            .noneMatch(source -> found.get().startsWith(source.directory()))) {
                add(
                        found.get() + " comes before " + tool.pin() + " on PATH",
                        "Entries that you add after the first prompt stay in front. Remove that one.");
            }
        }
    }

    private void checkState() {
        try (State state = new State(context)) {
            if (state.exists()) {
                state.runs().running();
                state.plans().workspaces();
            }
        }
    }

    private void checkInstalls() {
        Store store = new Store(context);
        Installers installers = new Installers(context);
        store.tools().stream()
                .flatMap(tool -> Shims.list(store.folder(tool)).stream())
                .filter(link -> !Files.exists(link))
                .forEach(link ->
                        add(link + " links to an install that is gone", "Delete the link, and run: versionx install"));
        List<String> without =
                Shims.programs(store.tools().stream().flatMap(tool -> Shims.binPaths(context, installers, tool)))
                        .stream()
                        .filter(name -> !Files.exists(Shims.folder(context).resolve(name)))
                        .toList();
        if (!without.isEmpty()) {
            add("No shim works for: " + String.join(", ", without), "Run: versionx reshim");
        }
        Adoption.adoptable(context).stream()
                .collect(Collectors.groupingBy(Adoption.Found::manager, TreeMap::new, Collectors.counting()))
                .forEach((manager, count) -> add(
                        manager + " has " + Words.count(count, "install") + " that Versionx could use",
                        "Run: versionx adopt"));
    }
}
