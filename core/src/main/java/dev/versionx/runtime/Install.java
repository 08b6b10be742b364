package dev.versionx.runtime;

import java.nio.file.Path;
import java.util.Map;

/** One version of a tool in its directory, with the options of the pin that asked for it. */
public record Install(String tool, String version, Path directory, Map<String, String> options) {
    public Install in(Path directory) {
        return new Install(tool, version, directory, options);
    }

    @Override
    public String toString() {
        return tool + " " + version;
    }
}
