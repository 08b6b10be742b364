package dev.versionx.across;

import dev.versionx.config.Config;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.fleet.Remotes;
import dev.versionx.fleet.Seat;
import dev.versionx.host.Context;
import dev.versionx.policy.Statute;
import dev.versionx.release.history.Readiness;
import dev.versionx.release.history.RemoteRefs;
import dev.versionx.release.history.Repo;
import dev.versionx.runtime.pin.Pins;
import dev.versionx.text.Untrusted;
import dev.versionx.workspace.Workspace;
import java.util.ArrayList;
import java.util.List;

/** Checks one member's reach, the right to push to it, and its configuration. It changes nothing. */
public final class Doctor {
    private Doctor() {}

    /** The checks that passed, up to the first that did not. */
    public static Reports.Entry examine(Context context, Seat seat) {
        List<String> passed = new ArrayList<>();
        try {
            Remotes.requireOnline(context);
            if (!seat.isPresent() && seat.address() != null) {
                requireBranch(seat, RemoteRefs.fetched(new Repo(context, context.cwd()), seat.address()));
                passed.add("reachable");
            }
            Repo repo = new Repo(context, seat.root());
            String remote = seat.topology() == Config.Topology.SUBTREE && seat.address() != null
                    ? seat.address()
                    : RemoteRefs.nameFor(repo, Readiness.branch(repo).orElse("HEAD"))
                            .orElseThrow(() -> new VersionxException(
                                    ErrorCode.GIT, "it has no remote", "Run there: git remote add origin ADDRESS"));
            requireBranch(seat, RemoteRefs.fetched(repo, remote));
            passed.add("reachable");
            Remotes.requirePushable(repo, remote);
            passed.add("takes pushes");
            Workspace workspace = new Workspace(context, seat.root(), null);
            workspace.allProjects();
            workspace.config(".");
            Statute.of(context, workspace);
            Pins.of(context.withCwd(seat.root()));
            passed.add("configuration and policy are readable");
            return Reports.Entry.of(seat, passed, null);
        } catch (VersionxException e) {
            context.cancellation().check();
            return Reports.Entry.of(seat, passed, e);
        }
    }

    private static void requireBranch(Seat seat, RemoteRefs refs) {
        if (seat.ref() != null && refs.branch(seat.ref()).isEmpty() && !refs.hasTag(seat.ref())) {
            throw new VersionxException(
                    ErrorCode.GIT,
                    "its remote has no branch " + Untrusted.quote(seat.ref()),
                    "Mend its ref under [members].");
        }
    }
}
