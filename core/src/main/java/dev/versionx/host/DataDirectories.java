package dev.versionx.host;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import java.nio.file.Path;
import java.util.Optional;

/** Where Versionx keeps things: its own variables first, then XDG's, then XDG's defaults under the home directory. */
public final class DataDirectories {
    private final Context context;

    DataDirectories(Context context) {
        this.context = context;
    }

    public Optional<Path> home() {
        return absolute("HOME");
    }

    public Path data() {
        return locate("VERSIONX_DATA_DIR", "XDG_DATA_HOME", ".local/share");
    }

    public Path config() {
        return locate("VERSIONX_CONFIG_DIR", "XDG_CONFIG_HOME", ".config");
    }

    public Path cache() {
        return locate("VERSIONX_CACHE_DIR", "XDG_CACHE_HOME", ".cache");
    }

    /** A path as a user typed it: relative to the working directory, with a leading {@code ~} for the home. */
    public Path resolve(String path) {
        if ((path.equals("~") || path.startsWith("~/")) && home().isPresent()) {
            return home().get().resolve("." + path.substring(1)).normalize();
        }
        return context.cwd().resolve(path).normalize();
    }

    private Path locate(String own, String xdg, String underHome) {
        return context.variable(own)
                .map(this::resolve)
                .or(() -> absolute(xdg)
                        .or(() -> home().map(home -> home.resolve(underHome)))
                        .map(base -> base.resolve("versionx")))
                .orElseThrow(() -> new VersionxException(
                        ErrorCode.CONFIG_INVALID, "HOME is not set", "Set HOME, or " + own + "."));
    }

    private Optional<Path> absolute(String variable) {
        return context.variable(variable).map(Path::of).filter(Path::isAbsolute);
    }
}
