package dev.versionx;

import dev.versionx.across.Drift;
import dev.versionx.across.FleetDoctor;
import dev.versionx.across.FleetPlanBuilder;
import dev.versionx.across.FleetRuntimePlanner;
import dev.versionx.across.FleetSyncPlanner;
import dev.versionx.across.FleetUpdatePlanner;
import dev.versionx.across.FleetVerdicts;
import dev.versionx.across.Reports;
import dev.versionx.config.Config;
import dev.versionx.engine.Engine;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.fleet.Crowd;
import dev.versionx.fleet.FleetFile;
import dev.versionx.fleet.InheritedFleet;
import dev.versionx.fleet.MemberList;
import dev.versionx.fleet.MemberRemotes;
import dev.versionx.fleet.Seat;
import dev.versionx.fleet.Selection;
import dev.versionx.fleet.UndeclaredMembers;
import dev.versionx.host.Context;
import dev.versionx.plan.FleetStep;
import dev.versionx.plan.Kind;
import dev.versionx.plan.Plan;
import dev.versionx.plan.Root;
import dev.versionx.policy.PolicyEvaluator;
import dev.versionx.policy.Statute;
import dev.versionx.policy.Verdict;
import dev.versionx.runtime.install.UseRequest;
import dev.versionx.saga.FollowUpLockfilePlanner;
import dev.versionx.saga.Progression;
import dev.versionx.saga.SagaIndex;
import dev.versionx.saga.SagaPlanner;
import dev.versionx.state.StateStore;
import dev.versionx.sync.SyncPlanner;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import dev.versionx.workspace.ConfigPlanner;
import dev.versionx.workspace.PlanProposal;
import dev.versionx.workspace.Why;
import dev.versionx.workspace.Workspace;
import dev.versionx.workspace.WorkspaceRootFinder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The SDK's operations across the member repositories of a workspace or a fleet. Its plans are applied with {@link
 * Core#apply}, in the same workspace.
 */
public final class Fleet {
    private final Core core;
    private final Context context;
    private final Selection selection;
    private final Root root;

    Fleet(Core core, Context context, Selection selection) {
        this(core, context, selection, Root.WORKSPACE);
    }

    private Fleet(Core core, Context context, Selection selection, Root root) {
        this.root = root;
        this.core = core;
        this.context = MemberRemotes.unattended(context);
        this.selection = selection;
    }

    /** Outside any project, as in the home directory: the user's own fleets, and the workspaces that have had a plan. */
    public static Fleet ofUser(Context context, Selection selection) {
        return new Fleet(
                Core.at(context, WorkspaceRootFinder.named(context, Root.DATA)), context, selection, Root.DATA);
    }

    /** Where its plans apply. */
    public Core core() {
        return core;
    }

    /** Whether the selection is more than one plain workspace. */
    public boolean isWide() {
        // A fault in the settings is for the operation on the workspace to report.
        return !selection.equals(Selection.WORKSPACE)
                || new FileSnapshot(core.root())
                        .attempt(() -> MemberList.areDeclared(context, core.root()))
                        .orElse(Files.exists(core.root().resolve(FleetFile.NAME)));
    }

    public Reports status() {
        return Reports.of(
                core.root(),
                crowd(),
                (own, seat) -> Reports.Entry.of(seat, member(own, seat).status()));
    }

    public Reports outdated(UpdateOptions options) {
        Crowd crowd = crowd();
        FleetUpdatePlanner updates = new FleetUpdatePlanner(crowd, this::known, options.request);
        return Reports.of(
                core.root(),
                crowd,
                (own, seat) -> member(own, seat)
                        .use(state -> Reports.Entry.of(seat, updates.outdated(own, state, seat, options.failOn))));
    }

    /** Each member's {@link Core#why}. A member may have no paths, but a name that none has is a {@code not_found} error. */
    public List<Crowd.Result<Why>> why(String name) {
        List<Crowd.Result<Why>> results =
                each((own, member) -> member.search(name).run());
        if (results.stream()
                .allMatch(result -> result.value() != null
                        && result.value().packages().isEmpty()
                        && result.value().unchecked().isEmpty()
                        && result.value().unread().isEmpty())) {
            throw new VersionxException(
                    ErrorCode.NOT_FOUND,
                    "No member depends on " + UntrustedText.quote(name),
                    "Check the name. A * in it matches any text.");
        }
        return results;
    }

    /** One plan, which lands in all members or in none. A member that has none of the named packages is left out. */
    public Plan update(UpdateOptions options) {
        Crowd crowd = crowd();
        FleetUpdatePlanner updates = new FleetUpdatePlanner(crowd, this::known, options.request);
        return plan(
                options,
                crowd,
                Kind.UPDATE,
                "Update",
                (own, seat) -> member(own, seat).use(state -> updates.plan(own, state, seat)));
    }

    /** Sets a key in each member's versionx.toml, or with no value removes it. */
    public Plan configure(String key, @Nullable String value, PlanOptions options) {
        return plan(
                options,
                crowd(),
                Kind.CONFIG,
                "Configure",
                (own, seat) -> member(own, seat).use(state -> ConfigPlanner.set(seat.root(), Config.FILE, key, value)));
    }

    /** Lockfiles and runtimes land in all members or in none, and then each installs its dependencies. */
    public Plan sync(SyncOptions options) {
        Crowd crowd = crowd(members -> members.repositories(selection));
        // Members share the copies of fleets, which take one writer at a time.
        new Crowd(context.withJobs(1), crowd.seats()).all((own, seat) -> InheritedFleet.fetchMissing(own, seat.root()));
        return plan(options, crowd, Kind.SYNC, "Sync", (own, seat) -> {
            Core member = member(own, seat);
            return member.use(state -> {
                SyncPlanner planner =
                        new SyncPlanner(own.withCwd(seat.root()), member.workspace(null), state, options.request);
                return planner.isIdle() ? FleetPlanBuilder.nothing(Kind.SYNC) : planner.plan();
            });
        });
    }

    /** Installs each TOOL or TOOL@VERSION, or with none what each member pins. What several need is installed once. */
    public Plan install(List<String> tools, boolean upgrade, boolean force, PlanOptions options) {
        FleetRuntimePlanner runtimes = new FleetRuntimePlanner();
        return plan(
                options,
                crowd(),
                Kind.INSTALL,
                "Install runtimes for",
                (own, seat) -> runtimes.install(own, seat, tools, upgrade, force));
    }

    /** Changes the pins at the top of each member. */
    public Plan use(UseRequest request, PlanOptions options) {
        if (request.global() || request.path() != null) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    "A scope pins at the top of each member, and takes neither global nor path");
        }
        FleetRuntimePlanner runtimes = new FleetRuntimePlanner();
        return plan(options, crowd(), Kind.USE, "Pin runtimes in", (own, seat) -> runtimes.use(own, seat, request));
    }

    /** Judges each repository as it stands, by its own policy and this workspace's. */
    public Verdict check() {
        return FleetVerdicts.verdict(crowd(members -> members.repositories(selection))
                .each((own, seat) -> {
                    Core member = member(own, seat);
                    return member.use(state -> {
                        Workspace workspace = member.workspace(null);
                        workspace.allProjects();
                        return PolicyEvaluator.workspace(own.withCwd(seat.root()), state, workspace, core.root());
                    });
                }));
    }

    public Statute explain() {
        return FleetVerdicts.statute(crowd(members -> members.repositories(selection))
                .each((own, seat) -> member(own, seat).policy().explain()));
    }

    /** Puts any question to each member, with a context in its directory. */
    public <T> List<Crowd.Result<T>> each(BiFunction<Context, Core, T> question) {
        return crowd().each((own, seat) -> question.apply(own.withCwd(seat.root()), member(own, seat)));
    }

    /** A saga: it commits, tags and pushes in every member that has something to release. */
    public Plan release(ReleaseOptions options) {
        requireWorkspace();
        return core.plan(
                options,
                state -> new SagaPlanner(context, state, core.root(), options.request, options.terms, Engine.STEPS)
                        .plan(selection));
    }

    /** Clones and fetches, and plans the fleets' pins. With {@code update}, a pin moves to its ref's newest commit. */
    public Plan sync(boolean update, PlanOptions options) {
        return keep(options, state -> new FleetSyncPlanner(context, state, core.root(), update).plan(selection));
    }

    public Reports doctor() {
        FleetFile.in(core.root(), FleetFile.NAME).ifPresent(FleetFile::requirePolicies);
        return Reports.of(core.root(), crowd(), FleetDoctor::examine);
    }

    public Drift diff() {
        if (!isWide()) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    core.root() + " has no members to compare",
                    "Run it in the workspace that declares the members, or with the scope fleet.");
        }
        return Drift.of(core.root(), crowd());
    }

    /**
     * Drops from the scope {@code fleet} a directory that is there only because a plan was made in it, until the next plan
     * is. Its plans and its history stay.
     *
     * @return its real path
     */
    public Path forget(Path directory) {
        return core.use(state -> {
            Path known = UndeclaredMembers.find(
                    state,
                    new MemberList(context, state, core.root()),
                    context.cwd().resolve(directory));
            if (Files.isDirectory(known)) {
                // A saga finds its members by name, so it could not be settled without this one.
                new SagaIndex(context, state, core.root()).requireSettledIn(known);
            }
            state.plans().forget(known);
            return known;
        });
    }

    /** The saga whose id starts with these digits, or with none the unfinished and the latest. */
    public List<Progression> sagas(@Nullable String id) {
        return core.use(state -> id == null ? Progression.latest(state) : List.of(Progression.of(state, id)));
    }

    /** Plans to resume or to compensate a saga. */
    public Plan steer(String id, FleetStep.Course course, PlanOptions options) {
        return core.plan(
                options,
                state -> Progression.of(state, id).steer(course, state.sagas().isShared()));
    }

    /** Plans the lockfiles that a released saga left until its versions are published. */
    public Plan followUp(String id, PlanOptions options) {
        return keep(
                options,
                state -> new FollowUpLockfilePlanner(
                                context, core.root(), Progression.of(state, id), options.terms, Engine.STEPS)
                        .plan(new MemberList(context, state, core.root())));
    }

    private Plan plan(
            Options<?> options, Crowd crowd, Kind kind, String verb, BiFunction<Context, Seat, PlanProposal> planner) {
        FleetPlanBuilder shares = new FleetPlanBuilder();
        crowd.all((own, seat) ->
                        FleetPlanBuilder.Planned.of(own, seat, planner.apply(own, seat), options.terms, Engine.STEPS))
                .forEach(shares::add);
        String summary = shares.size() == 0
                ? "Nothing to change in " + Wording.count(crowd.seats().size(), "member")
                : verb + " " + shares.size() + " of "
                        + Wording.count(crowd.seats().size(), "member");
        shares.finishInstalls();
        UndeclaredMembers.notes(UndeclaredMembers.among(crowd.seats())).forEach(shares::note);
        return keep(options, state -> shares.proposal(core.root(), kind, summary));
    }

    private Plan keep(Options<?> options, Function<StateStore, PlanProposal> planner) {
        return core.plan(
                options,
                planner.andThen(proposal -> new PlanProposal(proposal.draft().in(root), proposal.files())));
    }

    private void requireWorkspace() {
        if (root != Root.WORKSPACE) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    "A saga belongs to a workspace, and " + context.cwd() + " is not a project",
                    "Run it in one, or name one with --cwd.");
        }
    }

    private Crowd crowd() {
        return crowd(members -> members.select(selection));
    }

    private Crowd known() {
        return crowd(members -> members.select(Selection.of("fleet")));
    }

    private Crowd crowd(Function<MemberList, List<Seat>> choice) {
        return core.use(
                state -> new Crowd(context.askingOnce(), choice.apply(new MemberList(context, state, core.root()))));
    }

    private static Core member(Context context, Seat seat) {
        return Core.at(context.withCwd(seat.root()), seat.root());
    }
}
