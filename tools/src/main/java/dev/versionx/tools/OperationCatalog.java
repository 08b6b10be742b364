package dev.versionx.tools;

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
