package dev.versionx.tools.workspace;

import static dev.versionx.tools.operation.Operation.Trait.PAGED;

import dev.versionx.tools.operation.NoArguments;
import dev.versionx.tools.operation.Operation;
import dev.versionx.tools.operation.Operation.Signature;
import dev.versionx.workspace.Status;
import java.util.List;

/** The operation that lists a workspace's packages. */
public final class StatusOperations {
    public static final List<Operation<?, ?>> ALL = List.of(Operation.of(
                    "status",
                    new Signature<>(
                            NoArguments.class,
                            Status.class,
                            (request, call) -> call.core().status(),
                            new StatusView()),
                    PAGED)
            .orAcross(MemberReportsView.signature(
                    NoArguments.class, (request, call) -> call.fleet().status()))
            .asTool(
                    "Show the workspace",
                    "Lists the workspace's packages in every ecosystem, the edges between them, and any broken manifest. Uses no network.")
            .asCommand("status", "Show the workspace's projects and packages."));

    private StatusOperations() {}
}
