package dev.versionx.tools;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.versionx.Fleet;
import dev.versionx.PlanOptions;
import dev.versionx.across.Drift;
import dev.versionx.across.Reports;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.fleet.Selection;
import dev.versionx.host.Context;
import dev.versionx.plan.Bind;
import dev.versionx.plan.FleetStep;
import dev.versionx.plan.Plan;
import dev.versionx.text.TimeSpan;
import dev.versionx.tools.Operation.Signature;
import dev.versionx.tools.Operation.Trait;
import dev.versionx.tools.view.StyledText;
import dev.versionx.workspace.WorkspaceRootFinder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The operations on fleets and sagas, and what other operations do across members. */
final class FleetOperations {
    static final Signature<Requests.None, Reports> STATUS = new Signature<>(
            Requests.None.class, Reports.class, (call, request) -> call.fleet().status(), new FleetViews.OfMembers());
    static final Signature<UpdateRequests.ListOutdated, Reports> OUTDATED = new Signature<>(
            UpdateRequests.ListOutdated.class,
            Reports.class,
            (call, request) -> call.fleet().outdated(request.options()),
            new FleetViews.OfMembers());
    static final Signature<UpdateRequests.Update, PlanResult> UPDATE = OperationCatalog.planningAcross(
            UpdateRequests.Update.class, (request, call) -> call.fleet().update(request.options()));
    static final Signature<Requests.Configure, PlanResult> CONFIGURE =
            OperationCatalog.planningAcross(Requests.Configure.class, FleetOperations::configure);
    static final Signature<ReleaseOperations.PlanRelease, PlanResult> RELEASE =
            OperationCatalog.planningAcross(ReleaseOperations.PlanRelease.class, FleetOperations::release);

    static final List<Operation<?, ?>> ALL = List.of(
            scoped(
                    "fleet_diff",
                    "Show drift",
                    "Lists runtimes and dependencies on which member repositories differ.",
                    new Signature<>(
                            Requests.None.class,
                            Drift.class,
                            (call, request) -> call.fleet().diff(),
                            new FleetViews.OfDrift()),
                    Trait.PAGED),
            scoped(
                    "fleet_doctor",
                    "Check the members",
                    "Checks each member's reach, push permission and configuration.",
                    new Signature<>(
                            Requests.None.class,
                            Reports.class,
                            (call, request) -> call.fleet().doctor(),
                            new FleetViews.OfMembers()),
                    Trait.NETWORK,
                    Trait.NOT_A_TOOL),
            scoped(
                    "fleet_sync",
                    "Fetch the fleet",
                    "Clones and fetches members and fleets, and plans the fleets' pins.",
                    OperationCatalog.planningAcross(
                            Sync.class,
                            (request, call) -> call.fleet()
                                    .sync(
                                            Requests.isOn(request.update()),
                                            Requests.planOnly(request.ttl(), request.bind()))),
                    Trait.CHANGES,
                    Trait.PLANS,
                    Trait.NETWORK,
                    Trait.NOT_A_TOOL),
            new Operation<>(
                    "forget",
                    "Forget a directory",
                    "Drops from the scope fleet a directory that is known only from having been planned in.",
                    new Signature<>(
                            Forget.class, Forgotten.class, (call, request) -> request.run(call), Forgotten::report),
                    Trait.CHANGES,
                    Trait.NOT_A_TOOL),
            new Operation<>(
                    "saga_status",
                    "Show sagas",
                    "Shows how far releases across repositories have come.",
                    new Signature<>(
                            Which.class,
                            FleetViews.SagaList.class,
                            (call, request) ->
                                    new FleetViews.SagaList(call.fleet().sagas(request.id())),
                            new FleetViews.OfSagas()),
                    Trait.PAGED),
            new Operation<>(
                    "saga_plan",
                    "Plan a saga's end",
                    "Plans to finish or take back a release across repositories that stopped. Changes nothing until apply.",
                    OperationCatalog.planningAcross(Steer.class, Steer::plan),
                    Trait.PLANS,
                    Trait.NETWORK));

    private FleetOperations() {}

    record Sync(
            @Nullable Boolean update,
            @Nullable TimeSpan ttl,
            @Nullable Bind bind) {}

    record Forget(String directory) {
        Forgotten run(OperationCall call) {
            Context context = call.context();
            Fleet fleet = WorkspaceRootFinder.isHomeOrTop(context, context.cwd())
                    ? Fleet.ofUser(context, Selection.WORKSPACE)
                    : call.fleet();
            return new Forgotten(
                    fleet.forget(context.directories().resolve(directory)).toString());
        }
    }

    record Forgotten(String directory) {
        StyledText report() {
            return new StyledText()
                    .line(StyledText.Style.HEADING.of("forgot "), StyledText.Style.PLAIN.of(directory))
                    .add(
                            StyledText.Style.DIM,
                            "Its files and history stay. The next plan that is made there brings it back.");
        }
    }

    record Which(
            @JsonPropertyDescription("Default: the latest.") @Nullable
            String id) {}

    record Steer(
            @JsonPropertyDescription("The saga's id.") String id,

            @JsonPropertyDescription("follow_up: its lockfiles, once published.")
            Action action,

            @JsonPropertyDescription("Default: 5m.") @Nullable
            TimeSpan ttl) {
        enum Action {
            RESUME,
            COMPENSATE,
            FOLLOW_UP
        }

        Plan plan(OperationCall call) {
            PlanOptions options = Requests.planOnly(ttl, null);
            return switch (action) {
                case RESUME -> call.fleet().steer(id, FleetStep.Course.RESUME, options);
                case COMPENSATE -> call.fleet().steer(id, FleetStep.Course.COMPENSATE, options);
                case FOLLOW_UP -> call.fleet().followUp(id, options);
            };
        }
    }

    private static <Q, R> Operation<Q, R> scoped(
            String name, String title, String description, Signature<Q, R> signature, Trait... traits) {
        return new Operation<>(name, title, description, signature, traits).orAcross(signature);
    }

    /** Only a scope that was asked for reaches the members, or a workspace of members could not be configured itself. */
    private static Plan configure(Requests.Configure request, OperationCall call) {
        return call.selection().equals(Selection.WORKSPACE)
                ? request.plan(call.core())
                : call.fleet()
                        .configure(request.key(), request.text(), Requests.planOnly(request.ttl(), request.bind()));
    }

    private static Plan release(ReleaseOperations.PlanRelease request, OperationCall call) {
        if (Requests.isOff(request.push())) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    "A release across members always pushes",
                    "To release without that, plan in each member's directory.");
        }
        return call.fleet().release(request.options());
    }
}
