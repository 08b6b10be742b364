package dev.versionx.runtime.plugin;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.runtime.ToolNames;
import dev.versionx.runtime.catalog.Installers;
import dev.versionx.runtime.pin.DirectoryPins;
import dev.versionx.runtime.pin.PluginPins;
import dev.versionx.runtime.script.AsdfPluginInstaller;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import dev.versionx.workspace.LockedRuntime;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The plugins that this machine has, and where each came from. It runs none of their code, so a broken one can be removed. */
public final class PluginStore {
    private final Context context;
    private final Installers installers;

    public PluginStore(Context context) {
        this.context = context;
        this.installers = new Installers(context);
    }

    /** The directory or link of a tool's plugin, under our name for the tool or asdf's. The link may lead nowhere. */
    public Optional<Path> find(String name) {
        String tool = ToolNames.tool(name);
        return Stream.of(tool, ToolNames.inAsdf(tool))
                .filter(ToolNames::isSafe)
                .map(installers.plugins()::resolve)
                .filter(path -> Files.exists(path, LinkOption.NOFOLLOW_LINKS))
                .findFirst();
    }

    public Path require(String name) {
        return find(name)
                .orElseThrow(() -> new VersionxException(
                        ErrorCode.NOT_FOUND,
                        "There is no plugin " + UntrustedText.quote(name)
                                + (Installers.builtInNames().contains(ToolNames.tool(name))
                                        ? ": the tool is built in"
                                        : ""),
                        Wording.didYouMean(name, names()).orElse("See them with: versionx plugins ls")));
    }

    public List<String> names() {
        return Stream.ofNullable(installers.plugins().toFile().list())
                .flatMap(Stream::of)
                .filter(name -> ToolNames.isSafe(name)
                        && !Files.isRegularFile(installers.plugins().resolve(name)))
                .sorted()
                .toList();
    }

    /** Nothing for a link, or a directory that was put there by hand. */
    public Optional<LockedRuntime.Plugin> origin(String name) {
        return find(name)
                .filter(path -> !Files.isSymbolicLink(path))
                .flatMap(path -> new PluginCheckout(context, path).origin());
    }

    public Optional<String> target(String name) {
        return find(name).filter(Files::isSymbolicLink).map(link -> {
            try {
                return link.resolveSibling(Files.readSymbolicLink(link))
                        .normalize()
                        .toString();
            } catch (IOException e) {
                throw VersionxException.io("read " + link, e);
            }
        });
    }

    public boolean hasScripts(String name) {
        return find(name)
                .filter(path -> Files.isRegularFile(path.resolve(Installers.PLUGIN_FILE)))
                .isEmpty();
    }

    /** What versionx.lock is to say of a tool's plugin. A version is installed only by the commit that is locked. */
    public Optional<LockedRuntime.Plugin> toLock(DirectoryPins pins, String tool, boolean installs) {
        Optional<LockedRuntime.Plugin> locked = new PluginPins(pins).locked(tool);
        if (locked.isEmpty()) {
            return origin(tool).map(PluginStore::portable);
        } else if (installs && !serves(tool, locked.get())) {
            throw new VersionxException(
                    ErrorCode.NOT_FOUND,
                    "versionx.lock installs " + tool + " with its plugin at "
                            + locked.get().commit() + ", which this machine does not have",
                    locked.get().url() == null
                            ? "Add it with: versionx plugins install " + tool + " URL"
                            : "Get it with: versionx plugins install " + tool);
        }
        return locked;
    }

    /** A link, or a plugin that was made by hand, is its user's choice over any lock. */
    boolean serves(String tool, LockedRuntime.Plugin locked) {
        return find(tool).isPresent()
                && origin(tool).map(own -> own.commit().equals(locked.commit())).orElse(true);
    }

    static LockedRuntime.Plugin portable(LockedRuntime.Plugin plugin) {
        String url = plugin.url();
        return url == null || url.matches("(/|\\.|file:).*")
                ? new LockedRuntime.Plugin(null, plugin.ref(), plugin.commit())
                : plugin;
    }

    /** Whether the files are an asdf plugin rather than a declarative one. Neither is an error. */
    static boolean needsScripts(Predicate<String> has, String where) {
        List<String> missing =
                AsdfPluginInstaller.REQUIRED.stream().filter(has.negate()).toList();
        boolean declared = has.test(Installers.PLUGIN_FILE);
        if (!declared && !missing.isEmpty()) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    UntrustedText.line(where, 300) + " is no plugin: it has no " + Installers.PLUGIN_FILE + ", and no "
                            + String.join(" or ", missing),
                    "Start one with: versionx plugins new NAME");
        }
        return !declared;
    }
}
