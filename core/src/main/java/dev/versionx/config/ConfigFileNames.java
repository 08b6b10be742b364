package dev.versionx.config;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.host.DataDirectories;
import dev.versionx.text.UntrustedText;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The names of the configuration files, as the environment has them. Of two files, the earlier one wins. */
public final class ConfigFileNames {
    private static final List<String> STEMS = List.of("versionx", ".rtx", "mise", ".mise");
    private static final Pattern LAYER =
            Pattern.compile("(versionx|\\.rtx|\\.?mise)(\\.(?!policy\\.)[\\w-]+)?(\\.local)?\\.toml");

    private ConfigFileNames() {}

    /** The TOML files of one directory. */
    public static List<String> toml(Context context) {
        List<String> suffixes = new ArrayList<>(List.of(".local.toml", ".toml"));
        context.variable("VERSIONX_ENV").ifPresent(name -> {
            if (!name.matches("[\\w-]+") || name.equals("policy")) {
                throw new VersionxException(
                        ErrorCode.CONFIG_INVALID,
                        "VERSIONX_ENV: " + UntrustedText.quote(name) + " cannot name an environment",
                        "Use letters, digits, _ and -, and any word but policy.");
            }
            suffixes.addAll(0, List.of("." + name + ".local.toml", "." + name + ".toml"));
        });
        return Stream.concat(
                        suffixes.stream().flatMap(suffix -> STEMS.stream().map(stem -> stem + suffix)),
                        custom(context).stream())
                .distinct()
                .toList();
    }

    /** The name that the user gave in place of .rtx.toml. */
    public static Optional<String> custom(Context context) {
        return plain(context, "VERSIONX_DEFAULT_CONFIG_FILENAME", "[^/]+\\.toml");
    }

    public static String toolVersions(Context context) {
        return plain(context, "VERSIONX_DEFAULT_TOOL_VERSIONS_FILENAME", "[^/]+(?<!\\.toml)")
                .orElse(".tool-versions");
    }

    private static Optional<String> plain(Context context, String variable, String form) {
        return context.variable(variable).map(name -> {
            if (!name.matches(form)) {
                throw new VersionxException(
                        ErrorCode.CONFIG_INVALID,
                        variable + ": " + UntrustedText.quote(name) + " cannot be that file's name",
                        "Give no directory, and end the name in .toml only for a TOML file.");
            }
            return name;
        });
    }

    /** Whether this is one of the usual TOML files, for any environment. */
    public static boolean isLayer(String name) {
        return LAYER.matcher(name).matches();
    }

    /** One person's overrides, which other clones lack. */
    public static boolean isLocal(Path file) {
        return file.toString().endsWith(".local.toml");
    }

    /** The user's own TOML files: the one that a variable names, ours, and rtx's. */
    public static List<Path> user(Context context) {
        DataDirectories directories = context.directories();
        Optional<Path> rtx = context.variable("RTX_CONFIG_DIR")
                .or(() -> context.variable("XDG_CONFIG_HOME")
                        .filter(base -> base.startsWith("/"))
                        .map(base -> base + "/rtx"))
                .map(directories::resolve)
                .or(() -> directories.home().map(home -> home.resolve(".config/rtx")));
        return Stream.of(
                        context.variable("VERSIONX_CONFIG_FILE").map(directories::resolve),
                        Optional.of(directories.config().resolve(Config.USER_FILE)),
                        rtx.map(directory -> directory.resolve(Config.USER_FILE)))
                .flatMap(Optional::stream)
                .distinct()
                .toList();
    }
}
