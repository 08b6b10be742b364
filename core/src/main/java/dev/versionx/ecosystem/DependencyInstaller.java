package dev.versionx.ecosystem;

import dev.versionx.host.Context;
import java.util.List;

/** Installs exactly what a project's lockfile says, in the real workspace, and changes no manifest or lockfile. */
public interface DependencyInstaller {
    /** Whether packages' own scripts or builds run, unless they are turned off. */
    boolean runsScripts();

    /** Whether what an install leaves in the workspace, such as node_modules, is there. True where it leaves nothing. */
    boolean isInPlace();

    /** The directories that an install rewrites although they are mostly committed. A frozen sync refuses that. */
    default List<String> rewrites() {
        return List.of();
    }

    void install(Context context, boolean scripts);
}
