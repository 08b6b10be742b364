package dev.versionx.tools;

import dev.versionx.Core;
import dev.versionx.plan.Plan;
import dev.versionx.tools.Operation.Signature;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** Every operation. The tools, their schemas and the CLI's commands all come from this list. */
public final class OperationCatalog {
    private static final List<Operation<?, ?>> OPERATIONS = Stream.of(
                    WorkspaceOperations.ALL,
                    DependencyOperations.ALL,
                    ReleaseOperations.ALL,
                    RuntimeOperations.ALL,
                    ShellOperations.ALL,
                    FleetOperations.ALL,
                    PlanOperations.ALL,
                    PolicyOperations.ALL)
            .flatMap(List::stream)
            .toList();

    private OperationCatalog() {}

    public static List<Operation<?, ?>> operations() {
        return OPERATIONS;
    }

    static <Q> Signature<Q, PlanResult> planning(Class<Q> type, BiFunction<Q, Core, Plan> planner) {
        return planningAcross(type, (request, call) -> planner.apply(request, call.core()));
    }

    static <Q> Signature<Q, PlanResult> planningAcross(Class<Q> type, BiFunction<Q, OperationCall, Plan> planner) {
        return new Signature<>(
                type,
                PlanResult.class,
                (call, request) -> {
                    Core core = call.fleet().core();
                    Plan plan = planner.apply(request, call);
                    return PlanResult.of(plan, core.root()).judged(core);
                },
                new PlanView());
    }
}
