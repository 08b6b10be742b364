package dev.versionx.fleet;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.text.Untrusted;
import dev.versionx.toml.TomlNode;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One entry of {@code workspace.inherit}. */
public record Inherited(FleetSource source, String profile) {
    private static final Pattern ADDRESS = Pattern.compile("fleet://([\\w.-]+)/([\\w.-]+)");

    /** What this versionx.toml inherits. */
    public static List<Inherited> by(Context context, Path directory, TomlNode config) {
        return config.at("workspace", "inherit").elements().stream()
                .map(entry -> {
                    Matcher parts = ADDRESS.matcher(entry.text());
                    if (!parts.matches()) {
                        throw entry.error(Untrusted.quote(entry.text()) + " is not of the form fleet://NAME/baseline");
                    }
                    return new Inherited(
                            FleetSource.all(context, directory).stream()
                                    .filter(source -> source.name().equals(parts.group(1)))
                                    .findFirst()
                                    .orElseThrow(() ->
                                            entry.error("nothing says where the fleet " + parts.group(1) + " is: add "
                                                    + parts.group(1) + " = { git = \"ADDRESS\" } under [fleets]")),
                            parts.group(2));
                })
                .toList();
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
