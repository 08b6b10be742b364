package dev.versionx.saga;

import dev.versionx.apply.Applier;
import dev.versionx.apply.Outcome;
import dev.versionx.apply.Share;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.fleet.Remotes;
import dev.versionx.fleet.Seat;
import dev.versionx.host.Context;
import dev.versionx.plan.FleetStep;
import dev.versionx.plan.Plan;
import dev.versionx.policy.OnFailure;
import dev.versionx.state.State;
import dev.versionx.task.Scene;
import dev.versionx.text.Digest;
import dev.versionx.text.Untrusted;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Applies a plan of the kind {@code saga}: it begins a release across members, or takes one that stopped to an end. */
public final class Saga {
    private final Context context;
    private final State state;
    private final Path root;
    private final Plan plan;
    private List<String> warnings = List.of();
    private List<String> files = List.of();
    private Outcome.Status status = Outcome.Status.APPLIED;

    public Saga(Context context, State state, Path root, Plan plan) {
        this.context = Remotes.unattended(context);
        this.state = state;
        this.root = root;
        this.plan = plan;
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
                ? new Outcome(status, plan.id(), Untrusted.line(plan.summary(), 200), root.toString(), files, warnings)
                : SagaOutcomes.of(Progression.of(state, idOf(plan).hex()), plan, root, status, files, warnings);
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
        Remotes.requireOnline(context);
        Scene scene = new Scene(context, state, root, plan);
        List<Party> parties = Parties.of(scene, Share.of(scene));
        Map<String, String> targets = targets(parties);
        locked(targets.values(), () -> {
            if (hasRun()) {
                status = Outcome.Status.ALREADY_APPLIED;
                return;
            }
            new SagaIndex(context, state, root).requireSettled(targets.values());
            warnings =
                    new Applier(context, state, root, plan).admit(List.of(), () -> Parties.prepare(context, parties));
            state.plans().keep(plan, root);
            Journal journal = new Journal(
                    scene,
                    Progression.Standing.RUNNING,
                    null,
                    parties.stream()
                            .map(party -> new Progression.Entry(
                                    party.name(),
                                    Objects.requireNonNull(targets.get(party.name())),
                                    onFailure(party),
                                    Progression.Stage.PENDING,
                                    null,
                                    false,
                                    null))
                            .toList());
            journal.stand(Progression.Standing.RUNNING, null);
            new Advance(scene, parties, journal).run();
            files = plan.files();
        });
    }

    private OnFailure onFailure(Party party) {
        return OnFailure.of(context, List.of(root, party.branch().repo().root()));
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
        Remotes.requireOnline(context);
        String id = step.saga().hex();
        locked(
                Progression.of(state, id).members().stream()
                        .map(Progression.Entry::target)
                        .toList(),
                () -> {
                    Progression now = Progression.of(state, id);
                    now.requireFit(step.action());
                    Scene scene = new Scene(context, state, root, state.plans().get(id));
                    List<Share> shares = Share.of(scene);
                    List<Party> parties = Parties.of(scene, shares);
                    Journal journal = new Journal(scene, now.status(), now.error(), now.members());
                    if (now.status() == Progression.Standing.RELEASED) {
                        dropOwnBuilds(parties, journal);
                        status = Outcome.Status.ALREADY_APPLIED;
                        return;
                    }
                    boolean resumes = step.action() == FleetStep.Course.RESUME;
                    warnings = new Applier(context, state, root, plan)
                            .admit(
                                    shares.stream()
                                            .filter(share -> resumes
                                                    && journal.of(share.seat().name())
                                                                    .step()
                                                            != Progression.Stage.PUSHED)
                                            .toList(),
                                    () -> requireSameRemotes(parties, journal));
                    if (now.status() == Progression.Standing.COMPENSATION_FAILED) {
                        // Where a remote will never allow what the policy asked, a milder policy is the way out.
                        parties.stream()
                                .filter(party -> !journal.of(party.name()).isSettled())
                                .forEach(party ->
                                        journal.put(journal.of(party.name()).under(onFailure(party))));
                    }
                    if (resumes) {
                        new Advance(scene, parties, journal).run();
                        dropOwnBuilds(parties, journal);
                        files = scene.plan().files();
                    } else if (new Compensation(scene, parties, journal).run(null)) {
                        files = restoredFiles(scene.plan(), now, journal);
                    } else {
                        throw Compensation.failed(scene, journal, "");
                    }
                });
    }

    /** The files of the members that this compensation has taken back or reverted. */
    private static List<String> restoredFiles(Plan saga, Progression before, Journal journal) {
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
    private void dropOwnBuilds(List<Party> parties, Journal journal) {
        for (Party party : parties) {
            try {
                party.yieldTo(Objects.requireNonNull(journal.of(party.name()).offer()));
            } catch (VersionxException e) {
                context.progress().warn(Seat.named(party.name(), e).getMessage());
            }
        }
    }

    /** A name may mean another repository in another workspace. */
    private static void requireSameRemotes(List<Party> parties, Journal journal) {
        targets(parties).forEach((name, target) -> {
            if (!journal.of(name).target().equals(target)) {
                throw new VersionxException(
                        ErrorCode.GIT,
                        "Member " + name + ": the saga pushes to "
                                + journal.of(name).target() + ", and this checkout to " + target,
                        "Run it in the workspace that the saga was planned in, or in a clone of that.");
            }
        });
    }

    private static Map<String, String> targets(List<Party> parties) {
        return parties.stream()
                .collect(Collectors.toMap(Party::name, party -> party.branch().target()));
    }

    private void locked(Collection<String> targets, Runnable work) {
        new SagaLock(context, state, idOf(plan)).run(targets, work);
    }
}
