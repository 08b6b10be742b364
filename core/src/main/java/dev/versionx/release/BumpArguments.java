package dev.versionx.release;

import dev.versionx.config.Config;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.release.changeset.ChangesetConfig;
import dev.versionx.text.UntrustedText;
import java.util.List;

/** Parses bump arguments of the form {@code NAME=VALUE}. With only one package to release, the name may be left out. */
final class BumpArguments {
    private BumpArguments() {}

    record Asked(ReleaseUnit unit, String value) {}

    static Asked parse(String bump, PackageInventory inventory, ReleaseSettings settings) {
        int sign = bump.lastIndexOf('=');
        List<ReleaseUnit> candidates = sign < 0
                ? inventory.packages().stream()
                        .filter(unit -> !settings.isSkipped(unit))
                        .toList()
                : List.of(inventory.require(
                        bump.substring(0, sign).strip(),
                        ErrorCode.INVALID_ARGUMENT,
                        "In the bump " + UntrustedText.quote(bump) + ", "));
        if (candidates.isEmpty() || (candidates.size() > 1 && !settings.hasOneVersion())) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    "The bump " + UntrustedText.quote(bump) + " names no package",
                    candidates.isEmpty()
                            ? "No manifest here has a name and a version, and is released."
                            : "Write NAME=LEVEL, as in app=minor.");
        } else if (settings.isSkipped(candidates.get(0))) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    UntrustedText.quote(candidates.get(0).id()) + " is ignored, or private and never versioned",
                    "See ignore and private_packages in " + Config.FILE + " and " + ChangesetConfig.FILE + ".");
        }
        return new Asked(candidates.get(0), bump.substring(sign + 1).strip());
    }
}
