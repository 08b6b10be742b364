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
import dev.versionx.policy.Decision;
import dev.versionx.policy.PolicyEvaluator;
import dev.versionx.policy.Verdict;
import dev.versionx.release.steps.ReleaseProgress;
import dev.versionx.state.Run;
import dev.versionx.state.StateStore;
import dev.versionx.step.ApplyContext;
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
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Does exactly what a plan shows, or nothing. Everything is checked, and every new content known, before the first write. */
public final class Applier {
    /** Clocks differ between the machine that plans and the one that applies. */
    private static final Duration CLOCK_SKEW = Duration.ofMinutes(5);

    private final Context context;
    private final StateStore state;
    private final Path root;
    private final Plan plan;
    private List<String> warnings = List.of();

    public Applier(Context context, StateStore state, Path root, Plan plan) {
        this.context = context;
        this.state = state;
        this.root = root;
        this.plan = plan;
    }

    public Outcome apply() {
        WorkspaceLock lock = WorkspaceLock.acquire(context, root);
        try (lock) {
            new CrashRecovery(context, state).recoverLocked(root);
            Optional<PlanExecution> execution = auditingRefusal(this::prepare);
            execution.ifPresent(PlanExecution::run);
            return OutcomeReader.of(
                    scene(), execution.isPresent() ? Outcome.Status.APPLIED : Outcome.Status.ALREADY_APPLIED, warnings);
        }
    }

    /**
     * Makes the checks of an apply for a saga, which carries out its own steps, and gives the policy's warnings.
     *
     * @param resumed the shares of an earlier plan whose pushes this one makes
     */
    public List<String> admit(List<MemberPlan> resumed, Runnable ownChecks) {
        return auditingRefusal(() -> {
            PolicyEvaluator evaluator = trustedJudge();
            requireInTime(context, plan);
            requireUnchanged(Prerequisites.changed(context, root, plan.prereqs()));
            resumed.forEach(memberPlan -> memberPlan.submitPushTo(evaluator));
            submit(evaluator, plan.steps(), new DryRun(scene()).edits());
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

    PolicyEvaluator trustedJudge() {
        PlanPathGuard.check(root, plan);
        PolicyEvaluator evaluator = PolicyEvaluator.of(context, state, root, plan);
        if (!context.origin().isUser() && !state.plans().holds(plan) && !evaluator.isVouchedFor()) {
            throw new VersionxException(
                    ErrorCode.PLAN_UNTRUSTED,
                    "The plan " + plan.id().abbreviated()
                            + " was not made or imported on this machine, and no trusted key has signed it",
                    "Make the plan again here, or ask a person to run: versionx plan import FILE");
        }
        return evaluator;
    }

    private Optional<PlanExecution> prepare() {
        PolicyEvaluator evaluator = trustedJudge();
        return remaining().map(remaining -> {
            submit(evaluator, remaining.steps(), remaining.edits());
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
            PartialRunResumption rest = new PartialRunResumption(scene(), earlier.get());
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
        DryRun dryRun = new DryRun(scene());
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
        List<String> gone = new ReleaseProgress(scene(), state.runs().notes(run)).missing();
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
        List<MemberPlan> memberPlans = MemberPlan.of(scene()).stream()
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

    /** What the policy would make of the plan now. */
    public Verdict judge() {
        PlanPathGuard.check(root, plan);
        PolicyEvaluator evaluator = PolicyEvaluator.of(context, state, root, plan);
        MemberPlan.of(scene()).forEach(memberPlan -> memberPlan.submitTo(evaluator));
        return evaluator.verdict(plan.steps(), new DryRun(scene()).edits());
    }

    /** What the edits would do to each file that they change. Nothing is written. */
    public Map<String, Patch> preview() {
        PlanPathGuard.check(root, plan);
        PlannedEdits edits = new DryRun(scene()).edits();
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
        for (MemberPlan memberPlan : MemberPlan.of(scene())) {
            Seat seat = memberPlan.seat();
            seat.naming(() -> new Applier(context, state, seat.root(), memberPlan.plan()).preview())
                    .forEach((path, patch) -> patches.put(FileSnapshot.join(seat.name(), path), patch));
        }
        return patches;
    }

    private ApplyContext scene() {
        return new ApplyContext(context, state, root, plan);
    }

    private void submit(PolicyEvaluator evaluator, List<Step> steps, PlannedEdits edits) {
        MemberPlan.of(scene()).forEach(memberPlan -> memberPlan.submitTo(evaluator));
        Verdict verdict = evaluator.enforce(steps, edits);
        warnings = verdict.standing(Decision.WARN).stream()
                .limit(20)
                .map(Verdict.Finding::toString)
                .toList();
        if (!verdict.findings().isEmpty()) {
            state.audit()
                    .record(
                            "allowed",
                            root,
                            plan.id(),
                            verdict.findings().stream()
                                    .map(finding -> finding.rule() + ": "
                                            + Objects.requireNonNullElse(finding.liftedBy(), "warning"))
                                    .distinct()
                                    .collect(Collectors.joining("; ")));
        }
    }
}
