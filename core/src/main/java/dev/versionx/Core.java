package dev.versionx;

import dev.versionx.apply.Applier;
import dev.versionx.apply.CrashRecovery;
import dev.versionx.apply.Outcome;
import dev.versionx.apply.PlanPathGuard;
import dev.versionx.apply.PlanRenewal;
import dev.versionx.apply.UndoPlanner;
import dev.versionx.config.Config;
import dev.versionx.engine.Engine;
import dev.versionx.fleet.Selection;
import dev.versionx.host.Context;
import dev.versionx.plan.Plan;
import dev.versionx.plan.Prereqs;
import dev.versionx.plan.ReleaseEdit;
import dev.versionx.plan.Root;
import dev.versionx.plan.Step;
import dev.versionx.plan.Terms;
import dev.versionx.policy.PolicyEvaluator;
import dev.versionx.release.ChangesetPlanner;
import dev.versionx.release.FleetReleaseContext;
import dev.versionx.release.ReleasePlanner;
import dev.versionx.runtime.install.Coverage;
import dev.versionx.runtime.pin.Toolset;
import dev.versionx.saga.Progression;
import dev.versionx.saga.SagaIndex;
import dev.versionx.shell.Shims;
import dev.versionx.state.Audit;
import dev.versionx.state.Run;
import dev.versionx.state.StateStore;
import dev.versionx.sync.SyncPlanner;
import dev.versionx.text.Patch;
import dev.versionx.update.AddRemoveRequest;
import dev.versionx.update.DependencyPlanner;
import dev.versionx.update.Outdated;
import dev.versionx.update.UpdateService;
import dev.versionx.workspace.ConfigPlanner;
import dev.versionx.workspace.DependencyPathSearch;
import dev.versionx.workspace.Ecosystems;
import dev.versionx.workspace.OpenProject;
import dev.versionx.workspace.PlanProposal;
import dev.versionx.workspace.Prerequisites;
import dev.versionx.workspace.Status;
import dev.versionx.workspace.Trust;
import dev.versionx.workspace.Why;
import dev.versionx.workspace.Workspace;
import dev.versionx.workspace.WorkspaceRootFinder;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The SDK's entry point: reads, plans and applies in one workspace. Each call reads the files afresh, and first rolls
 * back any apply there that a crash cut short. An instance holds nothing open, and may be used from many threads. Every
 * failure is a {@link VersionxException}.
 */
public final class Core {
    private final Context context;
    private final Path root;

    private Core(Context context, Path root) {
        this.context = context;
        this.root = root;
    }

    /** The workspace that holds this directory, with this process's environment and clock. */
    public static Core open(Path directory) {
        return open(Context.of(directory.toAbsolutePath(), System.getenv(), Clock.systemUTC()));
    }

    /** The workspace that holds the context's working directory. */
    public static Core open(Context context) {
        return new Core(context, WorkspaceRootFinder.locate(context));
    }

    /** With this very directory as the root: a workspace, or one of the user's own. */
    static Core at(Context context, Path root) {
        return new Core(context, root);
    }

    /** Where this plan applies: the context's workspace, or the user's own directory that it names. */
    public static Core open(Context context, Plan plan) {
        return at(context, WorkspaceRootFinder.named(context, plan.root()));
    }

    /** Runtimes, from the directory that this was opened in. */
    public Runtimes runtimes() {
        return Runtimes.open(context);
    }

    /** The release of Versionx. */
    public static String version() {
        return Objects.requireNonNullElse(Core.class.getPackage().getImplementationVersion(), "0.0.0-dev");
    }

    /** The top of the workspace. */
    public Path root() {
        return root;
    }

    public Status status() {
        return use(state -> {
            Workspace workspace = workspace(null);
            return new Coverage(context, root, workspace.projects())
                    .describe(Status.of(context, workspace, state)
                            .with(List.of(), new CrashRecovery(context, state, Engine.STEPS).pending(root), List.of())
                            .with(List.of(), PolicyEvaluator.problems(context, workspace), List.of()));
        });
    }

    public Outdated outdated(UpdateOptions options) {
        return use(state -> Outdated.of(
                context, workspace(options.request.ecosystem()), trust(state), options.request, options.failOn));
    }

    /**
     * The paths from each member to each version of a package. The name may have {@code *} in it and end in {@code
     * @VERSION}. One that nothing depends on is a {@code not_found} error.
     */
    public Why why(String name) {
        DependencyPathSearch search = search(name);
        Why why = search.run();
        if (why.packages().isEmpty()) {
            throw search.notFound();
        }
        return why;
    }

    DependencyPathSearch search(String name) {
        return use(state -> new DependencyPathSearch(
                context,
                workspace(null),
                name,
                open -> open.project().graph(Toolset.pinned(context, open.directory()))));
    }

    /** The settings that hold at the top of the workspace. */
    public Config config() {
        return use(state -> workspace(null).config("."));
    }

    /** Moves dependencies, in manifests and lockfiles. It installs only with {@link UpdateOptions#install}. */
    public Plan update(UpdateOptions options) {
        return plan(
                options,
                state -> new UpdateService(context, state, workspace(options.request.ecosystem()), options.request)
                        .plan());
    }

    /** Adds dependencies to one package and removes others, in its manifest and lockfile. It installs nothing. */
    public Plan dependencies(AddRemoveRequest request, PlanOptions options) {
        return plan(
                options,
                state -> new DependencyPlanner(
                                Toolset.pinned(context, root), workspace(request.ecosystem()), trust(state), request)
                        .plan());
    }

    /** Brings lockfiles in line with manifests, writes versionx.lock, and installs dependencies. */
    public Plan sync(SyncOptions options) {
        return plan(options, state -> new SyncPlanner(context, workspace(null), state, options.request).plan());
    }

    /** Creates versionx.toml. */
    public Plan init(PlanOptions options) {
        return plan(options, state -> ConfigPlanner.init(workspace(null)));
    }

    /** Sets a key of versionx.toml to a TOML value or a bare string, or with no value removes it. */
    public Plan configure(String key, @Nullable String value, PlanOptions options) {
        return plan(options, state -> ConfigPlanner.set(root, Config.FILE, key, value));
    }

    /** Sets versions and writes changelogs from changesets or commits, commits and tags, and may push and publish. */
    public Plan release(ReleaseOptions options) {
        return plan(options, state -> {
            new SagaIndex(context, state, root).requireSettledIn(root);
            return ReleasePlanner.plan(
                    context,
                    root,
                    () -> workspace(null),
                    trust(state),
                    options.request,
                    new FleetReleaseContext(state.sagas()::spentBy, List.of()));
        });
    }

    /** The versions that a release would set now. No plan is stored. */
    public List<ReleaseEdit.SetVersion> unreleased() {
        return use(state -> ReleasePlanner.plan(
                        context,
                        root,
                        () -> workspace(null),
                        trust(state),
                        ReleaseOptions.planOnly().request,
                        new FleetReleaseContext(state.sagas()::spentBy, List.of())))
                .draft()
                .steps()
                .stream()
                .filter(ReleaseEdit.SetVersion.class::isInstance)
                .map(ReleaseEdit.SetVersion.class::cast)
                .toList();
    }

    /** Writes a changeset. Each bump is {@code NAME=LEVEL}. */
    public Plan addChangeset(List<String> bumps, String summary, PlanOptions options) {
        return plan(options, state -> ChangesetPlanner.plan(workspace(null), bumps, summary));
    }

    /** Plans to take back the last run that is still in effect. */
    public Plan undo() {
        return undo(null, PlanOptions.planOnly());
    }

    /** Takes back the plan with this id, or with none the last that is still in effect. */
    public Plan undo(@Nullable String planId, PlanOptions options) {
        Root named = planId == null
                ? Root.WORKSPACE
                : use(state -> state.plans().get(planId).root());
        Core there = named == Root.WORKSPACE ? this : at(context, WorkspaceRootFinder.named(context, named));
        return there.plan(options, state -> UndoPlanner.plan(context, state, there.root, Engine.STEPS, planId));
    }

    /**
     * Does exactly what the plan shows, or nothing.
     *
     * @throws PrerequisitesChangedException where the workspace is not what the plan was made for
     * @throws PlanExpiredException where its time has passed
     */
    public Outcome apply(Plan plan) {
        if (plan.root() != Root.WORKSPACE && !root.equals(WorkspaceRootFinder.named(context, plan.root()))) {
            return open(context, plan).apply(plan);
        }
        try {
            return use(state -> new Engine(context, state, root).apply(plan));
        } finally {
            if (!plan.steps(Step.Task.class).isEmpty()) {
                Shims.refresh(context);
            }
        }
    }

    /** The same steps under a new id, for as long again as the plan was given. */
    public Plan renew(Plan plan) {
        return renew(plan, plan.ttl());
    }

    /**
     * The same steps under a new id, with this life from now. Approvals and signatures do not carry over. The new plan is
     * stored only where the old one is.
     *
     * @throws PrerequisitesChangedException where the workspace is not what the plan was made for
     */
    public Plan renew(Plan plan, Duration ttl) {
        Duration life = Terms.of(ttl, null).ttl();
        Core there = plan.root() == Root.WORKSPACE ? this : open(context, plan);
        return there.use(state -> new PlanRenewal(context, state, there.root, Engine.STEPS).of(plan, life));
    }

    /** The diff of each file that the plan would change here. */
    public Map<String, Patch> preview(Plan plan) {
        return use(state -> new Applier(new Engine(context, state, root).applying(plan)).preview());
    }

    /** The latest runs here, newest first. */
    public List<Run> history(int limit) {
        return use(state -> state.runs().of(root, limit));
    }

    /** The sagas that were planned here or have this repository as a member: the unsettled, and then the newest. */
    public List<Progression> sagaHistory(int limit) {
        return use(state -> new SagaIndex(context, state, root).history(limit));
    }

    /** The latest events here, newest first: plans, refusals and trust as well as runs. */
    public List<Audit.Event> audit(int limit) {
        return audit(Audit.Filter.ALL, limit);
    }

    public List<Audit.Event> audit(Audit.Filter filter, int limit) {
        return use(state -> state.audit().of(root, filter, limit));
    }

    /** The members that a scope covers, from this workspace. */
    public Fleet fleet(Selection selection) {
        return new Fleet(this, context, selection);
    }

    public Policy policy() {
        return new Policy(this, context);
    }

    /** Trusts this workspace, with its sensitive settings as they are now. */
    public Trust.Result trust() {
        return use(state -> {
            List<OpenProject> projects = workspace(null).projects();
            return trust(state)
                    .grant(
                            projects,
                            Stream.of(
                                            new Coverage(context, root, projects).sensitive(),
                                            PolicyEvaluator.sensitive(context, root))
                                    .flatMap(List::stream)
                                    .toList());
        });
    }

    public Trust.Result revokeTrust() {
        return use(state -> trust(state).revoke());
    }

    Plan plan(Options<?> options, Function<StateStore, PlanProposal> planner) {
        Plan plan = use(state -> {
            PlanProposal proposal = planner.apply(state);
            Prereqs prereqs = Prerequisites.of(context, root, options.terms.bind(), proposal.files());
            Plan made = Plan.of(proposal.draft(), prereqs, context.clock().instant(), options.terms.ttl());
            PlanPathGuard.check(root, made, Engine.STEPS);
            state.plans().planned(made, root);
            state.prune();
            return made;
        });
        if (options.applies) {
            apply(plan);
        }
        return plan;
    }

    <T> T use(Function<StateStore, T> work) {
        try (StateStore state = new StateStore(context)) {
            new CrashRecovery(context, state, Engine.STEPS).recover(root);
            return work.apply(state);
        }
    }

    Workspace workspace(@Nullable String ecosystem) {
        return new Workspace(context, root, ecosystem == null ? null : Ecosystems.named(ecosystem));
    }

    private Trust trust(StateStore state) {
        return new Trust(context, state, root);
    }
}
