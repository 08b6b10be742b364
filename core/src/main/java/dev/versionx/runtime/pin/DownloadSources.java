package dev.versionx.runtime.pin;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.runtime.RuntimeInstaller;
import dev.versionx.runtime.Source;
import dev.versionx.runtime.ToolNames;
import dev.versionx.text.UntrustedText;
import dev.versionx.toml.TomlNode;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** Where a directory's tools are downloaded from, and whether they must be signed. */
public final class DownloadSources {
    private final DirectoryPins pins;
    private final Map<String, Source> sources = new ConcurrentHashMap<>();

    DownloadSources(DirectoryPins pins) {
        this.pins = pins;
    }

    /** The tool's vendor, or its mirror. A repository's mirror must be trusted. A script plugin has no use for one. */
    public Source source(String tool) {
        RuntimeInstaller installer = pins.installers().require(tool);
        return sources.computeIfAbsent(
                installer.id(),
                id -> new Source(
                        pins.context(),
                        installer,
                        installer.level() == RuntimeInstaller.Level.SCRIPT
                                ? null
                                : mirror(id).orElse(null)));
    }

    private Optional<String> mirror(String tool) {
        String variable = "VERSIONX_" + ToolNames.inVariable(tool) + "_MIRROR";
        Optional<String> mirror = pins.consulted()
                .variable(variable)
                .or(() -> mirrors()
                        .filter(entry -> ToolNames.tool(entry.key()).equals(tool))
                        .findFirst()
                        .map(entry -> {
                            new RuntimeSettingsTrust(pins).require(RuntimeSettingsTrust.mirror(entry));
                            return entry.text();
                        }));
        if (mirror.filter(address -> !address.strip().matches("(?i)https?://\\S+"))
                .isPresent()) {
            throw new VersionxException(
                    ErrorCode.CONFIG_INVALID,
                    "The mirror of " + tool + " is " + UntrustedText.quote(mirror.get())
                            + ", which is not an HTTP address",
                    "Correct " + variable + ", or [mirrors].");
        }
        return mirror;
    }

    Stream<TomlNode> mirrors() {
        return ours().flatMap(file -> file.at("mirrors").entries().stream());
    }

    private Stream<TomlNode> ours() {
        return pins.tomlFiles().entrySet().stream()
                .filter(file -> PinFiles.table(file.getKey()).equals("runtimes"))
                .map(Map.Entry::getValue);
    }

    /** Any file can turn this on, and none can turn it off for another. */
    public boolean requiresSignatures() {
        return pins.consulted()
                        .variable("VERSIONX_REQUIRE_SIGNATURES")
                        .filter(value -> !value.matches("(?i)0|false|no"))
                        .isPresent()
                || ours().anyMatch(file ->
                        file.at("settings", "require_signatures").isTrue());
    }
}
