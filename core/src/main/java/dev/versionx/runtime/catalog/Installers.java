package dev.versionx.runtime.catalog;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.host.Context;
import dev.versionx.host.DirectoryEntries;
import dev.versionx.runtime.RuntimeInstaller;
import dev.versionx.runtime.ToolNames;
import dev.versionx.runtime.declared.DeclaredInstaller;
import dev.versionx.runtime.script.AsdfPluginInstaller;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The one place that maps a tool's name to its installer. An installed plugin overrides the built-in of its name. */
public final class Installers {
    /** A declarative plugin is this file, in {@code plugins/NAME} of the data directory. */
    public static final String PLUGIN_FILE = "versionx-plugin.toml";

    /** Each is NAME.toml among this package's resources. */
    private static final List<String> DECLARED = List.of("""
            actionlint bat bun deno fd fzf gh gitleaks go golangci-lint helm jq just k9s kind kubectl kustomize lazygit
            node opentofu packer pnpm ripgrep ruff shellcheck shfmt task terraform uv yarn yq
            """.split("\\s+", 0));

    private static final Map<String, Supplier<RuntimeInstaller>> CODED =
            Map.of("java", TemurinInstaller::new, "python", PythonInstaller::new, "rust", RustupInstaller::new);

    /** Reading a declaration takes longer than all the rest of {@code ls}, and those in the jar never change. */
    private static final Map<String, RuntimeInstaller> SHIPPED = new ConcurrentHashMap<>();

    private final Context context;
    private final Map<String, Optional<RuntimeInstaller>> found = new ConcurrentHashMap<>();

    public Installers(Context context) {
        this.context = context;
    }

    public Optional<RuntimeInstaller> find(String name) {
        return ToolNames.isSafe(name)
                ? found.computeIfAbsent(
                        ToolNames.tool(name), tool -> plugin(tool).or(() -> builtIn(tool)))
                : Optional.empty();
    }

    public RuntimeInstaller require(String name) {
        return find(name)
                .orElseThrow(
                        () -> new VersionxException(
                                ErrorCode.NOT_FOUND,
                                "There is no installer for " + UntrustedText.quote(name),
                                PluginShortNames.url(context, name)
                                        .map(url -> "Add its plugin with: versionx plugins install " + name)
                                        .or(() -> Wording.didYouMean(
                                                name,
                                                Stream.of(
                                                                builtInNames(),
                                                                pluginNames(),
                                                                PluginShortNames.all(context)
                                                                        .keySet())
                                                        .flatMap(Collection::stream)
                                                        .toList()))
                                        .orElse(
                                                "Add a plugin for it with: versionx plugins install NAME URL. See the built-ins with: versionx plugins ls --core. A dependency moves with: versionx update NAME")));
    }

    public static List<String> builtInNames() {
        return Stream.concat(DECLARED.stream(), CODED.keySet().stream())
                .sorted()
                .toList();
    }

    public static Optional<RuntimeInstaller> builtIn(String tool) {
        if (!DECLARED.contains(tool)) {
            return Optional.ofNullable(CODED.get(tool)).map(Supplier::get);
        }
        return Optional.of(SHIPPED.computeIfAbsent(tool, Installers::shipped));
    }

    private static RuntimeInstaller shipped(String tool) {
        try (InputStream file = Objects.requireNonNull(Installers.class.getResourceAsStream(tool + ".toml"))) {
            return new DeclaredInstaller(
                    tool, TextFile.decode(tool + ".toml", file.readAllBytes()), RuntimeInstaller.Level.BUILT_IN);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public Path plugins() {
        return context.directories().data().resolve("plugins");
    }

    public List<String> pluginNames() {
        return DirectoryEntries.of(plugins()).stream()
                .filter(Files::isDirectory)
                .map(entry -> entry.getFileName().toString())
                .filter(ToolNames::isSafe)
                .map(ToolNames::tool)
                .distinct()
                .sorted()
                .toList();
    }

    /** The files and directories whose change can change what {@link #find} gives for a tool. */
    public List<Path> filesOf(String tool) {
        return directoriesOf(tool)
                .flatMap(directory -> Stream.concat(
                        Stream.of(directory.resolve(PLUGIN_FILE), directory.resolve("bin")),
                        AsdfPluginInstaller.sourcesOfEnvironment(directory)))
                .toList();
    }

    private Stream<Path> directoriesOf(String tool) {
        return Stream.of(tool, ToolNames.inAsdf(tool))
                .filter(ToolNames::isSafe)
                .distinct()
                .map(plugins()::resolve);
    }

    private Optional<RuntimeInstaller> plugin(String tool) {
        return directoriesOf(tool)
                .map(directory -> directory.resolve(PLUGIN_FILE))
                .flatMap(file -> FileSnapshot.load(file, file.toString()).stream())
                .findFirst()
                .<RuntimeInstaller>map(file -> new DeclaredInstaller(tool, file, RuntimeInstaller.Level.DECLARATIVE))
                .or(() -> directoriesOf(tool)
                        .filter(directory -> Files.isDirectory(directory.resolve("bin")))
                        .findFirst()
                        .map(directory -> new AsdfPluginInstaller(tool, directory)));
    }
}
