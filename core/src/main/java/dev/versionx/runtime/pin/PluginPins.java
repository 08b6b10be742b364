package dev.versionx.runtime.pin;

import dev.versionx.ecosystem.SensitiveSetting;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.runtime.PluginGitUrl;
import dev.versionx.runtime.ToolNames;
import dev.versionx.runtime.catalog.PluginShortNames;
import dev.versionx.toml.TomlNode;
import dev.versionx.workspace.LockedRuntime;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** The plugin sources that are pinned for a directory, by {@code [plugins]} tables and by versionx.lock. */
public final class PluginPins {
    private final DirectoryPins pins;

    public PluginPins(DirectoryPins pins) {
        this.pins = pins;
    }

    /** The tools of every {@code [plugins]} table. */
    public List<String> tools() {
        return entries().map(entry -> ToolNames.tool(entry.key())).distinct().toList();
    }

    /** The locked commit, unless {@code [plugins]} has since come to ask for something else. */
    public Optional<LockedRuntime.Plugin> locked(String tool) {
        Optional<PluginGitUrl> configured = entry(tool).map(PluginPins::address);
        return lock(tool)
                .map(locked -> locked.runtime().plugin())
                .filter(plugin -> configured
                        .map(address -> Objects.equals(address.ref(), plugin.ref())
                                && (plugin.url() == null ? address.isLocal() : address.isAt(plugin.url())))
                        .orElse(true));
    }

    /** From {@code [plugins]}, else from the lock. It needs trust, unless it is a short name's or the one in use. */
    public Optional<PluginGitUrl> address(String tool, Optional<String> inUse) {
        Optional<TomlNode> entry = entry(tool);
        Optional<PluginGitUrl> address = entry.map(PluginPins::address)
                .or(() -> locked(tool)
                        .flatMap(plugin ->
                                Optional.ofNullable(plugin.url()).map(url -> new PluginGitUrl(url, plugin.ref()))));
        if (address.isPresent() && inUse.filter(address.get()::isAt).isEmpty()) {
            (entry.isPresent() ? setting(entry.get()) : lock(tool).flatMap(this::setting))
                    .ifPresent(new RuntimeSettingsTrust(pins)::require);
        }
        return address;
    }

    Stream<SensitiveSetting> settings() {
        return Stream.concat(entries().map(this::setting), pins.locks().all().map(this::setting))
                .flatMap(Optional::stream)
                .distinct();
    }

    private Optional<SensitiveSetting> setting(TomlNode entry) {
        return setting(
                entry.file().name(),
                entry.dottedPath(),
                entry.key(),
                entry.text().split("#", -1)[0]);
    }

    private Optional<SensitiveSetting> setting(RuntimeLocks.Locked locked) {
        String tool = locked.runtime().tool();
        return Optional.ofNullable(locked.runtime().plugin())
                .map(LockedRuntime.Plugin::url)
                .flatMap(url -> setting(locked.lock().toString(), "the plugin of " + tool, tool, url));
    }

    private Optional<SensitiveSetting> setting(String file, String name, String tool, String url) {
        return PluginShortNames.url(pins.context(), tool)
                        .filter(known -> new PluginGitUrl(known, null).isAt(url))
                        .isPresent()
                ? Optional.empty()
                : Optional.of(new SensitiveSetting(file, name, url, SensitiveSetting.Use.RESOLVE));
    }

    private static PluginGitUrl address(TomlNode entry) {
        String text = entry.text();
        try {
            return PluginGitUrl.parse(text);
        } catch (VersionxException e) {
            throw new VersionxException(
                    ErrorCode.CONFIG_INVALID, entry.error(e.getMessage()).getMessage(), e.hint(), e);
        }
    }

    private Optional<TomlNode> entry(String tool) {
        return entries()
                .filter(entry -> ToolNames.tool(entry.key()).equals(tool))
                .findFirst();
    }

    private Stream<TomlNode> entries() {
        return pins.tomlFiles().values().stream().flatMap(file -> file.at("plugins").entries().stream());
    }

    private Optional<RuntimeLocks.Locked> lock(String tool) {
        return pins.locks()
                .all()
                .filter(locked ->
                        locked.runtime().tool().equals(tool) && locked.runtime().plugin() != null)
                .findFirst();
    }
}
