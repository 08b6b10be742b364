package dev.versionx.tools;

import static dev.versionx.tools.Operation.Trait.CHANGES;
import static dev.versionx.tools.Operation.Trait.NETWORK;
import static dev.versionx.tools.Operation.Trait.NOT_A_TOOL;
import static dev.versionx.tools.Operation.Trait.PAGED;
import static dev.versionx.tools.Operation.Trait.PLANS;

import dev.versionx.tools.Operation.Signature;
import dev.versionx.update.Outdated;
import dev.versionx.workspace.Status;
import dev.versionx.workspace.Trust;
import dev.versionx.workspace.Why;
import java.util.List;

/** The operations on a workspace, its dependencies and its settings. */
final class WorkspaceOperations {
    private static final Signature<UpdateRequests.Explain, Why> WHY = new Signature<>(
            UpdateRequests.Explain.class,
            Why.class,
            (call, request) -> call.core().why(request.name()),
            new WhyView());

    static final List<Operation<?, ?>> ALL = List.of(
            new Operation<>(
                            "status",
                            "Show the workspace",
                            "Lists the workspace's packages in every ecosystem, the edges between them, and any broken manifest. Uses no network.",
                            new Signature<>(
                                    Requests.None.class,
                                    Status.class,
                                    (call, request) -> call.core().status(),
                                    new StatusView()),
                            PAGED)
                    .orAcross(FleetOperations.STATUS),
            new Operation<>(
                            "outdated",
                            "List outdated dependencies",
                            "Lists dependencies with newer versions: current, what an update would take, the latest, and why any is held back.",
                            new Signature<>(
                                    UpdateRequests.ListOutdated.class,
                                    Outdated.class,
                                    (call, request) -> call.core().outdated(request.options()),
                                    new OutdatedView()),
                            PAGED,
                            NETWORK)
                    .orAcross(FleetOperations.OUTDATED),
            new Operation<>(
                            "why",
                            "Explain a dependency",
                            "Lists the paths from each member to each locked version of a package, with their ranges.",
                            WHY,
                            PAGED,
                            NETWORK)
                    .orAcross(MemberResults.of(
                            WHY, (call, request) -> call.fleet().why(request.name()))),
            new Operation<>(
                            "update_plan",
                            "Plan an update",
                            "Plans dependency updates in every ecosystem, with the lockfile changes that the real package managers resolve. Changes nothing: review it, then call apply with its plan_id. Without install, sync_plan installs afterwards.",
                            OperationCatalog.planning(UpdateRequests.Update.class, UpdateRequests.Update::plan),
                            PLANS,
                            PAGED,
                            NETWORK)
                    .orAcross(FleetOperations.UPDATE),
            new Operation<>(
                            "sync_plan",
                            "Plan a sync",
                            "Plans to bring lockfiles in line with manifests, write versionx.lock and install dependencies. Changes nothing until apply.",
                            OperationCatalog.planning(Requests.Sync.class, Requests.Sync::plan),
                            PLANS,
                            PAGED,
                            NETWORK)
                    .orAcross(FleetScopeHandlers.SYNC),
            new Operation<>(
                    "init_plan",
                    "Plan a versionx.toml",
                    "Plans a first versionx.toml from what the workspace holds. No other tool needs one. Changes nothing until apply.",
                    OperationCatalog.planning(Requests.Init.class, Requests.Init::plan),
                    PLANS,
                    PAGED),
            new Operation<>(
                            "config_plan",
                            "Plan a setting",
                            "Plans to set or remove one key of versionx.toml, keeping its comments. Changes nothing until apply.",
                            OperationCatalog.planning(Requests.Configure.class, Requests.Configure::plan),
                            PLANS,
                            PAGED)
                    .orAcross(FleetOperations.CONFIGURE),
            new Operation<>(
                    "trust",
                    "Trust the workspace",
                    "Allows the workspace's settings, as they are now, to run its code and use the user's secrets.",
                    new Signature<>(
                            Requests.Grant.class,
                            Trust.Result.class,
                            (call, request) -> request.run(call),
                            ShortViews::trust),
                    CHANGES,
                    NOT_A_TOOL),
            new Operation<>(
                    "config",
                    "Show the settings",
                    "Shows the settings that hold at the top of the workspace, from all their files.",
                    new Signature<>(
                            Requests.None.class,
                            ShortViews.Settings.class,
                            (call, request) -> ShortViews.Settings.of(call.core()),
                            ShortViews::settings),
                    NOT_A_TOOL));

    private WorkspaceOperations() {}
}
