package dev.versionx.across;

import dev.versionx.config.Config;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.fleet.MemberRemotes;
import dev.versionx.fleet.Seat;
import dev.versionx.git.GitRepository;
import dev.versionx.git.RemoteRefs;
import dev.versionx.git.RepositoryChecks;
import dev.versionx.host.Context;
import dev.versionx.policy.Statute;
import dev.versionx.runtime.pin.DirectoryPins;
import dev.versionx.text.UntrustedText;
import dev.versionx.workspace.Workspace;
import java.util.ArrayList;
import java.util.List;

/** Checks that one member can be reached and pushed to, and that its configuration is valid. It changes nothing. */
public final class FleetDoctor {
    private FleetDoctor() {}

    /** The checks that passed, up to the first that did not. */
    public static Reports.Entry examine(Context context, Seat seat) {
        List<String> passed = new ArrayList<>();
        try {
            MemberRemotes.requireOnline(context);
            if (!seat.isPresent() && seat.address() != null) {
                requireBranch(seat, RemoteRefs.fetched(new GitRepository(context, context.cwd()), seat.address()));
                passed.add("reachable");
            }
            GitRepository repo = new GitRepository(context, seat.root());
            String remote = seat.topology() == Config.Topology.SUBTREE && seat.address() != null
                    ? seat.address()
                    : RemoteRefs.nameFor(repo, RepositoryChecks.branch(repo).orElse("HEAD"))
                            .orElseThrow(() -> new VersionxException(
                                    ErrorCode.GIT, "it has no remote", "Run there: git remote add origin ADDRESS"));
            requireBranch(seat, RemoteRefs.fetched(repo, remote));
            passed.add("reachable");
            MemberRemotes.requirePushable(repo, remote);
            passed.add("takes pushes");
            Workspace workspace = new Workspace(context, seat.root(), null);
            workspace.allProjects();
            workspace.config(".");
            Statute.of(context, workspace);
            DirectoryPins.of(context.withCwd(seat.root()));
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
                    "its remote has no branch " + UntrustedText.quote(seat.ref()),
                    "Fix its ref under [members].");
        }
    }
}
