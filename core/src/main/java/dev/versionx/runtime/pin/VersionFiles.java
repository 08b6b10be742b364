package dev.versionx.runtime.pin;

import dev.versionx.config.ConfigFileNames;
import dev.versionx.files.FileSnapshot;
import dev.versionx.host.Context;
import dev.versionx.runtime.catalog.Installers;
import dev.versionx.text.TextFile;
import java.nio.file.Path;
import java.util.List;

/** Tells from a path alone whether a file pins versions. */
public final class VersionFiles {
    private VersionFiles() {}

    /** Whether {@link PinFiles#read} reads it, in any environment. */
    public static boolean isOne(Context context, String path) {
        String name = FileSnapshot.fileName(path);
        return PinFiles.GENERAL.contains(name)
                || PinFiles.LEGACY.contains(name)
                || ConfigFileNames.isLayer(name)
                || name.equals(ConfigFileNames.toolVersions(context))
                || ConfigFileNames.custom(context).filter(name::equals).isPresent();
    }

    /** The pins of a text, if the tool's plugin claims files of its name. The text is taken for plain versions. */
    public static List<Pin> ofPlugin(Context context, String tool, TextFile file) {
        Installers installers = new Installers(context);
        boolean claimed = installers.pluginNames().contains(tool)
                && installers.find(tool).stream()
                        .anyMatch(plugin -> plugin.versionFiles(context).contains(FileSnapshot.fileName(file.name())));
        return claimed ? PinFiles.plain(Path.of(file.name()), file, tool) : List.of();
    }
}
