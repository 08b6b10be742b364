package dev.versionx.ecosystem;

import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.http.Http;
import dev.versionx.plan.ReleaseTask;
import java.util.List;

/** Sends one project's packages to the registries that its package manager is set to publish to. */
public interface Publisher {
    /** The registry of this package, as a plan may show it: with no credentials and no local path. */
    String destination(Context context, Releasable released);

    /** Whether that registry has this version. Not knowing is an error. It is called from many threads. */
    boolean has(Context context, Http http, Releasable released, String version);

    /** Whether publishing runs a build or a script of the repository. */
    default boolean runsCode(Releasable released) {
        return true;
    }

    /** Whether asking or publishing sends the user's credentials to an address that the repository gives, and no setting covers. */
    default boolean spendsCredentials(Context context, Releasable released) {
        return false;
    }

    /** The commands that publish it from the workspace, in their order. They may keep files in the scratch place. */
    List<Command> commands(Context context, Scratch scratch, Releasable released, ReleaseTask.Publish step);
}
