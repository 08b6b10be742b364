package dev.versionx.runtime.pin;

import dev.versionx.ecosystem.Sensitive;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.runtime.GitAddress;
import dev.versionx.runtime.Names;
import dev.versionx.runtime.catalog.ShortNames;
import dev.versionx.toml.TomlNode;
import dev.versionx.workspace.LockedRuntime;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** What a directory's {@code [plugins]} tables and versionx.lock say of where plugins come from. */
public final class PluginPins {
    private final Pins pins;

    public PluginPins(Pins pins) {
        this.pins = pins;
    }

    /** The tools of every {@code [plugins]} table. */
    public List<String> tools() {
        return entries().map(entry -> Names.tool(entry.key())).distinct().toList();
    }

    /** The locked commit, unless {@code [plugins]} has since come to ask for something else. */
    public Optional<LockedRuntime.Plugin> locked(String tool) {
        Optional<GitAddress> configured = entry(tool).map(PluginPins::address);
        return lock(tool)
                .map(locked -> locked.runtime().plugin())
                .filter(plugin -> configured
                        .map(address -> Objects.equals(address.ref(), plugin.ref())
                                && (plugin.url() == null ? address.isLocal() : address.isAt(plugin.url())))
                        .orElse(true));
    }

    /** From {@code [plugins]}, else from the lock. It needs trust, unless it is a short name's or the one in use. */
    public Optional<GitAddress> address(String tool, Optional<String> inUse) {
        Optional<TomlNode> entry = entry(tool);
        Optional<GitAddress> address = entry.map(PluginPins::address)
                .or(() -> locked(tool)
                        .flatMap(plugin ->
                                Optional.ofNullable(plugin.url()).map(url -> new GitAddress(url, plugin.ref()))));
        if (address.isPresent() && inUse.filter(address.get()::isAt).isEmpty()) {
            (entry.isPresent() ? setting(entry.get()) : lock(tool).flatMap(this::setting))
                    .ifPresent(new Allowed(pins)::require);
        }
        return address;
    }

    Stream<Sensitive> settings() {
        return Stream.concat(entries().map(this::setting), pins.locks().all().map(this::setting))
                .flatMap(Optional::stream)
                .distinct();
    }

    private Optional<Sensitive> setting(TomlNode entry) {
        return setting(
                entry.file().name(),
                entry.dottedPath(),
                entry.key(),
                entry.text().split("#", -1)[0]);
    }

    private Optional<Sensitive> setting(Locks.Locked locked) {
        String tool = locked.runtime().tool();
        return Optional.ofNullable(locked.runtime().plugin())
                .map(LockedRuntime.Plugin::url)
                .flatMap(url -> setting(locked.lock().toString(), "the plugin of " + tool, tool, url));
    }

    private Optional<Sensitive> setting(String file, String name, String tool, String url) {
        return ShortNames.url(pins.context(), tool)
                        .filter(known -> new GitAddress(known, null).isAt(url))
                        .isPresent()
                ? Optional.empty()
                : Optional.of(new Sensitive(file, name, url, Sensitive.Use.RESOLVE));
    }

    private static GitAddress address(TomlNode entry) {
        String text = entry.text();
        try {
            return GitAddress.parse(text);
        } catch (VersionxException e) {
            throw new VersionxException(
                    ErrorCode.CONFIG_INVALID, entry.error(e.getMessage()).getMessage(), e.hint(), e);
        }
    }

    private Optional<TomlNode> entry(String tool) {
        return entries().filter(entry -> Names.tool(entry.key()).equals(tool)).findFirst();
    }

    private Stream<TomlNode> entries() {
        return pins.tomlFiles().values().stream().flatMap(file -> file.at("plugins").entries().stream());
    }

    private Optional<Locks.Locked> lock(String tool) {
        return pins.locks()
                .all()
                .filter(locked ->
                        locked.runtime().tool().equals(tool) && locked.runtime().plugin() != null)
                .findFirst();
    }
}
