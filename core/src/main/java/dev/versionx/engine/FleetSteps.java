package dev.versionx.engine;

import static dev.versionx.step.StepSubject.unnamed;
import static dev.versionx.step.StepType.task;

import dev.versionx.across.MemberInstallsHandler;
import dev.versionx.across.MemberPlanHandler;
import dev.versionx.plan.FleetStep;
import dev.versionx.plan.Plan;
import dev.versionx.saga.SagaRunner;
import dev.versionx.step.ChangeLine;
import dev.versionx.step.StepType;
import dev.versionx.step.TaskHandler;
import dev.versionx.text.Wording;
import java.util.List;
import java.util.stream.Stream;

/** Registers the steps of a plan across members. */
final class FleetSteps {
    static final List<StepType<?, ?>> TYPES = List.of(
            task(FleetStep.InMember.class, new MemberPlanHandler(), unnamed(), FleetSteps::member)
                    .unlisted(),
            // The members' own plans show each install.
            task(
                            FleetStep.InstallInMembers.class,
                            new MemberInstallsHandler(),
                            unnamed(),
                            (step, hunks) -> Stream.empty())
                    .unlisted(),
            task(FleetStep.PushPointers.class, sagaOnly(), unnamed(), FleetSteps::pointers),
            task(FleetStep.PushSubtree.class, sagaOnly(), unnamed(), FleetSteps::subtree),
            task(FleetStep.Steer.class, sagaOnly(), unnamed(), FleetSteps::steer));

    private FleetSteps() {}

    /** {@link SagaRunner} carries these out under its own journal, so apply must not. */
    private static <S extends FleetStep.Outbound> TaskHandler<S> sagaOnly() {
        return (step, applyContext, planned) -> {
            throw Plan.invalid(step.label() + " is a step that only a saga has", "Make the plan again.");
        };
    }

    private static Stream<ChangeLine> member(FleetStep.InMember step, boolean hunks) {
        return Engine.STEPS.lines(step.share(), hunks).stream().map(line -> line.in(step));
    }

    private static Stream<ChangeLine> pointers(FleetStep.PushPointers step, boolean hunks) {
        String detail = "a commit that moves " + String.join(", ", step.members());
        return Stream.of(ChangeLine.of(ChangeLine.Type.PUSH, step.remote(), step.branch(), detail));
    }

    private static Stream<ChangeLine> subtree(FleetStep.PushSubtree step, boolean hunks) {
        String detail = "one commit" + (step.tags().isEmpty() ? "" : ", " + String.join(", ", step.tags()));
        return Stream.of(
                ChangeLine.of(ChangeLine.Type.PUSH, "its upstream", step.member() + ": " + step.branch(), detail));
    }

    private static Stream<ChangeLine> steer(FleetStep.Steer step, boolean hunks) {
        String name = Wording.id(step.action()) + " " + step.saga().abbreviated();
        return Stream.of(ChangeLine.of(ChangeLine.Type.PUSH, "the members' remotes", name, "cannot be rolled back"));
    }
}
