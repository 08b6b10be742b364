package dev.versionx.review;

import static dev.versionx.review.PlanStatus.Action.APPLY;
import static dev.versionx.review.PlanStatus.Action.APPROVE;
import static dev.versionx.review.PlanStatus.Action.COMPENSATE;
import static dev.versionx.review.PlanStatus.Action.REJECT;
import static dev.versionx.review.PlanStatus.Action.RESUME;

import dev.versionx.apply.Outcome;
import dev.versionx.apply.OutcomeReader;
import dev.versionx.apply.Preflight;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Origin;
import dev.versionx.plan.FleetStep;
import dev.versionx.plan.Kind;
import dev.versionx.plan.Plan;
import dev.versionx.plan.Step;
import dev.versionx.policy.Decision;
import dev.versionx.policy.PolicyEvaluator;
import dev.versionx.policy.Verdict;
import dev.versionx.review.PlanStatus.State;
import dev.versionx.saga.Progression;
import dev.versionx.saga.SagaIndex;
import dev.versionx.saga.SagaLock;
import dev.versionx.saga.SagaOutcomeReader;
import dev.versionx.saga.SagaRunner;
import dev.versionx.state.Run;
import dev.versionx.step.ApplyContext;
import dev.versionx.text.UntrustedText;
import dev.versionx.workspace.Prerequisites;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Works out a plan's status from the journals and from apply's own checks. Dead runs must have been recovered. */
public final class PlanStatusReader {
    private static final int RUNS_SEARCHED = 200;
    private static final int ATTEMPTS = 3;

    private final ApplyContext applyContext;
    private final Plan plan;
    private final PlanStatusBuilder status = new PlanStatusBuilder();
    private final boolean approved;
    private final boolean rejected;

    /** What the journals say of the plan. {@code run} is its last in this workspace, however that ended. */
    private record Journals(Optional<Run> run, Optional<Progression> saga, boolean running) {
        static Journals of(ApplyContext applyContext) {
            Plan plan = applyContext.plan();
            if (plan.kind() == Kind.SAGA) {
                String id = SagaRunner.idOf(plan).hex();
                return new Journals(
                        Optional.empty(),
                        applyContext.state().sagas().find(id, 1).stream()
                                .findFirst()
                                .map(found -> Progression.of(applyContext.state(), id)),
                        new SagaLock(applyContext.context(), applyContext.state(), SagaRunner.idOf(plan)).isHeld());
            }
            Optional<Run> run = applyContext.state().runs().of(applyContext.root(), RUNS_SEARCHED).stream()
                    .filter(each -> each.planId().equals(plan.id()))
                    .findFirst()
                    .or(() -> applyContext.state().runs().latest(applyContext.root(), plan.id()));
            return new Journals(
                    run,
                    Optional.empty(),
                    run.filter(last -> last.status() == Run.Status.RUNNING).isPresent());
        }
    }

    private PlanStatusReader(ApplyContext applyContext) {
        this.applyContext = applyContext;
        this.plan = applyContext.plan();
        Optional<String> approval = applyContext.state().approvals().of(plan);
        this.approved = approval.isPresent();
        this.rejected = applyContext.state().approvals().isDeclined(plan);
        status.answer = approval.map(how -> "Approved " + how).orElse(rejected ? "Rejected by a person" : null);
    }

    /** It takes no lock, so it looks again if an apply began or ended meanwhile: half an apply looks like a stale plan. */
    public static PlanStatus read(ApplyContext applyContext) {
        Journals before = Journals.of(applyContext);
        for (int attempt = 1; ; attempt++) {
            PlanStatus status = new PlanStatusReader(applyContext).read(before);
            Journals after = Journals.of(applyContext);
            if (before.running() || after.equals(before) || attempt == ATTEMPTS) {
                return status;
            }
            before = after;
        }
    }

    /** For a plan that has no workspace on this machine, where the current directory is no project. */
    public static PlanStatus withoutWorkspace(ApplyContext applyContext, VersionxException cause) {
        return new PlanStatusReader(applyContext).otherWorkspace(cause);
    }

    private PlanStatus read(Journals journals) {
        status.saga = journals.saga().orElse(null);
        if (journals.running()) {
            journals.run().ifPresent(run -> status.say("It began " + whenAndHow(run) + "."));
            return status.build(State.RUNNING, "Running…");
        }
        return journals.saga().flatMap(this::ofSaga).orElseGet(() -> ofRun(journals.run()));
    }

    /** Nothing for a plan that has yet to resume or compensate its saga. */
    private Optional<PlanStatus> ofSaga(Progression saga) {
        Optional<FleetStep.Course> course = SagaRunner.steerOf(plan).map(FleetStep.Steer::action);
        if (course.isPresent()) {
            try {
                saga.requireFit(course.get());
            } catch (VersionxException e) {
                return Optional.of(stale(e));
            }
            // A saga that is compensated can be compensated again, for a push that landed late.
            boolean ended = saga.status() == Progression.Standing.RELEASED
                    || (!saga.status().isOpen() && !saga.updatedAt().isBefore(plan.createdAt()));
            return ended ? Optional.of(applied(saga)) : Optional.empty();
        } else if (saga.status() == Progression.Standing.RELEASED) {
            return Optional.of(applied(saga));
        }
        status.error = saga.error();
        if (!saga.status().isOpen()) {
            status.next = "Fix the cause, and make a new release plan.";
            return Optional.of(status.build(State.COMPENSATED, "The release failed, and was compensated."));
        }
        boolean resumable = saga.status() == Progression.Standing.RUNNING;
        status.offer(resumable ? RESUME : COMPENSATE);
        status.next = "Settle it with: " + sagas().settlingCommands(saga);
        return Optional.of(status.build(
                State.PARTLY_APPLIED,
                resumable
                        ? "Partly applied: the saga was interrupted."
                        : "Partly applied: the saga failed, and its compensation has not finished."));
    }

    private PlanStatus applied(Progression saga) {
        List<String> files = saga.status() == Progression.Standing.RELEASED
                ? applyContext.state().plans().get(saga.id().hex()).files()
                : List.of();
        status.done = SagaOutcomeReader.of(saga, plan, applyContext.root(), Outcome.Status.APPLIED, files, List.of());
        status.answer = null;
        return status.build(State.APPLIED, "Applied.");
    }

    private PlanStatus ofRun(Optional<Run> run) {
        Run.Status last = run.map(Run::status).orElse(null);
        if (last == Run.Status.PARTIAL) {
            return partlyApplied(run.get());
        } else if (last == Run.Status.ROLLED_BACK) {
            status.say("An attempt " + whenAndHow(run.get()) + " failed.");
            status.error = run.get().error();
        } else if (last == Run.Status.UNDONE) {
            status.say("It was applied " + whenAndHow(run.get()) + ", and then undone.");
        }
        try {
            Optional<Preflight> preflight = Preflight.of(applyContext);
            // A plan that edits no file still fits after its run.
            if (run.isPresent()
                    && (preflight.isEmpty()
                            || (last == Run.Status.APPLIED && plan.files().isEmpty()))) {
                return applied(run.get(), "");
            } else if (last == Run.Status.APPLIED) {
                status.say("It was applied " + whenAndHow(run.get()) + ", and its changes are gone.");
            }
            return pending(preflight.orElseThrow());
        } catch (VersionxException e) {
            applyContext.context().cancellation().check();
            return last == Run.Status.APPLIED
                    ? applied(run.get(), plan.files().isEmpty() ? "" : " The workspace has changed since.")
                    : refused(e);
        }
    }

    private PlanStatus applied(Run run, String since) {
        status.say("It ran " + whenAndHow(run) + "." + since);
        status.done = OutcomeReader.of(applyContext, Outcome.Status.APPLIED, List.of());
        status.answer = null;
        if (!plan.files().isEmpty()) {
            status.next = "To take back what has not been sent out: versionx undo "
                    + plan.id().abbreviated();
        }
        return status.build(State.APPLIED, "Applied.");
    }

    private PlanStatus partlyApplied(Run run) {
        status.done = OutcomeReader.of(applyContext, Outcome.Status.APPLIED, List.of());
        status.error = run.error();
        status.say("Still to do: "
                + plan.steps(Step.Task.class).stream()
                        .skip(run.tasksDone())
                        .map(task -> UntrustedText.line(task.label(), 200))
                        .collect(Collectors.joining(", ")));
        status.next =
                "Fix the cause, and resume it: versionx apply " + plan.id().abbreviated();
        try {
            Preflight.of(applyContext).ifPresent(preflight -> judge(preflight, RESUME));
        } catch (VersionxException e) {
            applyContext.context().cancellation().check();
            status.say("It cannot be resumed.").say(e);
        }
        return status.build(
                State.PARTLY_APPLIED, "Partly applied: it stopped after a step that cannot be rolled back.");
    }

    private PlanStatus pending(Preflight preflight) {
        if (plan.kind() == Kind.RELEASE) {
            sagas().requireSettledIn(applyContext.root());
        } else if (plan.kind() == Kind.SAGA) {
            sagas().requireSettledForMembers(applyContext);
        }
        preflight.checkRepositories();
        PlanStatus.Verdicts verdicts = judge(preflight, APPLY);
        Decision person = verdicts.person().decision();
        Decision agent = verdicts.agent().decision();
        offerReject();
        if (person == Decision.DENY) {
            return status.build(State.DENIED, "Denied. No approval lifts a denial.");
        } else if (rejected) {
            return status.build(State.REJECTED, "Rejected. An agent cannot apply it unless you approve it.");
        } else if (person == Decision.APPROVE) {
            return status.build(State.WAITING_FOR_APPROVAL, "Waiting for approval.");
        } else if (agent == Decision.APPROVE) {
            return status.build(
                    State.WAITING_FOR_APPROVAL,
                    "Waiting for approval, if an agent is to apply it. You can apply it yourself now.");
        } else if (approved) {
            return status.build(
                    State.APPROVED,
                    agent == Decision.DENY
                            ? "Approved. You can apply it now, but the policy denies it to an agent."
                            : "Approved. You or an agent can apply it now.");
        }
        return status.build(State.READY, plan.steps().isEmpty() ? "There is nothing to apply." : "Ready to apply.");
    }

    /** Offers an approval where it is of use to someone, and {@code run} where the policy lets a person. */
    private PlanStatus.Verdicts judge(Preflight preflight, PlanStatus.Action run) {
        Origin origin = applyContext.context().origin().isUser()
                ? applyContext.context().origin()
                : Origin.CLI;
        PlanStatus.Verdicts verdicts = new PlanStatus.Verdicts(verdict(preflight, origin), forAgents(preflight));
        Decision person = verdicts.person().decision();
        Decision agent = verdicts.agent().decision();
        status.verdicts = verdicts;
        if (person == Decision.DENY) {
            status.next = wayOutOfDenial(preflight, origin);
        } else if (person != Decision.APPROVE) {
            status.offer(run);
        }
        if (!approved && (person != Decision.DENY || agent == Decision.APPROVE)) {
            status.offer(APPROVE);
        }
        return verdicts;
    }

    private static Verdict verdict(Preflight preflight, Origin origin) {
        return preflight.judge(origin, PolicyEvaluator::of).verdict(preflight.steps(), preflight.edits());
    }

    /** The hint of apply's error. */
    private static @Nullable String wayOutOfDenial(Preflight preflight, Origin origin) {
        try {
            preflight.judge(origin, PolicyEvaluator::of).enforce(preflight.steps(), preflight.edits());
            return null;
        } catch (VersionxException denial) {
            return denial.hint();
        }
    }

    private static Verdict forAgents(Preflight preflight) {
        try {
            List<Verdict> each = Arrays.stream(Origin.Transport.values())
                    .map(transport -> new Origin(transport, null))
                    .filter(origin -> !origin.isUser())
                    .map(origin -> verdict(preflight, origin))
                    .toList();
            return Verdict.of(
                    each.stream()
                            .flatMap(verdict -> verdict.findings().stream())
                            .toList(),
                    each.stream().flatMap(verdict -> verdict.notes().stream()).toList(),
                    each.stream().flatMap(verdict -> verdict.checked().stream()).toList());
        } catch (VersionxException e) {
            // An approval stores the plan, which makes it trusted.
            Decision decision = switch (e.code()) {
                case PLAN_UNTRUSTED -> Decision.APPROVE;
                case POLICY_DENIED -> Decision.DENY;
                default -> throw e;
            };
            return Verdict.of(
                    List.of(new Verdict.Finding(
                            e.code().id(), decision, UntrustedText.line(e.getMessage(), 600), null, null, null, null)),
                    List.of());
        }
    }

    private PlanStatus refused(VersionxException refusal) {
        if (refusal.code() == ErrorCode.PLAN_EXPIRED) {
            offerReject();
            status.say(refusal);
            if (applyContext.context().clock().instant().isAfter(plan.expiresAt())) {
                status.next = Prerequisites.changed(applyContext.context(), applyContext.root(), plan.prereqs())
                                .isEmpty()
                        ? "Renew it with: versionx plan renew " + plan.id().abbreviated()
                        : "The workspace has changed too, so make a new plan.";
            }
            return status.build(State.EXPIRED, "Expired.");
        } else if (refusal.code() != ErrorCode.PREREQUISITES_CHANGED && refusal.code() != ErrorCode.NOT_FOUND) {
            return blocked(refusal);
        } else if (!applyContext.state().plans().workspacesOf(plan).contains(applyContext.root())) {
            return otherWorkspace(refusal);
        }
        return refusal.code() == ErrorCode.NOT_FOUND ? blocked(refusal) : stale(refusal);
    }

    private PlanStatus blocked(VersionxException cause) {
        offerReject();
        return status.say(cause).build(State.BLOCKED, "This plan cannot be applied as things stand.");
    }

    private PlanStatus stale(VersionxException cause) {
        offerReject();
        return status.say(cause).build(State.STALE, "Stale: this plan no longer applies.");
    }

    /** A person may still approve it, for an agent in the checkout that it does fit. */
    private PlanStatus otherWorkspace(VersionxException cause) {
        offerReject();
        if (!approved) {
            status.offer(APPROVE);
        }
        status.say(cause).say("No policy was checked. An approval holds wherever the plan does fit.");
        status.next = "Review and apply it in the checkout that it was made for. If that is this one, make a new plan.";
        return status.build(State.OTHER_WORKSPACE, "This plan was made elsewhere, and does not apply here.");
    }

    private void offerReject() {
        if (!rejected) {
            status.offer(REJECT);
        }
    }

    private SagaIndex sagas() {
        return new SagaIndex(applyContext.context(), applyContext.state(), applyContext.root());
    }

    private static String whenAndHow(Run run) {
        return "at " + run.startedAt() + " over " + run.transport()
                + (run.client() == null ? "" : " (" + run.client() + ")");
    }
}
