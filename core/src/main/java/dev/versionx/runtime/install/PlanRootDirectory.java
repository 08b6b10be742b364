package dev.versionx.runtime.install;

import dev.versionx.host.Context;
import dev.versionx.plan.Root;
import dev.versionx.workspace.WorkspaceRootFinder;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The root that a plan is made for. */
public record PlanRootDirectory(Root root, Path directory) {
    /** The workspace of the context's directory, or {@code outside} where that is no project, as HOME is not. */
    public static PlanRootDirectory of(Context context, Root outside) {
        boolean project = !WorkspaceRootFinder.isHomeOrTop(context, WorkspaceRootFinder.real(context.cwd()));
        return named(context, project ? Root.WORKSPACE : outside);
    }

    public static PlanRootDirectory named(Context context, Root root) {
        return new PlanRootDirectory(root, WorkspaceRootFinder.named(context, root));
    }

    /** Whether this is a workspace, and the path lies in it. */
    boolean holds(@Nullable Path path) {
        return root == Root.WORKSPACE && path != null && path.startsWith(directory);
    }

    String relative(Path path) {
        return directory.relativize(path).toString();
    }
}
