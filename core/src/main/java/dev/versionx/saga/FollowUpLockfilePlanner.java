package dev.versionx.saga;

import dev.versionx.across.FleetPlanBuilder;
import dev.versionx.ecosystem.Resolution;
import dev.versionx.ecosystem.SensitiveSetting;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.fleet.Crowd;
import dev.versionx.fleet.MemberList;
import dev.versionx.fleet.Seat;
import dev.versionx.git.RepositoryChecks;
import dev.versionx.host.Context;
import dev.versionx.http.Http;
import dev.versionx.plan.FollowUp;
import dev.versionx.plan.Kind;
import dev.versionx.plan.PlanDraft;
import dev.versionx.plan.Terms;
import dev.versionx.registry.ReleaseListing;
import dev.versionx.runtime.pin.Toolset;
import dev.versionx.state.StateStore;
import dev.versionx.step.StepRegistry;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import dev.versionx.workspace.OpenProject;
import dev.versionx.workspace.PlanProposal;
import dev.versionx.workspace.PlannedEdits;
import dev.versionx.workspace.Trust;
import dev.versionx.workspace.Workspace;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Plans the lockfiles that a saga left, in each member whose awaited versions are published by now. */
public record FollowUpLockfilePlanner(
        Context context, Path root, Progression saga, Terms terms, StepRegistry registry) {
    /** With no plan, it still waits for {@code missing}. */
    private record Readied(String member, FleetPlanBuilder.@Nullable Planned plan, List<FollowUp.Awaited> missing) {
        String waiting() {
            return member + " waits for "
                    + UntrustedText.line(
                            RepositoryChecks.some(
                                    missing.stream().map(Object::toString).toList()),
                            400);
        }
    }

    public PlanProposal plan(MemberList members) {
        String id = saga.id().abbreviated();
        if (saga.status() != Progression.Standing.RELEASED) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    "The saga " + id + " is not released, so nothing follows it",
                    "See how far it came with: versionx saga status " + id);
        }
        List<Readied> all = new Crowd(
                        context.askingOnce(),
                        saga.followUps().keySet().stream().map(members::named).toList())
                .all(this::ready);
        FleetPlanBuilder shares = new FleetPlanBuilder();
        all.forEach(one -> {
            if (one.plan() == null) {
                shares.note(one.waiting() + ".");
            } else {
                shares.add(one.plan());
            }
        });
        List<String> waiting = all.stream()
                .filter(one -> one.plan() == null)
                .map(Readied::waiting)
                .toList();
        if (shares.size() == 0 && !waiting.isEmpty()) {
            throw new VersionxException(
                    ErrorCode.NOT_FOUND,
                    "What the saga " + id + " released is not published yet: " + RepositoryChecks.some(waiting),
                    "Run versionx release plan --publish in the members that make those, apply it, and ask again.");
        }
        return shares.proposal(
                root,
                Kind.SYNC,
                shares.size() == 0
                        ? "Nothing is left of the saga " + id
                        : "Follow the saga " + id + " up in " + Wording.count(shares.size(), "member"));
    }

    private Readied ready(Context shared, Seat seat) {
        FollowUp followUp = Objects.requireNonNull(saga.followUps().get(seat.name()));
        Context there = shared.withCwd(seat.root());
        Workspace workspace = new Workspace(there, seat.root(), null);
        List<OpenProject> projects = workspace.allProjects().stream()
                .filter(open -> !Collections.disjoint(open.project().lockfiles(), followUp.lockfiles()))
                .toList();
        boolean trusted;
        try (StateStore state = new StateStore(there)) {
            Trust trust = new Trust(there, state, seat.root());
            trust.require(projects, SensitiveSetting.Use.LOOKUP);
            trust.require(projects, SensitiveSetting.Use.RESOLVE);
            trusted = trust.isTrusted();
        }
        List<CrossMemberDependency.Registered> needs = new ReleaseCandidate(seat, workspace)
                .registered()
                .filter(need -> projects.contains(need.project()))
                .toList();
        List<FollowUp.Awaited> missing = followUp.awaits().stream()
                .filter(awaited -> needs.stream().anyMatch(need -> lacks(there, workspace, need, awaited)))
                .toList();
        if (!missing.isEmpty()) {
            return new Readied(seat.name(), null, missing);
        }
        PlannedEdits edits = new PlannedEdits(workspace.filesRead());
        List<String> notes = new ArrayList<>();
        for (OpenProject open : projects) {
            Resolution resolution = open.resolve(
                    Toolset.pinned(there, open.directory()),
                    Map.of(),
                    new Resolution.Request(List.of(), null, trusted));
            new TreeMap<>(resolution.lockfiles()).forEach(edits::setLockfile);
            notes.addAll(resolution.notes());
        }
        edits.followLockfiles();
        notes.add("update.min_age is not applied, since it would keep out the versions that were awaited.");
        PlanDraft draft = PlanDraft.of(
                Kind.SYNC,
                "Write " + Wording.count(edits.steps().size(), "lockfile"),
                edits.steps(),
                edits.steps().isEmpty() ? List.of() : notes);
        return new Readied(
                seat.name(),
                FleetPlanBuilder.Planned.of(
                        there, seat, new PlanProposal(draft, edits.prerequisites()), terms, registry),
                List.of());
    }

    /** Whether the need is for this package, and its registry does not have the version. */
    private static boolean lacks(
            Context context, Workspace workspace, CrossMemberDependency.Registered need, FollowUp.Awaited awaited) {
        OpenProject open = need.project();
        if (!open.ecosystem().id().equals(awaited.ecosystem())
                || !need.key().equals(ReleaseCandidate.key(open.ecosystem(), awaited.name()))) {
            return false;
        }
        Context pinned = Toolset.pinned(context, open.directory());
        try {
            ReleaseListing listing = workspace.registry(pinned, open).list(pinned, need.dependency());
            // A listing may leave out prereleases, so their package manager is left to find them.
            return open.ecosystem()
                    .version(awaited.version())
                    .filter(version -> !version.isPrerelease()
                            && listing.versions().stream().noneMatch(listed -> listed.compareTo(version) >= 0))
                    .isPresent();
        } catch (Http.Absent e) {
            return true;
        }
    }
}
