package dev.versionx.tools;

import static dev.versionx.tools.Operation.Trait.NETWORK;
import static dev.versionx.tools.Operation.Trait.PAGED;
import static dev.versionx.tools.Operation.Trait.PLANS;

import dev.versionx.Core;
import dev.versionx.Plugins;
import dev.versionx.RuntimeInventory;
import dev.versionx.Runtimes;
import dev.versionx.plan.Plan;
import dev.versionx.tools.Operation.Signature;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiFunction;

/** The operations on runtimes. They work in any directory, project or not. */
final class RuntimeOperations {
    static final List<Operation<?, ?>> ALL = List.of(
            new Operation<>(
                            "runtimes",
                            "List runtimes",
                            "Lists pinned and installed runtimes (node, python, go…), or with remote the versions that a vendor has.",
                            new Signature<>(
                                    RuntimeRequests.Listing.class,
                                    RuntimeInventory.class,
                                    (call, request) -> request.run(Runtimes.open(call.context())),
                                    new RuntimesView()),
                            PAGED,
                            NETWORK)
                    .orAcross(FleetScopeHandlers.RUNTIMES, request -> false),
            new Operation<>(
                            "install_plan",
                            "Plan a runtime install",
                            "Plans to install runtimes, with address and SHA-256, and to lock the pinned ones. Changes nothing until apply.",
                            planning(RuntimeRequests.Installing.class, (call, request) -> request.plan(call.context())),
                            PLANS,
                            PAGED,
                            NETWORK)
                    .orAcross(FleetScopeHandlers.INSTALL, request -> false),
            new Operation<>(
                    "uninstall_plan",
                    "Plan a runtime uninstall",
                    "Plans to delete installed runtimes. Changes nothing until apply.",
                    planning(
                            RuntimeRequests.Uninstalling.class,
                            (call, request) -> request.plan(Runtimes.open(call.context()))),
                    PLANS,
                    PAGED),
            new Operation<>(
                    "plugin_plan",
                    "Plan a plugin change",
                    "Plans to add, update or remove asdf or declarative plugins. A person must approve it.",
                    planning(
                            RuntimeRequests.Plugging.class,
                            (call, request) -> request.plan(Plugins.open(call.context()))),
                    PLANS,
                    PAGED,
                    NETWORK),
            new Operation<>(
                            "use_plan",
                            "Plan a runtime pin",
                            "Plans to pin runtimes in a version file, and to install them. Changes nothing until apply.",
                            planning(RuntimeRequests.Using.class, (call, request) -> request.plan(call)),
                            PLANS,
                            PAGED,
                            NETWORK)
                    .orAcross(FleetScopeHandlers.USE, request -> false));

    private RuntimeOperations() {}

    static <Q> Signature<Q, PlanResult> planning(Class<Q> type, BiFunction<OperationCall, Q, Plan> planner) {
        return new Signature<>(
                type,
                PlanResult.class,
                (call, request) -> {
                    Plan plan = planner.apply(call, request);
                    Path place = call.plans().workspaceOf(plan).orElseThrow();
                    return PlanResult.of(plan, place).judged(Core.open(call.context(), plan));
                },
                new PlanView());
    }
}
