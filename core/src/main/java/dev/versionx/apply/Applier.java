package dev.versionx.apply;

import dev.versionx.ecosystem.Snapshot;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.PlanExpiredException;
import dev.versionx.error.PrerequisitesChangedException;
import dev.versionx.error.VersionxException;
import dev.versionx.fleet.Seat;
import dev.versionx.host.Context;
import dev.versionx.plan.Plan;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.plan.Step;
import dev.versionx.policy.Decision;
import dev.versionx.policy.Judge;
import dev.versionx.policy.Verdict;
import dev.versionx.release.history.Readiness;
import dev.versionx.release.steps.ReleaseProgress;
import dev.versionx.state.Run;
import dev.versionx.state.State;
import dev.versionx.task.Scene;
import dev.versionx.text.Durations;
import dev.versionx.text.Patch;
import dev.versionx.text.TextFile;
import dev.versionx.workspace.Edits;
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
    private final State state;
    private final Path root;
    private final Plan plan;
    private List<String> warnings = List.of();

    public Applier(Context context, State state, Path root, Plan plan) {
        this.context = context;
        this.state = state;
        this.root = root;
        this.plan = plan;
    }

    public Outcome apply() {
        WorkspaceLock lock = WorkspaceLock.acquire(context, root);
        try (lock) {
            new Recovery(context, state).recoverLocked(root);
            Optional<Execution> execution = auditingRefusal(this::prepare);
            execution.ifPresent(Execution::run);
            return Outcomes.of(
                    scene(), execution.isPresent() ? Outcome.Status.APPLIED : Outcome.Status.ALREADY_APPLIED, warnings);
        }
    }

    /**
     * Makes the checks of an apply for a saga, which carries out its own steps, and gives the policy's warnings.
     *
     * @param resumed the shares of an earlier plan whose pushes this one makes
     */
    public List<String> admit(List<Share> resumed, Runnable ownChecks) {
        return auditingRefusal(() -> {
            Judge judge = trustedJudge();
            requireInTime(context, plan);
            requireUnchanged(Prerequisites.changed(context, root, plan.prereqs()));
            resumed.forEach(share -> share.submitPushTo(judge));
            submit(judge, plan.steps(), new Rehearsal(scene()).edits());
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

    Judge trustedJudge() {
        Targets.check(root, plan);
        Judge judge = Judge.of(context, state, root, plan);
        if (!context.origin().isUser() && !state.plans().holds(plan) && !judge.isVouchedFor()) {
            throw new VersionxException(
                    ErrorCode.PLAN_UNTRUSTED,
                    "The plan " + plan.id().abbreviated()
                            + " was not made or imported on this machine, and no trusted key has signed it",
                    "Make the plan again here, or ask a person to run: versionx plan import FILE");
        }
        return judge;
    }

    private Optional<Execution> prepare() {
        Judge judge = trustedJudge();
        return remaining().map(remaining -> {
            submit(judge, remaining.steps(), remaining.edits());
            return remaining.execution().get();
        });
    }

    /** The steps that have yet to run, and what they make of the files. Making the execution checks each task. */
    record Remaining(List<Step> steps, Edits edits, Supplier<Execution> execution) {}

    /**
     * What there is to do: nothing where this plan's own earlier run is why the prerequisites differ. It changes nothing,
     * since {@link Preflight} asks too.
     */
    Optional<Remaining> remaining() {
        List<String> changed = Prerequisites.changed(context, root, plan.prereqs());
        Optional<Run> earlier = state.runs().latest(root, plan.id()).filter(run -> run.status() != Run.Status.UNDONE);
        if (earlier.isPresent() && earlier.get().status() == Run.Status.PARTIAL) {
            Resumption rest = new Resumption(scene(), earlier.get());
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
        Rehearsal rehearsal = new Rehearsal(scene());
        return Optional.of(new Remaining(plan.steps(), rehearsal.edits(), rehearsal::execution));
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
                    "The plan was applied here, but the repository no longer has " + Readiness.some(gone),
                    "Commit or discard what is uncommitted, and make a new plan.");
        }
        return gone.isEmpty();
    }

    /** Such a plan leaves its prerequisites as they were, so they cannot tell that it ran. */
    private boolean onlyMovesRefs() {
        return !plan.steps().isEmpty() && plan.steps().stream().allMatch(ReleaseTask.class::isInstance);
    }

    private boolean holdsInMembers() {
        List<Share> shares = Share.of(scene()).stream()
                .filter(share -> !share.plan().paths().isEmpty())
                .toList();
        return !shares.isEmpty() && shares.stream().allMatch(Share::isInEffect);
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
        Targets.check(root, plan);
        Judge judge = Judge.of(context, state, root, plan);
        Share.of(scene()).forEach(share -> share.submitTo(judge));
        return judge.verdict(plan.steps(), new Rehearsal(scene()).edits());
    }

    /** What the edits would do to each file that they change. Nothing is written. */
    public Map<String, Patch> preview() {
        Targets.check(root, plan);
        Edits edits = new Rehearsal(scene()).edits();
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
        for (Share share : Share.of(scene())) {
            Seat seat = share.seat();
            seat.naming(() -> new Applier(context, state, seat.root(), share.plan()).preview())
                    .forEach((path, patch) -> patches.put(Snapshot.join(seat.name(), path), patch));
        }
        return patches;
    }

    private Scene scene() {
        return new Scene(context, state, root, plan);
    }

    private void submit(Judge judge, List<Step> steps, Edits edits) {
        Share.of(scene()).forEach(share -> share.submitTo(judge));
        Verdict verdict = judge.enforce(steps, edits);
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
