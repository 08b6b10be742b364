package dev.versionx.ecosystem;

import dev.versionx.files.FileSnapshot;
import dev.versionx.registry.Dependency;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One package of the workspace.
 *
 * @param name its own name, or its directory or manifest where it has none
 * @param dependencies those that come from a registry
 * @param localPaths the directories, relative to the workspace, of the packages here that it uses, in any ecosystem
 * @param leftAlone the names of its git, address and other dependencies that no registry versions
 */
public record WorkspacePackage(
        String name,
        @Nullable String version,
        String manifest,
        List<Dependency> dependencies,
        List<String> localPaths,
        List<String> leftAlone) {
    public String directory() {
        return FileSnapshot.parent(manifest);
    }
}
