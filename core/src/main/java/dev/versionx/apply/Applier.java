package dev.versionx.apply;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.PlanExpiredException;
import dev.versionx.error.PrerequisitesChangedException;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.fleet.Seat;
import dev.versionx.git.RepositoryChecks;
import dev.versionx.host.Context;
import dev.versionx.plan.Plan;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.plan.Step;
import dev.versionx.state.Run;
import dev.versionx.state.StateStore;
import dev.versionx.step.ApplyContext;
import dev.versionx.step.GitProgress;
import dev.versionx.step.PlanJudge;
import dev.versionx.text.Durations;
import dev.versionx.text.Patch;
import dev.versionx.text.TextFile;
import dev.versionx.workspace.PlannedEdits;
import dev.versionx.workspace.Prerequisites;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** Does exactly what a plan shows, or nothing. Everything is checked, and every new content known, before the first write. */
public final class Applier {
    /** Clocks differ between the machine that plans and the one that applies. */
    private static final Duration CLOCK_SKEW = Duration.ofMinutes(5);

    private final ApplyContext applyContext;
    private final Context context;
    private final StateStore state;
    private final Path root;
    private final Plan plan;
    private List<String> warnings = List.of();

    public Applier(ApplyContext applyContext) {
        this.applyContext = applyContext;
        this.context = applyContext.context();
        this.state = applyContext.state();
        this.root = applyContext.root();
        this.plan = applyContext.plan();
    }

    public Outcome apply(PlanJudge judge) {
        WorkspaceLock lock = WorkspaceLock.acquire(context, root);
        try (lock) {
            new CrashRecovery(context, state, applyContext.registry()).recoverLocked(root);
            Optional<PlanExecution> execution = auditingRefusal(() -> prepare(judge));
            execution.ifPresent(PlanExecution::run);
            return OutcomeReader.of(
                    applyContext,
                    execution.isPresent() ? Outcome.Status.APPLIED : Outcome.Status.ALREADY_APPLIED,
                    warnings);
        }
    }

    /**
     * Makes the checks of an apply for a saga, which carries out its own steps, and gives the policy's warnings.
     *
     * @param resumed the members' parts of an earlier plan whose pushes this one makes
     */
    public List<String> admit(PlanJudge judge, List<MemberPlan> resumed, Runnable ownChecks) {
        return auditingRefusal(() -> {
            requireTrusted(judge);
            requireInTime(context, plan);
            requireUnchanged(Prerequisites.changed(context, root, plan.prereqs()));
            resumed.forEach(memberPlan -> memberPlan.submitPushTo(judge));
            submit(judge, plan.steps(), new DryRun(applyContext).edits());
            ownChecks.run();
            return warnings;
        });
    }

    private <T> T auditingRefusal(Supplier<T> checks) {
        try {
            return checks.get();
        } catch (VersionxException e) {
            state.audit().record("refused", root, plan.id(), e.code().id() + ": " + e.getMessage());
            throw e;
        }
    }

    void requireTrusted(PlanJudge judge) {
        PlanPathGuard.check(root, plan, applyContext.registry());
        if (!context.origin().isUser() && !state.plans().holds(plan) && !judge.isVouchedFor()) {
            throw new VersionxException(
                    ErrorCode.PLAN_UNTRUSTED,
                    "The plan " + plan.id().abbreviated()
                            + " was not made or imported on this machine, and no trusted key has signed it",
                    "Make the plan again here, or ask a person to run: versionx plan import FILE");
        }
    }

    private Optional<PlanExecution> prepare(PlanJudge judge) {
        requireTrusted(judge);
        return remaining().map(remaining -> {
            submit(judge, remaining.steps(), remaining.edits());
            return remaining.execution().get();
        });
    }

    /** The steps that have yet to run, and what they make of the files. Making the execution checks each task. */
    record Remaining(List<Step> steps, PlannedEdits edits, Supplier<PlanExecution> execution) {}

    /**
     * What there is to do: nothing where this plan's own earlier run is why the prerequisites differ. It changes nothing,
     * since {@link Preflight} asks too.
     */
    Optional<Remaining> remaining() {
        List<String> changed = Prerequisites.changed(context, root, plan.prereqs());
        Optional<Run> earlier = state.runs().latest(root, plan.id()).filter(run -> run.status() != Run.Status.UNDONE);
        if (earlier.isPresent() && earlier.get().status() == Run.Status.PARTIAL) {
            PartialRunResumption rest = new PartialRunResumption(applyContext, earlier.get());
            // Where the user has put everything back by hand, the plan starts afresh.
            if (!rest.hasEditedFiles() || !changed.isEmpty()) {
                rest.check();
                return Optional.of(new Remaining(rest.steps(), rest.edits(), rest::execution));
            }
        } else if (earlier.isPresent() && isInEffect(earlier.get(), changed)) {
            return Optional.empty();
        }
        requireInTime(context, plan);
        requireUnchanged(changed);
        DryRun dryRun = new DryRun(applyContext);
        return Optional.of(new Remaining(plan.steps(), dryRun.edits(), dryRun::execution));
    }

    /** Its files are as it left them, and its commit and tags are still there. */
    private boolean isInEffect(Run run, List<String> changed) {
        boolean filesHold = !plan.paths().isEmpty()
                && !changed.isEmpty()
                && UndoPlanner.changedSince(root, state.runs().journal(run)).isEmpty();
        if (!filesHold && !onlyMovesRefs() && !holdsInMembers()) {
            return false;
        }
        GitProgress progress =
                applyContext.registry().gitProgress(applyContext, state.runs().notes(run));
        List<String> gone = plan.steps(Step.Task.class).stream()
                .filter(task -> GitProgress.covers(task) && !progress.isDone(task))
                .map(Step.Task::label)
                .toList();
        if (!gone.isEmpty() && !changed.isEmpty()) {
            throw new PrerequisitesChangedException(
                    changed,
                    "The plan was applied here, but the repository no longer has " + RepositoryChecks.some(gone),
                    "Commit or discard what is uncommitted, and make a new plan.");
        }
        return gone.isEmpty();
    }

    /** Such a plan leaves its prerequisites as they were, so they cannot tell that it ran. */
    private boolean onlyMovesRefs() {
        return !plan.steps().isEmpty() && plan.steps().stream().allMatch(ReleaseTask.class::isInstance);
    }

    private boolean holdsInMembers() {
        List<MemberPlan> memberPlans = MemberPlan.of(applyContext).stream()
                .filter(memberPlan -> !memberPlan.plan().paths().isEmpty())
                .toList();
        return !memberPlans.isEmpty() && memberPlans.stream().allMatch(MemberPlan::isInEffect);
    }

    static void requireInTime(Context context, Plan plan) {
        Instant now = context.clock().instant();
        if (now.isAfter(plan.expiresAt())) {
            throw new PlanExpiredException(
                    plan.expiresAt(),
                    "The plan expired at " + plan.expiresAt() + ", " + Durations.format(plan.ttl())
                            + " after it was made",
                    "Make a new plan, or renew this one with: versionx plan renew FILE|ID. For more time, give it a longer --ttl.");
        } else if (now.plus(CLOCK_SKEW).isBefore(plan.createdAt())) {
            throw new PlanExpiredException(
                    plan.expiresAt(),
                    "The plan was made at " + plan.createdAt() + ", which by this machine's clock is still to come",
                    "Check both clocks, and make a new plan.");
        }
    }

    static void requireUnchanged(List<String> changed) {
        if (!changed.isEmpty()) {
            throw PrerequisitesChangedException.of(changed);
        }
    }

    /** Submits the members' plans to the judge, and gives what the plan's own edits make of the files. */
    public PlannedEdits dryRun(PlanJudge judge) {
        PlanPathGuard.check(root, plan, applyContext.registry());
        submitMembers(judge);
        return new DryRun(applyContext).edits();
    }

    /** What the edits would do to each file that they change. Nothing is written. */
    public Map<String, Patch> preview() {
        PlanPathGuard.check(root, plan, applyContext.registry());
        PlannedEdits edits = new DryRun(applyContext).edits();
        Map<String, Optional<TextFile>> before = edits.prerequisites();
        Map<String, Patch> patches = new LinkedHashMap<>();
        for (String path : plan.paths()) {
            patches.put(
                    path,
                    Patch.between(
                            before.getOrDefault(path, Optional.empty())
                                    .map(TextFile::text)
                                    .orElse(""),
                            edits.file(path).map(TextFile::text).orElse(""),
                            2));
        }
        for (MemberPlan memberPlan : MemberPlan.of(applyContext)) {
            Seat seat = memberPlan.seat();
            seat.naming(() -> new Applier(new ApplyContext(
                                    context, state, seat.root(), memberPlan.plan(), applyContext.registry()))
                            .preview())
                    .forEach((path, patch) -> patches.put(FileSnapshot.join(seat.name(), path), patch));
        }
        return patches;
    }

    void submitMembers(PlanJudge judge) {
        MemberPlan.of(applyContext).forEach(memberPlan -> memberPlan.submitTo(judge));
    }

    private void submit(PlanJudge judge, List<Step> steps, PlannedEdits edits) {
        submitMembers(judge);
        warnings = judge.admit(steps, edits);
    }
}
