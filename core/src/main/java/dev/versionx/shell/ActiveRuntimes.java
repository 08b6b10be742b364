package dev.versionx.shell;

import dev.versionx.host.Context;
import dev.versionx.runtime.install.ToolRequest;
import dev.versionx.runtime.pin.DirectoryPins;
import dev.versionx.runtime.pin.Toolset;
import java.util.List;

/** Finds the runtimes that are active in a directory. It uses no network, and changes nothing. */
public final class ActiveRuntimes {
    private ActiveRuntimes() {}

    /** Each of {@code tools}, as in {@code node@22}, takes the place of the directory's own pin. */
    public static Toolset of(Context context, List<String> tools) {
        DirectoryPins pins = DirectoryPins.of(context);
        return new Toolset(
                pins,
                ToolRequest.parse(tools).stream()
                        .flatMap(tool -> tool.pins(pins).stream())
                        .toList());
    }
}
