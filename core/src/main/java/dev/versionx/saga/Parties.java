package dev.versionx.saga;

import dev.versionx.apply.Share;
import dev.versionx.config.Config;
import dev.versionx.error.PrerequisitesChangedException;
import dev.versionx.error.VersionxException;
import dev.versionx.fleet.Members;
import dev.versionx.fleet.Remotes;
import dev.versionx.fleet.Seat;
import dev.versionx.host.Context;
import dev.versionx.plan.FleetStep;
import dev.versionx.plan.Plan;
import dev.versionx.plan.Step;
import dev.versionx.release.history.Repo;
import dev.versionx.release.history.TagRef;
import dev.versionx.task.Scene;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/** The repositories of a saga's plan, in the order of their pushes. The plan may come from anyone. */
final class Parties {
    private Parties() {}

    static List<Party> of(Scene scene, List<Share> shares) {
        List<Party> parties = new ArrayList<>();
        shares.forEach(share -> parties.add(share.seat().naming(() -> new MemberParty(scene, share))));
        Set<String> released = parties.stream().map(Party::name).collect(Collectors.toSet());
        Members members = new Members(scene.context(), scene.state(), scene.root());
        Repo outer = new Repo(scene.context(), scene.root());
        for (Step step : scene.plan().steps()) {
            if (step instanceof FleetStep.PushPointers pointers) {
                require(isCommit(pointers.parent())
                        && released.containsAll(pointers.members())
                        && pointers.members().stream()
                                .allMatch(name -> members.named(name).topology() == Config.Topology.SUBMODULE));
                parties.add(
                        new PointersParty(pointers, Branch.configured(outer, pointers.remote(), pointers.branch())));
            } else if (step instanceof FleetStep.PushSubtree subtree) {
                Seat seat = members.named(subtree.member());
                require(isCommit(subtree.parent())
                        && released.contains(Seat.TOP)
                        && seat.topology() == Config.Topology.SUBTREE
                        && seat.address() != null);
                parties.add(new SubtreeParty(
                        subtree, new Branch(outer, Objects.requireNonNull(seat.address()), subtree.branch())));
            } else {
                require(step instanceof FleetStep.InMember);
            }
        }
        require(parties.stream().map(Party::name).distinct().count() == parties.size()
                && parties.stream().flatMap(party -> party.tags().stream()).allMatch(TagRef::isLegal));
        return parties;
    }

    private static boolean isCommit(String text) {
        return text.matches("[0-9a-f]{40}|[0-9a-f]{64}");
    }

    private static void require(boolean holds) {
        if (!holds) {
            throw Plan.invalid("it has a step that no saga in this workspace would have", "Make the plan again.");
        }
    }

    /** The prepare step: whatever can be known before the first write. */
    static void prepare(Context context, List<Party> parties) {
        Claims claims = new Claims();
        for (Party party : parties) {
            context.progress().report("Checking " + party.name());
            try {
                prepare(party, claims);
            } catch (VersionxException e) {
                throw Seat.named(party.name(), e);
            }
        }
    }

    private static void prepare(Party party, Claims claims) {
        String base = party.check();
        Branch branch = party.branch();
        Branch.Sight sight = branch.look();
        if (sight.tip().filter(tip -> !branch.repo().isAncestor(tip, base)).isPresent()
                || party.tags().stream().anyMatch(sight.refs()::hasTag)) {
            throw new PrerequisitesChangedException(
                    List.of("the remote"),
                    "Its remote has moved since the plan was made",
                    "Pull there, and make a new plan.");
        }
        claims.add(party.name(), branch, party.tags());
        Remotes.requirePushable(branch.repo(), branch.remote());
    }
}
