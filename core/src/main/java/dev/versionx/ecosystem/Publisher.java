package dev.versionx.ecosystem;

import dev.versionx.files.ScratchCopy;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.http.Http;
import dev.versionx.plan.ReleaseTask;
import java.util.List;

/** Sends one project's packages to the registries that its package manager is set to publish to. */
public interface Publisher {
    /** The registry of this package, as a plan may show it: with no credentials and no local path. */
    String destination(Context context, ReleasablePackage released);

    /** Whether that registry has this version. Not knowing is an error. It is called from many threads. */
    boolean has(Context context, Http http, ReleasablePackage released, String version);

    /** Whether publishing runs a build or a script of the repository. */
    default boolean runsCode(ReleasablePackage released) {
        return true;
    }

    /** Whether asking or publishing sends the user's credentials to an address that the repository gives, and no setting covers. */
    default boolean spendsCredentials(Context context, ReleasablePackage released) {
        return false;
    }

    /** The commands that publish it from the workspace, in their order. They may keep files in the scratch place. */
    List<Command> commands(Context context, ScratchCopy scratch, ReleasablePackage released, ReleaseTask.Publish step);
}
