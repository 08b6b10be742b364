package dev.versionx.runtime.install;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The arguments of {@code use}, {@code local} and {@code global}.
 *
 * @param tools each TOOL or TOOL@VERSION. A tool that stands twice gets both versions.
 * @param path a version file, or a directory. By default, the working directory.
 * @param pin write the exact version, and not the request
 * @param everywhere also in the workspace's other version files, engines, Dockerfiles and CI files
 */
public record UseRequest(
        List<String> tools,
        List<String> remove,
        boolean global,
        @Nullable String path,
        boolean pin,
        boolean everywhere) {
    public UseRequest(List<String> tools, List<String> remove, boolean global, @Nullable String path, boolean pin) {
        this(tools, remove, global, path, pin, false);
    }

    public static UseRequest of(String... tools) {
        return new UseRequest(List.of(tools), List.of(), false, null, false);
    }

    public UseRequest globally() {
        return new UseRequest(tools, remove, true, path, pin, everywhere);
    }

    public UseRequest exactly() {
        return new UseRequest(tools, remove, global, path, true, everywhere);
    }

    public UseRequest andEverywhere() {
        return new UseRequest(tools, remove, global, path, pin, true);
    }
}
