package dev.versionx.fleet;

import dev.versionx.config.Config;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.host.Context;
import dev.versionx.text.UntrustedText;
import dev.versionx.toml.TomlNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tomlj.Toml;

/** One entry of {@code workspace.inherit}. */
public record InheritedFleet(FleetSource source, String profile) {
    private static final Pattern ADDRESS = Pattern.compile("fleet://([\\w.-]+)/([\\w.-]+)");

    /** What this versionx.toml inherits. */
    public static List<InheritedFleet> by(Context context, Path directory, TomlNode config) {
        return config.at("workspace", "inherit").elements().stream()
                .map(entry -> {
                    Matcher parts = parts(entry);
                    return new InheritedFleet(
                            FleetSource.all(context, directory).stream()
                                    .filter(source -> source.name().equals(parts.group(1)))
                                    .findFirst()
                                    .orElseThrow(() -> unknown(entry, parts.group(1))),
                            parts.group(2));
                })
                .toList();
    }

    /** What the directory's versionx.toml inherits, if it has one. */
    public static List<InheritedFleet> in(Context context, Path directory) {
        return config(directory).map(config -> by(context, directory, config)).orElse(List.of());
    }

    /** Fetches those that this machine lacks, and gives them. An agent's request reaches no address that a repository chose. */
    public static List<InheritedFleet> fetchMissing(Context context, Path directory) {
        if (context.offline() || !context.origin().isUser()) {
            return List.of();
        }
        FleetLocator.find(context, directory, directory);
        List<InheritedFleet> missing = in(MemberRemotes.unattended(context), directory).stream()
                .filter(inherited -> inherited.source().copy().isEmpty())
                .toList();
        missing.forEach(inherited -> inherited.source().fetch(false));
        return missing;
    }

    /** The fleets that the directory's versionx.toml inherits from. */
    static List<String> names(Path directory) {
        return config(directory).stream()
                .flatMap(config -> config.at("workspace", "inherit").elements().stream())
                .map(entry -> parts(entry).group(1))
                .distinct()
                .toList();
    }

    private static Optional<TomlNode> config(Path directory) {
        return FileSnapshot.load(directory.resolve(Config.FILE), Config.FILE).map(TomlNode::parse);
    }

    private static Matcher parts(TomlNode entry) {
        Matcher parts = ADDRESS.matcher(entry.text());
        if (!parts.matches()) {
            throw entry.error(UntrustedText.quote(entry.text()) + " is not of the form fleet://NAME/baseline");
        }
        return parts;
    }

    private static VersionxException unknown(TomlNode entry, String name) {
        return new VersionxException(
                ErrorCode.CONFIG_INVALID,
                entry.error("nothing says where the fleet " + name + " is").getMessage(),
                "Clone the repository that has its " + FleetFile.NAME + " beside this one, or add "
                        + Toml.joinKeyPath(List.of(name)) + " = { git = \"ADDRESS\" } under [fleets] in " + Config.FILE
                        + ". Then run: versionx fleet sync");
    }

    /** One that was never fetched is an error, since going on without it would loosen the policy. */
    public FleetFile fleet() {
        return source.copy()
                .orElseThrow(() -> new VersionxException(
                        ErrorCode.CONFIG_INVALID,
                        "The fleet " + source.name() + " is not on this machine"
                                + source.pinned()
                                        .map(commit -> " at " + commit.substring(0, 12))
                                        .orElse(""),
                        "Run: versionx fleet sync"));
    }
}
