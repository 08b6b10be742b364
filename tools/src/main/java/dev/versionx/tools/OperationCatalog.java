package dev.versionx.tools;

import dev.versionx.tools.config.ConfigOperations;
import dev.versionx.tools.dependency.DependencyOperations;
import dev.versionx.tools.dependency.UpdateOperations;
import dev.versionx.tools.fleet.FleetOperations;
import dev.versionx.tools.history.HistoryOperations;
import dev.versionx.tools.operation.Operation;
import dev.versionx.tools.plan.PlanOperations;
import dev.versionx.tools.plugin.PluginOperations;
import dev.versionx.tools.policy.ApprovalOperations;
import dev.versionx.tools.policy.PolicyOperations;
import dev.versionx.tools.release.ReleaseOperations;
import dev.versionx.tools.runtime.RuntimeOperations;
import dev.versionx.tools.saga.SagaOperations;
import dev.versionx.tools.shell.ShellOperations;
import dev.versionx.tools.workspace.StatusOperations;
import java.util.List;
import java.util.stream.Stream;

/** Every operation. The tools, their schemas and their commands all come from this list. */
public final class OperationCatalog {
    private static final List<Operation<?, ?>> OPERATIONS = Stream.of(
                    StatusOperations.ALL,
                    UpdateOperations.ALL,
                    DependencyOperations.ALL,
                    ConfigOperations.ALL,
                    ReleaseOperations.ALL,
                    RuntimeOperations.ALL,
                    PluginOperations.ALL,
                    ShellOperations.ALL,
                    FleetOperations.ALL,
                    SagaOperations.ALL,
                    PlanOperations.ALL,
                    HistoryOperations.ALL,
                    PolicyOperations.ALL,
                    ApprovalOperations.ALL)
            .flatMap(List::stream)
            .toList();

    private OperationCatalog() {}

    public static List<Operation<?, ?>> operations() {
        return OPERATIONS;
    }
}
