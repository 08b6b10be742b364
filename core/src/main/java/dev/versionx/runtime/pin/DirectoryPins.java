package dev.versionx.runtime.pin;

import dev.versionx.config.Config;
import dev.versionx.config.ConfigFileNames;
import dev.versionx.config.SettingKey;
import dev.versionx.config.UserSettings;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.fleet.FleetFile;
import dev.versionx.fleet.InheritedFleet;
import dev.versionx.host.Context;
import dev.versionx.runtime.RuntimeInstaller;
import dev.versionx.runtime.RuntimeVersions;
import dev.versionx.runtime.ToolNames;
import dev.versionx.runtime.catalog.Installers;
import dev.versionx.template.Template;
import dev.versionx.template.TemplateDetector;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.toml.TomlNode;
import dev.versionx.workspace.VersionxLock;
import dev.versionx.workspace.WorkspaceRootFinder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What is pinned for one directory, and the aliases that go with it. It uses no network. */
public final class DirectoryPins {
    /** The variables that pin a tool above every file. */
    public static final Pattern VARIABLE = Pattern.compile("(VERSIONX|RTX)_(\\w+)_VERSION");

    private static final int LONGEST_CHAIN = 10;

    private final Context context;
    private final ConsultedInputs consulted;
    private final Installers installers;
    private final Map<String, List<Pin>> byTool = new LinkedHashMap<>();
    private final Map<Path, List<Pin>> byFile = new LinkedHashMap<>();
    private final Map<Path, Path> heirs = new HashMap<>();
    private final Map<Path, TomlNode> settings = new LinkedHashMap<>();
    private final Map<String, String> rendered = new ConcurrentHashMap<>();
    private final DownloadSources suppliers = new DownloadSources(this);

    private DirectoryPins(Context context, ConsultedInputs consulted) {
        this.context = context;
        this.consulted = consulted;
        this.installers = new Installers(context);
    }

    /** For the context's directory: variables, then each directory from it upwards, then the user's own files. */
    public static DirectoryPins of(Context context) {
        return of(context, new ConsultedInputs(context));
    }

    /** For a caller that must know what was consulted even when a file is broken. */
    public static DirectoryPins of(Context context, ConsultedInputs consulted) {
        DirectoryPins pins = new DirectoryPins(context.withCwd(WorkspaceRootFinder.real(context.cwd())), consulted);
        pins.readFiles();
        pins.readVariables();
        return pins;
    }

    private void readFiles() {
        consulted.note(installers.plugins());
        List<RuntimeInstaller> plugins = installers.pluginNames().stream()
                .peek(name -> installers.filesOf(name).forEach(consulted::note))
                .flatMap(name -> installers.find(name).stream())
                .toList();
        boolean legacy = settings().isOn(SettingKey.LEGACY_VERSION_FILE);
        String toolVersions = ConfigFileNames.toolVersions(context);
        List<String> names = Stream.of(
                        ConfigFileNames.toml(context),
                        List.of(toolVersions),
                        legacy ? PinFiles.LEGACY : List.<String>of())
                .flatMap(List::stream)
                .toList();
        for (Path directory = context.cwd(); directory != null; directory = directory.getParent()) {
            names.stream().map(directory::resolve).forEach(this::read);
            for (RuntimeInstaller plugin : legacy ? plugins : List.<RuntimeInstaller>of()) {
                plugin.versionFiles(context).stream().map(directory::resolve).forEach(file -> read(file, plugin));
            }
        }
        for (Path file : List.copyOf(settings.keySet())) {
            if (file.endsWith(Config.FILE)) {
                inherit(Objects.requireNonNull(file.getParent()), Objects.requireNonNull(settings.get(file)));
            }
        }
        ConfigFileNames.user(context).forEach(consulted::note);
        userFiles().forEach(this::read);
        context.directories().home().ifPresent(home -> read(home.resolve(toolVersions)));
    }

    /** A fleet's runtimes hold where no file of the repository pins the tool. */
    private void inherit(Path directory, TomlNode config) {
        for (InheritedFleet inherited : InheritedFleet.by(context, directory, config)) {
            consulted.note(directory.resolve(VersionxLock.FILE));
            consulted.note(inherited.source().latest());
            FleetFile fleet = inherited.fleet();
            heirs.putIfAbsent(fleet.file(), directory);
            keep(fleet.file(), PinFiles.read(fleet.file(), fleet.top().file()));
        }
    }

    /** The config directory is often a link into a repository of dotfiles. */
    List<Path> userFiles() {
        return ConfigFileNames.user(context).stream()
                .map(file -> {
                    Path directory = file.resolveSibling(".");
                    return Files.isDirectory(directory)
                            ? WorkspaceRootFinder.real(directory).resolve(file.getFileName())
                            : file;
                })
                .toList();
    }

    private void read(Path path) {
        consulted.search(path).filter(unused -> !byFile.containsKey(path)).ifPresent(file -> {
            keep(path, PinFiles.read(path, file));
            if (file.name().endsWith(".toml") && !PinFiles.AMBIENT.contains(String.valueOf(path.getFileName()))) {
                settings.put(path, TomlNode.parse(file));
            }
        });
    }

    /** Several plugins may claim one file, and its script may fail on a file that a nearer pin makes needless. */
    private void read(Path path, RuntimeInstaller plugin) {
        consulted
                .read(path)
                .filter(unused -> !byTool.containsKey(plugin.id())
                        && !PinFiles.LEGACY.contains(String.valueOf(path.getFileName())))
                .ifPresent(file -> keep(
                        path,
                        plugin.readVersionFile(context, path)
                                .map(versions -> versions.isEmpty()
                                        ? List.<Pin>of()
                                        : PinFiles.plain(
                                                path,
                                                TextFile.of(file.name(), String.join("\n", versions)),
                                                plugin.id()))
                                .orElseGet(() -> PinFiles.plain(path, file, plugin.id()))));
    }

    private void keep(Path path, List<Pin> pins) {
        byFile.merge(
                path,
                pins,
                (earlier, more) ->
                        Stream.concat(earlier.stream(), more.stream()).toList());
        pins.stream()
                .distinct()
                .collect(Collectors.groupingBy(Pin::tool, LinkedHashMap::new, Collectors.toList()))
                .forEach(byTool::putIfAbsent);
    }

    /** Ours sort after rtx's, and so win. RTX_INSTALL_VERSION and its like name no tool, and are passed over. */
    private void readVariables() {
        new TreeMap<>(context.env()).forEach((name, value) -> {
            Matcher parts = VARIABLE.matcher(name);
            if (parts.matches() && !value.isBlank()) {
                Stream.of(byTool.keySet(), Installers.builtInNames(), installers.pluginNames())
                        .flatMap(Collection::stream)
                        .filter(tool -> ToolNames.inVariable(tool).equals(parts.group(2))
                                || ToolNames.inVariable(ToolNames.inAsdf(tool)).equals(parts.group(2)))
                        .findFirst()
                        .ifPresent(tool -> byTool.put(tool, fromVariable(tool, name, value.strip())));
            }
        });
    }

    private static List<Pin> fromVariable(String tool, String name, String value) {
        List<String> versions = RuntimeVersions.isRequest(value) ? List.of(value) : List.of(value.split("\\s+", -1));
        if (!versions.stream().allMatch(RuntimeVersions::isRequest)) {
            throw new VersionxException(
                    ErrorCode.CONFIG_INVALID,
                    name + ": " + UntrustedText.quote(value) + " is no version of " + tool,
                    "Correct the variable, or unset it.");
        }
        return versions.stream()
                .map(version -> new Pin(tool, version, Map.of(), null, name))
                .toList();
    }

    public Context context() {
        return context;
    }

    public ConsultedInputs consulted() {
        return consulted;
    }

    public UserSettings settings() {
        return new UserSettings(context, consulted::search);
    }

    /** A file's text with its templates filled in. They need trust. */
    public String rendered(@Nullable Path file, String text) {
        if (file == null || !TemplateDetector.isOne(text)) {
            return text;
        }
        new RuntimeSettingsTrust(this).require(RuntimeSettingsTrust.template(file, text));
        return rendered.computeIfAbsent(
                file + "\0" + text,
                unused -> new Template(context, file, consulted::exactly)
                        .render(
                                text,
                                reason -> new VersionxException(
                                        ErrorCode.CONFIG_INVALID,
                                        file + ": in " + UntrustedText.quote(text) + ", " + reason)));
    }

    /** A path is left out, since it would escape the trust that paths need. */
    private String version(@Nullable Path file, String text) {
        String version = rendered(file, text).strip();
        if (TemplateDetector.isOne(text) && (!RuntimeVersions.isRequest(version) || version.startsWith("path:"))) {
            throw new VersionxException(
                    ErrorCode.CONFIG_INVALID,
                    file + ": " + UntrustedText.quote(text) + " gives no version",
                    "Correct the template.");
        }
        return version;
    }

    public Installers installers() {
        return installers;
    }

    /** Those that hold: for each tool, the pins of the first source that names it. */
    public List<Pin> active() {
        return byTool.values().stream().flatMap(List::stream).toList();
    }

    public List<Pin> active(String tool) {
        return byTool.getOrDefault(ToolNames.tool(tool), List.of());
    }

    /** Those that hold, and those that would in a clone without the local files. */
    public List<Pin> activeAndShared() {
        Map<String, Path> firstFiles = new HashMap<>();
        Stream<Pin> shared = byFile.entrySet().stream()
                .filter(file -> !ConfigFileNames.isLocal(file.getKey()))
                .flatMap(file -> file.getValue().stream()
                        .filter(pin -> firstFiles
                                .computeIfAbsent(pin.tool(), unused -> file.getKey())
                                .equals(file.getKey())));
        return Stream.concat(active().stream(), shared).distinct().toList();
    }

    /** Every version file that was found, nearest first, with all its pins, even the overridden ones. */
    public Map<Path, List<Pin>> files() {
        return Collections.unmodifiableMap(byFile);
    }

    /** Every TOML file that was found, nearest first. */
    public Map<Path, TomlNode> tomlFiles() {
        return Collections.unmodifiableMap(settings);
    }

    /** The user's names for a tool's versions, from {@code [alias.TOOL]}. */
    public Map<String, String> aliases(String tool) {
        Map<String, String> aliases = new TreeMap<>();
        for (TomlNode file : settings.values()) {
            for (TomlNode table : file.at("alias").entries()) {
                if (table.isTable() && ToolNames.tool(table.key()).equals(tool)) {
                    (table.at("versions").isTable() ? table.at("versions") : table)
                            .entries()
                            .forEach(alias -> aliases.putIfAbsent(alias.key(), aliased(alias)));
                }
            }
        }
        return aliases;
    }

    /** A path is left out, so that no repository can turn a trusted pin into a program of its own. */
    private String aliased(TomlNode alias) {
        if (TemplateDetector.isOne(alias.text())) {
            return version(Path.of(alias.file().name()), alias.text());
        } else if (!RuntimeVersions.isRequest(alias.text()) || alias.text().startsWith("path:")) {
            throw alias.error(UntrustedText.quote(alias.text()) + " is no version that an alias can stand for");
        }
        return alias.text();
    }

    /** What a pin asks for, with aliases followed. */
    public String wanted(Pin pin) {
        Map<String, String> aliases = new HashMap<>(installers
                .find(pin.tool())
                .map(installer -> installer.aliases(context))
                .orElse(Map.of()));
        aliases.putAll(aliases(pin.tool()));
        String requested = pin.requested().startsWith("path:") ? pin.requested() : version(pin.file(), pin.requested());
        String base = requested.replaceFirst("!-[\\d.]+$", "");
        String name = base;
        for (int step = 0; !aliases.getOrDefault(name, name).equals(name); step++) {
            if (step == LONGEST_CHAIN) {
                throw new VersionxException(
                        ErrorCode.CONFIG_INVALID,
                        "The alias " + pin + " leads back to itself",
                        "See the aliases with: versionx alias ls");
            }
            name = aliases.getOrDefault(name, name);
        }
        return name + requested.substring(base.length());
    }

    /** The directory of a {@code path:} pin. A repository's own must be trusted. */
    public Path path(Pin pin) {
        Path file = pin.file();
        if (file != null) {
            new RuntimeSettingsTrust(this).require(RuntimeSettingsTrust.path(pin, file));
        }
        return context.withCwd(file == null ? context.cwd() : Objects.requireNonNull(file.getParent()))
                .directories()
                .resolve(rendered(file, pin.requested()).substring("path:".length()));
    }

    public RuntimeLocks locks() {
        return new RuntimeLocks(this, heirs);
    }

    public DownloadSources suppliers() {
        return suppliers;
    }
}
