package dev.versionx.saga;

import dev.versionx.apply.Applier;
import dev.versionx.apply.MemberPlan;
import dev.versionx.apply.Outcome;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.fleet.MemberRemotes;
import dev.versionx.fleet.Seat;
import dev.versionx.host.Context;
import dev.versionx.plan.FleetStep;
import dev.versionx.plan.Plan;
import dev.versionx.policy.OnFailure;
import dev.versionx.policy.PolicyEvaluator;
import dev.versionx.state.StateStore;
import dev.versionx.step.ApplyContext;
import dev.versionx.text.Digest;
import dev.versionx.text.UntrustedText;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Applies a plan of the kind {@code saga}: it begins a release across members, or takes one that stopped to an end. */
public final class SagaRunner {
    private final ApplyContext applying;
    private final Context context;
    private final StateStore state;
    private final Path root;
    private final Plan plan;
    private List<String> warnings = List.of();
    private List<String> files = List.of();
    private Outcome.Status status = Outcome.Status.APPLIED;

    public SagaRunner(ApplyContext applyContext) {
        this.context = MemberRemotes.unattended(applyContext.context());
        this.applying = applyContext.with(context);
        this.state = applyContext.state();
        this.root = applyContext.root();
        this.plan = applyContext.plan();
    }

    public Outcome apply() {
        Optional<FleetStep.Steer> steer = steerOf(plan);
        if (steer.isPresent()) {
            steer(steer.get());
        } else if (!plan.steps().isEmpty()) {
            begin();
        }
        state.approvals().spend(plan.id());
        return plan.steps().isEmpty()
                ? new Outcome(
                        status, plan.id(), UntrustedText.line(plan.summary(), 200), root.toString(), files, warnings)
                : SagaOutcomeReader.of(Progression.of(state, idOf(plan).hex()), plan, root, status, files, warnings);
    }

    /** The one step of a plan that resumes or compensates a saga. */
    public static Optional<FleetStep.Steer> steerOf(Plan plan) {
        return plan.steps(FleetStep.Steer.class).stream()
                .filter(only -> plan.steps().size() == 1)
                .findFirst();
    }

    /** The id of the saga that the plan begins, resumes or compensates. */
    public static Digest idOf(Plan plan) {
        return steerOf(plan).map(FleetStep.Steer::saga).orElse(plan.id());
    }

    private void begin() {
        MemberRemotes.requireOnline(context);
        List<SagaParticipant> participants = SagaParticipants.of(applying, MemberPlan.of(applying));
        Map<String, String> targets = targets(participants);
        locked(targets.values(), () -> {
            if (hasRun()) {
                status = Outcome.Status.ALREADY_APPLIED;
                return;
            }
            new SagaIndex(context, state, root).requireSettled(targets.values());
            warnings = new Applier(applying)
                    .admit(
                            PolicyEvaluator.of(applying),
                            List.of(),
                            () -> SagaParticipants.prepare(context, participants));
            state.plans().keep(plan, root);
            SagaJournal journal = new SagaJournal(
                    applying,
                    Progression.Standing.RUNNING,
                    null,
                    participants.stream()
                            .map(participant -> new Progression.Entry(
                                    participant.name(),
                                    Objects.requireNonNull(targets.get(participant.name())),
                                    onFailure(participant),
                                    Progression.Stage.PENDING,
                                    null,
                                    false,
                                    null))
                            .toList());
            journal.stand(Progression.Standing.RUNNING, null);
            new SagaForwardPhase(applying, participants, journal).run();
            files = plan.files();
        });
    }

    private OnFailure onFailure(SagaParticipant participant) {
        return OnFailure.of(context, List.of(root, participant.branch().repo().root()));
    }

    private boolean hasRun() {
        Optional<Progression> earlier = state.sagas().find(plan.id().hex(), 1).stream()
                .map(Progression::read)
                .findFirst();
        if (earlier.isPresent() && earlier.get().status() != Progression.Standing.RELEASED) {
            throw earlier.get().status().isOpen()
                    ? new SagaIndex(context, state, root).unsettled(earlier.get())
                    : new VersionxException(
                            ErrorCode.SAGA_FAILED,
                            "The saga " + plan.id().abbreviated() + " has run, and was compensated",
                            "Make a new release plan.");
        }
        return earlier.isPresent();
    }

    private void steer(FleetStep.Steer step) {
        MemberRemotes.requireOnline(context);
        String id = step.saga().hex();
        locked(
                Progression.of(state, id).members().stream()
                        .map(Progression.Entry::target)
                        .toList(),
                () -> {
                    Progression now = Progression.of(state, id);
                    now.requireFit(step.action());
                    ApplyContext applyContext = applying.with(state.plans().get(id));
                    List<MemberPlan> memberPlans = MemberPlan.of(applyContext);
                    List<SagaParticipant> participants = SagaParticipants.of(applyContext, memberPlans);
                    SagaJournal journal = new SagaJournal(applyContext, now.status(), now.error(), now.members());
                    if (now.status() == Progression.Standing.RELEASED) {
                        dropOwnBuilds(participants, journal);
                        status = Outcome.Status.ALREADY_APPLIED;
                        return;
                    }
                    boolean resumes = step.action() == FleetStep.Course.RESUME;
                    warnings = new Applier(applying)
                            .admit(
                                    PolicyEvaluator.of(applying),
                                    memberPlans.stream()
                                            .filter(memberPlan -> resumes
                                                    && journal.of(memberPlan
                                                                            .seat()
                                                                            .name())
                                                                    .step()
                                                            != Progression.Stage.PUSHED)
                                            .toList(),
                                    () -> requireSameRemotes(participants, journal));
                    if (now.status() == Progression.Standing.COMPENSATION_FAILED) {
                        // Where a remote will never allow what the policy asked, a milder policy is the way out.
                        participants.stream()
                                .filter(participant ->
                                        !journal.of(participant.name()).isSettled())
                                .forEach(participant -> journal.put(
                                        journal.of(participant.name()).under(onFailure(participant))));
                    }
                    if (resumes) {
                        new SagaForwardPhase(applyContext, participants, journal).run();
                        dropOwnBuilds(participants, journal);
                        files = applyContext.plan().files();
                    } else if (new Compensation(applyContext, participants, journal).run(null)) {
                        files = restoredFiles(applyContext.plan(), now, journal);
                    } else {
                        throw Compensation.failed(applyContext, journal, "");
                    }
                });
    }

    /** The files of the members that this compensation has taken back or reverted. */
    private static List<String> restoredFiles(Plan saga, Progression before, SagaJournal journal) {
        Set<String> restored = before.members().stream()
                .filter(member -> member.offer() != null && !member.isSettled())
                .map(member -> journal.of(member.name()))
                .filter(member ->
                        member.step() == Progression.Stage.TAKEN_BACK || member.step() == Progression.Stage.REVERTED)
                .map(Progression.Entry::name)
                .collect(Collectors.toSet());
        return saga.steps(FleetStep.InMember.class).stream()
                .filter(step -> restored.contains(step.member()))
                .flatMap(step -> step.share().files().stream().map(step::place))
                .toList();
    }

    /** The saga is released, whatever becomes of this. */
    private void dropOwnBuilds(List<SagaParticipant> participants, SagaJournal journal) {
        for (SagaParticipant participant : participants) {
            try {
                participant.yieldTo(
                        Objects.requireNonNull(journal.of(participant.name()).offer()));
            } catch (VersionxException e) {
                context.progress().warn(Seat.named(participant.name(), e).getMessage());
            }
        }
    }

    /** A name may mean another repository in another workspace. */
    private static void requireSameRemotes(List<SagaParticipant> participants, SagaJournal journal) {
        targets(participants).forEach((name, target) -> {
            if (!journal.of(name).target().equals(target)) {
                throw new VersionxException(
                        ErrorCode.GIT,
                        "Member " + name + ": the saga pushes to "
                                + journal.of(name).target() + ", and this checkout to " + target,
                        "Run it in the workspace that the saga was planned in, or in a clone of that.");
            }
        });
    }

    private static Map<String, String> targets(List<SagaParticipant> participants) {
        return participants.stream()
                .collect(Collectors.toMap(
                        SagaParticipant::name,
                        participant -> participant.branch().target()));
    }

    private void locked(Collection<String> targets, Runnable work) {
        new SagaLock(context, state, idOf(plan)).run(targets, work);
    }
}
