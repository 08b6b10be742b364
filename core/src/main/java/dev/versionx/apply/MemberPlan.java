package dev.versionx.apply;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.fleet.MemberList;
import dev.versionx.fleet.Seat;
import dev.versionx.host.Context;
import dev.versionx.plan.FleetStep;
import dev.versionx.plan.Kind;
import dev.versionx.plan.Plan;
import dev.versionx.plan.PlanDraft;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.plan.RuntimeStep;
import dev.versionx.plan.Step;
import dev.versionx.state.Run;
import dev.versionx.state.StateStore;
import dev.versionx.step.ApplyContext;
import dev.versionx.step.PlanJudge;
import dev.versionx.step.PreparedTask;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.workspace.PlannedEdits;
import dev.versionx.workspace.Prerequisites;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * One member's part of a plan across members. It runs in the member as a run of its own, under that member's lock and
 * journal. What cannot be rolled back is not part of that run: the saga pushes, and dependencies are installed last.
 */
public final class MemberPlan {
    /** Two plans may each hold the lock that the other wants, so neither waits for ever. */
    private static final int LOCK_ATTEMPTS = 1200;

    private final ApplyContext whole;
    private final Seat seat;
    private final Plan plan;
    private final Plan local;

    public MemberPlan(ApplyContext whole, MemberList members, FleetStep.InMember step) {
        this.whole = whole;
        this.seat = members.named(step.member());
        this.plan = step.share();
        boolean saga = whole.plan().kind() == Kind.SAGA;
        List<Step> steps = plan.steps().stream()
                .filter(own -> !(saga ? own instanceof ReleaseTask.Push : own instanceof Step.InstallDependencies))
                .toList();
        boolean fits = saga
                ? plan.kind() == Kind.RELEASE
                        && plan.steps().size() == steps.size() + 1
                        && steps.stream()
                                .allMatch(own -> own instanceof Step.Edit
                                        || own instanceof ReleaseTask.Commit
                                        || own instanceof ReleaseTask.Tag)
                : steps.stream().allMatch(own -> own instanceof Step.Edit || own instanceof RuntimeStep.Install)
                        && (steps.size() < plan.steps().size())
                                == whole.plan().steps(FleetStep.InstallInMembers.class).stream()
                                        .anyMatch(installs -> installs.members().contains(step.member()));
        if (!fits) {
            throw Plan.invalid(
                    "the share of " + UntrustedText.quote(step.member()) + " has steps that such a plan cannot have",
                    "Make the plan again.");
        }
        this.local = steps.size() < plan.steps().size()
                ? Plan.of(
                        PlanDraft.of(plan.kind(), plan.summary(), steps, List.of()),
                        plan.prereqs(),
                        plan.createdAt(),
                        plan.ttl())
                : plan;
    }

    public static List<MemberPlan> of(ApplyContext whole) {
        List<FleetStep.InMember> steps = whole.plan().steps(FleetStep.InMember.class);
        if (steps.isEmpty()) {
            return List.of();
        } else if (steps.stream().map(FleetStep.InMember::member).distinct().count() < steps.size()) {
            throw Plan.invalid("it has two shares for one member", "Make the plan again.");
        }
        MemberList members = new MemberList(whole.context(), whole.state(), whole.root());
        return steps.stream().map(step -> new MemberPlan(whole, members, step)).toList();
    }

    public Seat seat() {
        return seat;
    }

    public Plan plan() {
        return plan;
    }

    /** Has the member's own policy judge all of its plan. */
    void submitTo(PlanJudge judge) {
        seat.naming(() -> {
            PlanPathGuard.check(seat.root(), plan, whole.registry());
            boolean resuming = whole.state()
                    .runs()
                    .latest(whole.root(), whole.plan().id())
                    .filter(run -> run.status() == Run.Status.PARTIAL)
                    .isPresent();
            if (resuming
                    && (local.steps().isEmpty() || isInEffect() || stopped().isPresent())) {
                judge.include(
                        seat.name(),
                        seat.root(),
                        plan,
                        List.copyOf(plan.steps(Step.InstallDependencies.class)),
                        new PlannedEdits(Map.of()));
                return judge;
            }
            if (!resuming) {
                Applier.requireInTime(whole.context(), plan);
            }
            judge.include(seat.name(), seat.root(), plan, plan.steps(), new DryRun(applyContext()).edits());
            return judge;
        });
    }

    /** The same for a saga that resumes, whose files may be written already. */
    void submitPushTo(PlanJudge judge) {
        judge.include(
                seat.name(),
                seat.naming(seat::root),
                plan,
                List.copyOf(plan.steps(ReleaseTask.Push.class)),
                new PlannedEdits(Map.of()));
    }

    /** Makes every check, and changes nothing. */
    public void check() {
        if (stopped().isPresent()) {
            checkResumable();
            return;
        }
        prepare();
        if (!plan.steps(Step.InstallDependencies.class).isEmpty()) {
            installs(applyContext(), new DryRun(applyContext()).edits().planned());
        }
    }

    /** It may run beside other members' installs, so it has a connection of its own to the state. */
    public void install(Context context) {
        try (StateStore state = new StateStore(context)) {
            ApplyContext own =
                    new ApplyContext(context.withCwd(seat.root()), state, seat.root(), plan, whole.registry());
            Run run = state.runs().latest(whole.root(), whole.plan().id()).orElseThrow();
            locked(
                    state,
                    () -> installs(own, Map.of())
                            .forEach(work -> work.run(state.runs().notes(run))));
        }
    }

    private List<PreparedTask> installs(ApplyContext own, Map<String, TextFile> planned) {
        return plan.steps(Step.InstallDependencies.class).stream()
                .map(step -> whole.registry().handler(step).prepare(step, own, planned))
                .toList();
    }

    private PlanExecution prepare() {
        PlanPathGuard.check(seat.root(), local, whole.registry());
        Applier.requireUnchanged(Prerequisites.changed(whole.context(), seat.root(), local.prereqs()));
        return new DryRun(applyContext()).execution();
    }

    /** Its run on this machine, unless that was undone. */
    public Optional<Run> run() {
        return whole.state().runs().latest(seat.root(), local.id()).filter(run -> run.status() != Run.Status.UNDONE);
    }

    /** Whether it has run, and the files are as it left them. */
    boolean isInEffect() {
        return seat.isPresent()
                && run().filter(run -> UndoPlanner.changedSince(
                                        seat.root(), whole.state().runs().journal(run))
                                .isEmpty())
                        .isPresent();
    }

    private Optional<Run> stopped() {
        return run().filter(run -> run.status() == Run.Status.PARTIAL);
    }

    /** Runs it, or what remains of it. In a saga, a run that has finished is kept. */
    public void apply() {
        locked(whole.state(), () -> {
            if (stopped().isPresent() || whole.plan().kind() != Kind.SAGA || run().isEmpty()) {
                stopped().map(this::remainder).orElseGet(this::prepare).run();
            }
        });
    }

    public void checkResumable() {
        stopped().ifPresent(this::remainder);
    }

    /** Does what remains of a run that has begun. */
    public void resume() {
        locked(whole.state(), () -> stopped().map(this::remainder).ifPresent(PlanExecution::run));
    }

    private PlanExecution remainder(Run run) {
        return new PartialRunResumption(applyContext(), run).execution();
    }

    /** Why its run can no longer be rolled back, as a clause. */
    public Optional<String> obstacle() {
        List<String> found = new ArrayList<>();
        locked(
                whole.state(),
                () -> run().flatMap(run -> new Rollback(applyContext(), run, run.tasksDone(), false).obstacle())
                        .ifPresent(found::add));
        return found.stream().findFirst();
    }

    /** Puts the member back as it was, or fails where the user has built on its run. It is safe to repeat. */
    public void rollBack(String cause) {
        locked(
                whole.state(),
                () -> run().ifPresent(run -> {
                    if (new Rollback(applyContext(), run, run.tasksDone(), false).rollBack(cause)
                            instanceof Rollback.Refused refused) {
                        throw new VersionxException(
                                ErrorCode.GIT,
                                "It is not rolled back, since " + refused.obstacle(),
                                "Keep it, or take it back with git in " + seat.root());
                    }
                    local.undoes()
                            .flatMap(id -> whole.state().runs().latest(seat.root(), id))
                            .ifPresent(undone -> whole.state().runs().end(undone, Run.Status.APPLIED, null));
                }));
    }

    private void locked(StateStore state, Runnable work) {
        // A saga holds no workspace's lock. Any other plan holds its own, which a subtree shares.
        if (whole.plan().kind() != Kind.SAGA
                && WorkspaceLock.fileOf(seat.root()).equals(WorkspaceLock.fileOf(whole.root()))) {
            work.run();
            return;
        }
        for (int attempt = 0; attempt < LOCK_ATTEMPTS; attempt++) {
            Optional<WorkspaceLock> free = WorkspaceLock.tryAcquire(seat.root());
            if (free.isPresent()) {
                WorkspaceLock lock = free.get();
                try (lock) {
                    new CrashRecovery(whole.context(), state, whole.registry()).recoverLocked(seat.root());
                    work.run();
                    return;
                }
            }
            whole.context().cancellation().sleep(Duration.ofMillis(50));
        }
        throw new VersionxException(ErrorCode.IO, "another apply is under way there", "Try again when it has ended.");
    }

    public ApplyContext applyContext() {
        return whole.inMember(seat.root(), local);
    }
}
