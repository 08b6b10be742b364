package dev.versionx.tools.fleet;

import static dev.versionx.tools.command.CommandDefinition.group;
import static dev.versionx.tools.operation.Operation.Trait.CHANGES;
import static dev.versionx.tools.operation.Operation.Trait.NETWORK;
import static dev.versionx.tools.operation.Operation.Trait.PAGED;
import static dev.versionx.tools.operation.Operation.Trait.PLANS;
import static dev.versionx.tools.operation.RequestValues.BIND;
import static dev.versionx.tools.operation.RequestValues.TTL;
import static dev.versionx.tools.operation.RequestValues.isOn;
import static dev.versionx.tools.operation.RequestValues.planOnly;
import static dev.versionx.tools.view.StyledText.Style.DIM;
import static dev.versionx.tools.view.StyledText.Style.HEADING;
import static dev.versionx.tools.view.StyledText.Style.PLAIN;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.versionx.Fleet;
import dev.versionx.across.Drift;
import dev.versionx.fleet.Selection;
import dev.versionx.host.Context;
import dev.versionx.plan.Bind;
import dev.versionx.plan.Plan;
import dev.versionx.text.TimeSpan;
import dev.versionx.tools.command.Flag;
import dev.versionx.tools.command.Operand;
import dev.versionx.tools.operation.NoArguments;
import dev.versionx.tools.operation.Operation;
import dev.versionx.tools.operation.Operation.Signature;
import dev.versionx.tools.operation.OperationCall;
import dev.versionx.tools.plan.PlanningHandlers;
import dev.versionx.tools.view.StyledText;
import dev.versionx.tools.workspace.MemberReportsView;
import dev.versionx.workspace.WorkspaceRootFinder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The operations on a fleet's member repositories. */
public final class FleetOperations {
    public static final List<Operation<?, ?>> ALL = List.of(
            scoped("fleet_sync", PlanningHandlers.acrossMembers(Sync.class, Sync::plan), CHANGES, PLANS, NETWORK)
                    .asCommand(group("fleet", "Fetch, check and compare member repositories."))
                    .asCommand("fleet sync", "Clone and fetch members, and pin inherited fleets."),
            scoped(
                            "fleet_doctor",
                            MemberReportsView.signature(
                                    NoArguments.class,
                                    (request, call) -> call.fleet().doctor()),
                            NETWORK)
                    .asCommand("fleet doctor", "Check each member's reach, push permission and configuration."),
            scoped(
                            "fleet_diff",
                            new Signature<>(
                                    NoArguments.class,
                                    Drift.class,
                                    (request, call) -> call.fleet().diff(),
                                    new DriftView()),
                            PAGED)
                    .asTool("Show drift", "Lists runtimes and dependencies on which member repositories differ.")
                    .asCommand("fleet diff", "Show drift in runtimes and shared dependencies."),
            Operation.of(
                            "forget",
                            new Signature<>(Forget.class, Forgotten.class, Forget::run, Forgotten::render),
                            CHANGES)
                    .asCommand("forget", "Drop from --scope fleet a directory that was only planned in."));

    private FleetOperations() {}

    private static <Q, R> Operation<Q, R> scoped(String name, Signature<Q, R> signature, Operation.Trait... traits) {
        return Operation.of(name, signature, traits).orAcross(signature);
    }

    record Sync(
            @Flag(help = "Move each fleet's pin to its newest commit.") @Nullable
            Boolean update,

            @JsonPropertyDescription(TTL) @Nullable TimeSpan ttl,
            @JsonPropertyDescription(BIND) @Nullable Bind bind) {
        Plan plan(OperationCall call) {
            return call.fleet().sync(isOn(update), planOnly(ttl, bind));
        }
    }

    record Forget(
            @Operand(value = "DIR", help = "The top of that workspace.")
            String directory) {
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
        StyledText render() {
            return new StyledText()
                    .line(HEADING.of("forgot "), PLAIN.of(directory))
                    .add(DIM, "Its files and history stay. The next plan that is made there brings it back.");
        }
    }
}
