package dev.versionx.tools.plan;

import dev.versionx.Core;
import dev.versionx.plan.Plan;
import dev.versionx.tools.operation.Operation.Signature;
import dev.versionx.tools.operation.OperationCall;
import java.nio.file.Path;
import java.util.function.BiFunction;

/** Turns a planner into an operation's signature, whose result is the plan with the policy's verdict. */
public final class PlanningHandlers {
    private PlanningHandlers() {}

    public static <Q> Signature<Q, PlanResult> inWorkspace(Class<Q> type, BiFunction<Q, Core, Plan> planner) {
        return acrossMembers(type, (request, call) -> planner.apply(request, call.core()));
    }

    public static <Q> Signature<Q, PlanResult> acrossMembers(
            Class<Q> type, BiFunction<Q, OperationCall, Plan> planner) {
        return showing(type, (request, call) -> {
            Core core = call.fleet().core();
            return PlanResult.of(planner.apply(request, call), core.root()).judged(core);
        });
    }

    /** For a plan that needs no project, such as one for the user's own directories. */
    public static <Q> Signature<Q, PlanResult> anywhere(Class<Q> type, BiFunction<Q, OperationCall, Plan> planner) {
        return showing(type, (request, call) -> {
            Plan plan = planner.apply(request, call);
            Path root = call.plans().workspaceOf(plan).orElseThrow();
            return PlanResult.of(plan, root).judged(Core.open(call.context(), plan));
        });
    }

    /** For a handler that makes the result itself. */
    public static <Q> Signature<Q, PlanResult> showing(
            Class<Q> type, BiFunction<Q, OperationCall, PlanResult> handler) {
        return new Signature<>(type, PlanResult.class, handler, new PlanView());
    }
}
