package dev.versionx.saga;

import dev.versionx.apply.MemberPlan;
import dev.versionx.config.Config;
import dev.versionx.error.PrerequisitesChangedException;
import dev.versionx.error.VersionxException;
import dev.versionx.fleet.MemberList;
import dev.versionx.fleet.MemberRemotes;
import dev.versionx.fleet.Seat;
import dev.versionx.git.GitRepository;
import dev.versionx.git.TagRef;
import dev.versionx.host.Context;
import dev.versionx.plan.FleetStep;
import dev.versionx.plan.Plan;
import dev.versionx.plan.Step;
import dev.versionx.step.ApplyContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/** Builds and checks the participants of a saga's plan, in push order. The plan is untrusted input. */
final class SagaParticipants {
    private SagaParticipants() {}

    static List<SagaParticipant> of(ApplyContext applyContext, List<MemberPlan> memberPlans) {
        List<SagaParticipant> participants = new ArrayList<>();
        memberPlans.forEach(memberPlan ->
                participants.add(memberPlan.seat().naming(() -> new MemberParticipant(applyContext, memberPlan))));
        Set<String> released = participants.stream().map(SagaParticipant::name).collect(Collectors.toSet());
        MemberList members = new MemberList(applyContext.context(), applyContext.state(), applyContext.root());
        GitRepository outer = new GitRepository(applyContext.context(), applyContext.root());
        for (Step step : applyContext.plan().steps()) {
            if (step instanceof FleetStep.PushPointers pointers) {
                require(isCommit(pointers.parent())
                        && released.containsAll(pointers.members())
                        && pointers.members().stream()
                                .allMatch(name -> members.named(name).topology() == Config.Topology.SUBMODULE));
                participants.add(new SuperprojectParticipant(
                        pointers, RemoteBranch.configured(outer, pointers.remote(), pointers.branch())));
            } else if (step instanceof FleetStep.PushSubtree subtree) {
                Seat seat = members.named(subtree.member());
                require(isCommit(subtree.parent())
                        && released.contains(Seat.TOP)
                        && seat.topology() == Config.Topology.SUBTREE
                        && seat.address() != null);
                participants.add(new SubtreeParticipant(
                        subtree, new RemoteBranch(outer, Objects.requireNonNull(seat.address()), subtree.branch())));
            } else {
                require(step instanceof FleetStep.InMember);
            }
        }
        require(participants.stream().map(SagaParticipant::name).distinct().count() == participants.size()
                && participants.stream()
                        .flatMap(participant -> participant.tags().stream())
                        .allMatch(TagRef::isLegal));
        return participants;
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
    static void prepare(Context context, List<SagaParticipant> participants) {
        ClaimedRefs claims = new ClaimedRefs();
        for (SagaParticipant participant : participants) {
            context.progress().report("Checking " + participant.name());
            try {
                prepare(participant, claims);
            } catch (VersionxException e) {
                throw Seat.named(participant.name(), e);
            }
        }
    }

    private static void prepare(SagaParticipant participant, ClaimedRefs claims) {
        String base = participant.check();
        RemoteBranch branch = participant.branch();
        RemoteBranch.Snapshot snapshot = branch.look();
        if (snapshot.tip().filter(tip -> !branch.repo().isAncestor(tip, base)).isPresent()
                || participant.tags().stream().anyMatch(snapshot.refs()::hasTag)) {
            throw new PrerequisitesChangedException(
                    List.of("the remote"),
                    "Its remote has moved since the plan was made",
                    "Pull there, and make a new plan.");
        }
        claims.add(participant.name(), branch, participant.tags());
        MemberRemotes.requirePushable(branch.repo(), branch.remote());
    }
}
