package dev.versionx.saga;

import dev.versionx.across.FleetPlanBuilder;
import dev.versionx.config.Config;
import dev.versionx.ecosystem.Ecosystem;
import dev.versionx.ecosystem.WorkspacePackage;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.fleet.Crowd;
import dev.versionx.fleet.MemberList;
import dev.versionx.fleet.MemberRemotes;
import dev.versionx.fleet.Seat;
import dev.versionx.fleet.Selection;
import dev.versionx.fleet.UndeclaredMembers;
import dev.versionx.git.GitRepository;
import dev.versionx.git.RemoteRefs;
import dev.versionx.git.RepositoryChecks;
import dev.versionx.git.SubmodulePushCheck;
import dev.versionx.host.Context;
import dev.versionx.plan.FleetStep;
import dev.versionx.plan.FollowUp;
import dev.versionx.plan.Kind;
import dev.versionx.plan.PlanDraft;
import dev.versionx.plan.ReleaseEdit;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.plan.Step;
import dev.versionx.plan.Terms;
import dev.versionx.release.FleetReleaseContext;
import dev.versionx.release.MemberNameSelection;
import dev.versionx.release.ReleasePlanner;
import dev.versionx.release.ReleaseRequest;
import dev.versionx.state.StateStore;
import dev.versionx.step.StepRegistry;
import dev.versionx.text.UntrustedText;
import dev.versionx.workspace.Ecosystems;
import dev.versionx.workspace.PlanProposal;
import dev.versionx.workspace.Trust;
import dev.versionx.workspace.Workspace;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Plans a release across members: each member's own release in dependency order, with the ranges between them raised. */
public final class SagaPlanner {
    private static final String OUTER_ALONE = "versionx release plan --scope members:.";

    private final Context context;
    private final StateStore state;
    private final Path root;
    private final ReleaseRequest request;
    private final Terms terms;
    private final StepRegistry registry;
    private final FleetPlanBuilder shares = new FleetPlanBuilder();
    private final ClaimedRefs claims = new ClaimedRefs();
    private final Map<String, String> versions = new HashMap<>();
    private final List<String> labels = new ArrayList<>();

    public SagaPlanner(
            Context context, StateStore state, Path root, ReleaseRequest request, Terms terms, StepRegistry registry) {
        this.context = context;
        this.state = state;
        this.root = root;
        this.request = request;
        this.terms = terms;
        this.registry = registry;
    }

    public PlanProposal plan(Selection selection) {
        if (!request.git().tag() || request.git().publish() || selection.shards() > 1) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    "A release across members always commits, tags and pushes, and takes no --no-commit, --no-tag, --publish or --shard",
                    "Choose members with --scope members:NAME,NAME. To publish, run versionx release plan --publish in each afterwards.");
        }
        MemberRemotes.requireOnline(context);
        MemberList members = new MemberList(context, state, root);
        List<Seat> seats = members.select(selection);
        List<Seat> subtrees = seats.stream()
                .filter(seat -> seat.topology() == Config.Topology.SUBTREE)
                .toList();
        // Subtrees are released by the repository that holds them, and an outer repository only follows its submodules.
        List<Seat> own = Stream.concat(
                        seats.stream().filter(seat -> !subtrees.contains(seat)),
                        subtrees.stream().limit(1).map(unused -> members.named(Seat.TOP)))
                .filter(seat -> members.topology() != Config.Topology.SUBMODULE
                        || !seat.name().equals(Seat.TOP)
                        || seats.size() == 1)
                .distinct()
                .toList();
        SagaIndex sagas = new SagaIndex(context, state, root);
        own.stream().filter(Seat::isPresent).map(Seat::root).forEach(sagas::requireSettledIn);
        UndeclaredMembers.notes(UndeclaredMembers.among(own)).forEach(shares::note);
        String outerHint = members.topology() == Config.Topology.SUBMODULE
                ? ". The outer repository's own packages are released apart, with: " + OUTER_ALONE
                : "";
        List<ReleaseCandidate> candidates = ReleaseCandidate.ordered(new Crowd(context, own).all(SagaPlanner::read));
        request.bumps().stream()
                .filter(bump -> candidates.stream().noneMatch(candidate -> isFor(candidate, bump)))
                .findFirst()
                .ifPresent(bump -> {
                    throw new VersionxException(
                            ErrorCode.INVALID_ARGUMENT,
                            "The bump " + UntrustedText.quote(bump) + " names no package of these members",
                            "Write NAME=LEVEL, with a name from: versionx status" + outerHint);
                });
        request.names().stream()
                .map(name -> name.replaceFirst("^!", ""))
                .filter(name -> candidates.stream()
                        .allMatch(candidate -> new MemberNameSelection(candidate.workspace())
                                .matching(List.of(name))
                                .isEmpty()))
                .findFirst()
                .ifPresent(name -> {
                    throw new VersionxException(
                            ErrorCode.INVALID_ARGUMENT,
                            UntrustedText.quote(name) + " names no package of these members",
                            "Take a name from: versionx status" + outerHint);
                });
        List<String> submodules = new ArrayList<>();
        for (ReleaseCandidate candidate : candidates) {
            boolean holds = !subtrees.isEmpty() && candidate.seat().name().equals(Seat.TOP);
            PlanDraft draft =
                    candidate.seat().naming(() -> release(candidate, holds ? subtrees : List.of(), candidates));
            if (holds) {
                subtrees.forEach(subtree -> subtree.doing(() -> export(subtree, draft)));
            } else if (candidate.seat().topology() == Config.Topology.SUBMODULE
                    && draft.steps().stream().anyMatch(ReleaseTask.Commit.class::isInstance)) {
                submodules.add(candidate.seat().name());
            }
        }
        if (!submodules.isEmpty()) {
            members.named(Seat.TOP).doing(() -> follow(submodules));
        }
        seats.stream()
                .filter(seat -> seat.name().equals(Seat.TOP) && !own.contains(seat))
                .forEach(this::noteOuterPackages);
        return shares.proposal(
                root,
                Kind.SAGA,
                shares.size() == 0
                        ? "Nothing to release"
                        : labels.isEmpty() ? "Finish earlier releases" : "Release " + RepositoryChecks.some(labels));
    }

    private void noteOuterPackages(Seat outer) {
        shares.note("The outer repository's own packages wait, so that their tags will hold the new pointers."
                + " Release them next, with: " + OUTER_ALONE);
        new ReleaseCandidate(outer, new Workspace(context, root, null))
                .needs()
                .forEach(need -> noteObjection(outer, need));
    }

    private static ReleaseCandidate read(Context context, Seat seat) {
        ReleaseCandidate candidate = new ReleaseCandidate(seat, new Workspace(context, seat.root(), null));
        candidate.requireLockfilesInStep();
        if (seat.ref() != null
                && !RepositoryChecks.branch(new GitRepository(context, seat.root()))
                        .equals(Optional.of(seat.ref()))) {
            throw new VersionxException(
                    ErrorCode.GIT,
                    "Its checkout is not on the branch " + seat.ref(),
                    "Run in " + seat.root() + ": git switch " + UntrustedText.word(seat.ref()));
        }
        return candidate;
    }

    private PlanDraft release(ReleaseCandidate candidate, List<Seat> subtrees, List<ReleaseCandidate> all) {
        Seat seat = candidate.seat();
        List<FleetReleaseContext.Range> ranges = new ArrayList<>();
        Set<String> stale = new TreeSet<>();
        Set<FollowUp.Awaited> awaited = new LinkedHashSet<>();
        for (CrossMemberDependency need : candidate.needs()) {
            String version = versions.get(need.key());
            Optional<FleetReleaseContext.Range> range =
                    Optional.ofNullable(version).flatMap(need::raisedTo);
            List<String> lockfiles = need.project().project().lockfiles();
            range.ifPresentOrElse(ranges::add, () -> noteObjection(seat, need));
            if (version != null && need instanceof CrossMemberDependency.Linked) {
                stale.addAll(lockfiles);
            } else if (range.isPresent()
                    && !lockfiles.isEmpty()
                    && need instanceof CrossMemberDependency.Registered registered) {
                stale.addAll(lockfiles);
                awaited.add(new FollowUp.Awaited(
                        need.project().ecosystem().id(),
                        registered.dependency().packageName(),
                        range.get().version()));
            }
        }
        Optional<List<String>> names = chosen(candidate, subtrees, ranges);
        if (names.filter(List::isEmpty).isPresent()) {
            return FleetPlanBuilder.nothing(Kind.RELEASE).draft();
        }
        ReleaseRequest own = new ReleaseRequest(
                names.orElse(List.of()),
                request.bumps().stream().filter(bump -> isFor(candidate, bump)).toList(),
                request.pre(),
                request.notes().stream()
                        .filter(note -> isFor(candidate, note) || all.stream().noneMatch(other -> isFor(other, note)))
                        .toList(),
                new ReleaseRequest.Stages(true, true, true, false));
        PlanProposal proposal = ReleasePlanner.plan(
                context.withCwd(seat.root()),
                seat.root(),
                candidate::workspace,
                new Trust(context, state, seat.root()),
                own,
                new FleetReleaseContext(state.sagas()::spentBy, ranges));
        List<ReleaseEdit.SetVersion> released = versionsIn(proposal.draft());
        FollowUp followUp =
                stale.isEmpty() || released.isEmpty() ? null : new FollowUp(List.copyOf(stale), List.copyOf(awaited));
        FleetPlanBuilder.Planned planned = FleetPlanBuilder.Planned.of(context, seat, proposal, terms, registry);
        shares.add(new FleetPlanBuilder.Planned(planned.step().with(followUp), planned.draft()));
        for (Step step : proposal.draft().steps()) {
            if (step instanceof ReleaseTask.Push push) {
                claims.add(
                        seat.name(),
                        new RemoteBranch(new GitRepository(context, seat.root()), push.remote(), push.branch()),
                        push.tags());
            }
        }
        for (ReleaseEdit.SetVersion step : released) {
            labels.add(step.name() + "@" + step.to());
            versions.put(candidate.place(step.manifest()), step.to());
            Ecosystem ecosystem = Ecosystems.named(step.ecosystem());
            // Go writes a v before the version where it is required.
            versions.put(
                    ReleaseCandidate.key(
                            ecosystem, step.name().replaceFirst("^" + Pattern.quote(step.ecosystem() + ":"), "")),
                    ecosystem.version(step.to()).isPresent() ? step.to() : "v" + step.to());
        }
        if (followUp == null && !stale.isEmpty() && awaited.isEmpty()) {
            shares.note(seat.name() + ": " + RepositoryChecks.some(stale)
                    + " locks another member by its path. Afterwards run versionx sync there, and commit it.");
        } else if (followUp != null) {
            shares.note("Follow-up in " + seat.name() + ": " + followUp.describe()
                    + ". Then run: versionx saga follow-up ID");
        }
        return proposal.draft();
    }

    private void noteObjection(Seat seat, CrossMemberDependency need) {
        Optional.ofNullable(versions.get(need.key()))
                .flatMap(need::objection)
                .ifPresent(objection -> shares.note(seat.name() + ": " + UntrustedText.line(objection, 400)));
    }

    private static List<ReleaseEdit.SetVersion> versionsIn(PlanDraft draft) {
        return draft.steps().stream()
                .filter(ReleaseEdit.SetVersion.class::isInstance)
                .map(ReleaseEdit.SetVersion.class::cast)
                .toList();
    }

    private static boolean isFor(ReleaseCandidate candidate, String assignment) {
        return assignment.contains("=") && candidate.has(assignment.substring(0, assignment.indexOf('=')));
    }

    /** The member's packages that may be released, or nothing for all. Those whose ranges rise join the named ones. */
    private Optional<List<String>> chosen(
            ReleaseCandidate candidate, List<Seat> subtrees, List<FleetReleaseContext.Range> ranges) {
        if (request.names().isEmpty() && subtrees.isEmpty()) {
            return Optional.empty();
        }
        MemberNameSelection choosing = new MemberNameSelection(candidate.workspace());
        List<String> inside = candidate.packages().values().stream()
                .map(WorkspacePackage::manifest)
                .filter(manifest -> subtrees.isEmpty()
                        || subtrees.stream().anyMatch(seat -> manifest.startsWith(seat.name() + "/")))
                .flatMap(manifest -> choosing.at(manifest).stream())
                .toList();
        if (inside.isEmpty() && !subtrees.isEmpty()) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT, "No package in these subtrees has a name and a version");
        }
        return Optional.of(Stream.concat(
                        choosing.matching(request.names()).stream(),
                        ranges.stream()
                                .filter(FleetReleaseContext.Range::published)
                                .flatMap(range -> choosing.at(range.user()).stream()))
                .filter(inside::contains)
                .distinct()
                .toList());
    }

    private void export(Seat subtree, PlanDraft draft) {
        List<ReleaseEdit.SetVersion> released = versionsIn(draft).stream()
                .filter(step -> step.manifest().startsWith(subtree.name() + "/"))
                .toList();
        if (released.isEmpty()) {
            return;
        } else if (subtree.address() == null) {
            throw new VersionxException(
                    ErrorCode.CONFIG_INVALID,
                    "Nothing says where its upstream is",
                    "Add under [members] in " + Config.FILE + ": \"" + subtree.name()
                            + "\" = { git = \"ADDRESS\", ref = \"main\" }");
        }
        GitRepository outer = new GitRepository(context, root);
        RemoteBranch upstream = subtree.ref() == null
                ? RemoteBranch.defaultOf(outer, subtree.address())
                : new RemoteBranch(outer, subtree.address(), subtree.ref());
        String tip = upstream.look()
                .tip()
                .orElseThrow(() -> new VersionxException(
                        ErrorCode.GIT,
                        "Its upstream has no branch " + upstream.name(),
                        "Fix its ref under [members]."));
        SubtreeParticipant.requireMerged(outer, subtree.name(), tip);
        List<String> names =
                released.stream().map(step -> step.name() + "@" + step.to()).toList();
        // Upstream, the package at the subtree's top is the repository's own.
        List<String> tags = released.stream()
                .map(step -> FileSnapshot.parent(step.manifest()).equals(subtree.name())
                        ? "v" + step.to().replaceFirst("^v", "")
                        : step.name() + "@" + step.to())
                .distinct()
                .toList();
        claims.add(subtree.name(), upstream, tags);
        shares.add(FleetStep.PushSubtree.of(
                subtree.name(), upstream.name(), tip, "chore(release): " + String.join(", ", names), tags));
    }

    private void follow(List<String> submodules) {
        GitRepository outer = new GitRepository(context, root);
        String branch = RepositoryChecks.branch(outer).orElseThrow(RepositoryChecks::detached);
        String remote = RemoteRefs.nameFor(outer, branch)
                .orElseThrow(() -> new VersionxException(
                        ErrorCode.GIT,
                        "The outer repository has no remote to push to",
                        "Run: git remote add origin ADDRESS"));
        SubmodulePushCheck.requirePushed(outer, remote, branch, submodules);
        shares.add(FleetStep.PushPointers.of(remote, branch, RepositoryChecks.head(outer), submodules));
    }
}
