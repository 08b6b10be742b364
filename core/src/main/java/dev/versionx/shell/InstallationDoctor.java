package dev.versionx.shell;

import dev.versionx.config.SettingKey;
import dev.versionx.config.UserSettings;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.host.DirectoryEntries;
import dev.versionx.host.LauncherLocation;
import dev.versionx.runtime.InstallStore;
import dev.versionx.runtime.Platform;
import dev.versionx.runtime.catalog.Installers;
import dev.versionx.runtime.pin.Active;
import dev.versionx.runtime.pin.DirectoryPins;
import dev.versionx.state.StateStore;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import dev.versionx.workspace.WorkspaceRootFinder;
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

/**
 * Checks an installation of Versionx for problems. Each check stands alone, so a broken file is a finding and no
 * failure.
 */
public final class InstallationDoctor {
    private final Context caller;
    private final Context context;
    private final Set<Diagnosis.Finding> problems = new LinkedHashSet<>();

    public InstallationDoctor(Context caller) {
        this.caller = caller;
        this.context = caller.withEnv(new ShellSession(caller.env()).baseline());
    }

    public Diagnosis examine(String version) {
        Map<String, String> facts = new LinkedHashMap<>();
        facts.put("version", version);
        facts.put("system", System.getProperty("os.name") + " " + System.getProperty("os.version"));
        facts.put("java", Runtime.version() + " in " + System.getProperty("java.home"));
        facts.put("shell", UntrustedText.line(caller.variable("SHELL").orElse("unknown"), 200));
        facts.put(
                "activated",
                caller.variable(ShellDialect.ACTIVE)
                        .map(name -> UntrustedText.line(name, 20))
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
            UserSettings here = UserSettings.of(context);
            Arrays.stream(SettingKey.values())
                    .filter(setting -> !here.text(setting).matches("|false"))
                    .forEach(setting ->
                            settings.add(UntrustedText.line(setting.key() + " = " + here.text(setting), 300)));
        });
        List<String> files = new ArrayList<>();
        List<String> plugins = new ArrayList<>();
        List<String> runtimes = new ArrayList<>();
        check(() -> plugins.addAll(new Installers(context).pluginNames()));
        check(() -> DirectoryPins.of(context).files().keySet().forEach(file -> files.add(file.toString())));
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
        problems.add(new Diagnosis.Finding(UntrustedText.line(message, 600), hint));
    }

    private void checkInstallation(Map<String, String> facts) {
        boolean shimmed = Command.searchPath(caller).stream()
                .anyMatch(entry -> Path.of(entry).normalize().equals(Shims.folder(context)));
        facts.put("shims", Shims.folder(context) + (shimmed ? ", on PATH" : ", not on PATH"));
        if (!shimmed
                && caller.variable(ShellDialect.ACTIVE).isEmpty()
                && caller.origin().isUser()) {
            add(
                    "This shell is not activated, and the shims are not on PATH",
                    "Add to ~/.bashrc, or its like: eval \"$(versionx activate bash)\"");
        }
        LauncherLocation.find().ifPresent(launcher -> {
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
        DirectoryEnvironment resolution =
                new DirectoryEnvironment(context.withCwd(WorkspaceRootFinder.real(context.cwd())), List.of());
        resolution.errors.forEach(this::add);
        resolution.absent.forEach(
                directory -> add("There is no virtualenv at " + directory, "This makes it: versionx exec -- true"));
        Installers installers = new Installers(context);
        for (Active tool : resolution.active) {
            String name = tool.pin().tool();
            runtimes.add(UntrustedText.line(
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
            } else if (caller.variable(ShellDialect.ACTIVE).isPresent()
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
        try (StateStore state = new StateStore(context)) {
            if (state.exists()) {
                state.runs().running();
                state.plans().workspaces();
            }
        }
    }

    private void checkInstalls() {
        InstallStore store = new InstallStore(context);
        Installers installers = new Installers(context);
        store.tools().stream()
                .flatMap(tool -> DirectoryEntries.ifReadable(store.folder(tool)).stream())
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
        InstallAdoption.adoptable(context).stream()
                .collect(Collectors.groupingBy(InstallAdoption.Found::manager, TreeMap::new, Collectors.counting()))
                .forEach((manager, count) -> add(
                        manager + " has " + Wording.count(count, "install") + " that Versionx could use",
                        "Run: versionx adopt"));
    }
}
