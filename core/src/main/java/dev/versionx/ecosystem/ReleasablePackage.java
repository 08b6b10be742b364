package dev.versionx.ecosystem;

import dev.versionx.files.FileSnapshot;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A package, as a release sees it.
 *
 * @param version absent where tags alone give the version. Packages that share one are released together.
 * @param links its uses of other packages in the workspace
 */
public record ReleasablePackage(
        String name, String manifest, Role role, @Nullable VersionSpan version, List<InternalDependency> links) {
    public enum Role {
        PUBLIC,
        /** Has versions, and is never published. */
        PRIVATE,
        /** Has no releases, like a workspace's root. Its ranges follow only when they must. */
        HOLDER
    }

    public String directory() {
        return FileSnapshot.parent(manifest);
    }
}
