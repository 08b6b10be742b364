package dev.versionx.runtime;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.text.UntrustedText;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An operating system and CPU architecture that a runtime is built for. On Linux it includes the C library. */
public enum Platform {
    LINUX_X64("x86_64-linux-gnu"),
    LINUX_X64_MUSL("x86_64-linux-musl"),
    LINUX_ARM64("aarch64-linux-gnu"),
    LINUX_ARM64_MUSL("aarch64-linux-musl"),
    MACOS_X64("x86_64-darwin"),
    MACOS_ARM64("aarch64-darwin"),
    WINDOWS_X64("x86_64-windows-msvc"),
    WINDOWS_ARM64("aarch64-windows-msvc");

    private final String id;

    Platform(String id) {
        this.id = id;
    }

    public String id() {
        return id;
    }

    public static Optional<Platform> named(String id) {
        return Arrays.stream(values())
                .filter(platform -> platform.id.equals(id))
                .findFirst();
    }

    public static String ids(Collection<Platform> platforms) {
        return platforms.stream().sorted().map(Platform::id).collect(Collectors.joining(", "));
    }

    /** This machine's, unless VERSIONX_PLATFORM names another. */
    public static Platform of(Context context) {
        String id = context.variable("VERSIONX_PLATFORM").orElseGet(Platform::detect);
        return named(id)
                .orElseThrow(() -> new VersionxException(
                        ErrorCode.CONFIG_INVALID,
                        "Versionx has no runtimes for the platform " + UntrustedText.quote(id),
                        "VERSIONX_PLATFORM can be: " + ids(List.of(values())) + "."));
    }

    private static String detect() {
        String os = System.getProperty("os.name").toLowerCase(Locale.ROOT);
        String arch = System.getProperty("os.arch").replace("amd64", "x86_64").replace("arm64", "aarch64");
        if (!os.equals("linux")) {
            return arch + "-" + (os.startsWith("mac") ? "darwin" : os.startsWith("windows") ? "windows-msvc" : os);
        }
        // Debian can have musl's loader beside its own, and Alpine a stand-in for glibc's.
        boolean musl = Files.exists(Path.of("/lib/ld-musl-" + arch + ".so.1"))
                && Stream.of("/etc/ld.so.cache", "/etc/ld.so.conf").noneMatch(file -> Files.exists(Path.of(file)));
        return arch + (musl ? "-linux-musl" : "-linux-gnu");
    }

    public boolean isWindows() {
        return id.contains("windows");
    }

    /** As Rust spells it, and many vendors after it. */
    public String triple() {
        return id.replace("-linux", "-unknown-linux")
                .replace("-darwin", "-apple-darwin")
                .replace("-windows", "-pc-windows");
    }
}
