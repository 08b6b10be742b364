package dev.versionx.runtime.pin;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.runtime.Install;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A pinned runtime, and the installed version that it selects on this machine.
 *
 * @param version absent where nothing installed or locked says which it is
 * @param install absent for {@code system}, and where the version is missing
 */
public record Active(
        Pin pin, @Nullable String version, @Nullable Install install, List<Path> binPaths, Map<String, String> env) {
    public boolean isMissing() {
        return install == null && !Pin.SYSTEM.equals(version);
    }

    /** A {@code not_found} error for a missing one. */
    public VersionxException missing() {
        return pin.requested().startsWith("path:")
                ? new VersionxException(
                        ErrorCode.NOT_FOUND,
                        pin + ", from " + pin.source() + ", names no directory",
                        "Correct the path.")
                : new VersionxException(
                        ErrorCode.NOT_FOUND,
                        pin + (version == null || version.equals(pin.requested()) ? "" : " (" + version + ")")
                                + ", from " + pin.source() + ", is not installed",
                        "Run: versionx install" + (pin.file() == null ? " " + pin : ""));
    }
}
