package dev.versionx.tools.saga;

import static dev.versionx.tools.command.CommandDefinition.command;
import static dev.versionx.tools.command.CommandDefinition.group;
import static dev.versionx.tools.operation.Operation.Trait.NETWORK;
import static dev.versionx.tools.operation.Operation.Trait.PAGED;
import static dev.versionx.tools.operation.Operation.Trait.PLANS;
import static dev.versionx.tools.operation.RequestValues.TTL;
import static dev.versionx.tools.operation.RequestValues.planOnly;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.versionx.PlanOptions;
import dev.versionx.plan.FleetStep;
import dev.versionx.plan.Plan;
import dev.versionx.text.TimeSpan;
import dev.versionx.tools.command.CommandDefinition;
import dev.versionx.tools.command.Flag;
import dev.versionx.tools.command.Operand;
import dev.versionx.tools.operation.Operation;
import dev.versionx.tools.operation.Operation.Signature;
import dev.versionx.tools.operation.OperationCall;
import dev.versionx.tools.plan.PlanningHandlers;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The operations on sagas, which are releases across repositories. */
public final class SagaOperations {
    public static final List<Operation<?, ?>> ALL = List.of(
            Operation.of(
                            "saga_status",
                            new Signature<>(Show.class, SagaView.Result.class, Show::run, new SagaView()),
                            PAGED)
                    .asTool("Show sagas", "Shows how far releases across repositories have come.")
                    .asCommand(group("saga", "Show, finish or roll back a release across members."))
                    .asCommand("saga status", "Show how far each saga has come."),
            Operation.of("saga_plan", PlanningHandlers.acrossMembers(Finish.class, Finish::plan), PLANS, NETWORK)
                    .asTool(
                            "Plan a saga's end",
                            "Plans to finish or roll back a release across repositories that stopped. Changes nothing until apply.")
                    .asCommand(finish("resume", "Finish a saga that stopped."))
                    .asCommand(finish("compensate", "Roll back a saga that stopped, as the policy says."))
                    .asCommand(finish(
                            "follow-up", "Resolve the lockfiles that a saga left, once its versions are published.")));

    private SagaOperations() {}

    private static CommandDefinition finish(String action, String help) {
        return command("saga " + action, help).implying("action", action.replace('-', '_'));
    }

    record Show(
            @JsonPropertyDescription("Default: the latest.")
            @Operand(value = "ID", help = "Default: the unfinished and the latest.")
            @Nullable
            String id) {
        SagaView.Result run(OperationCall call) {
            return new SagaView.Result(call.fleet().sagas(id));
        }
    }

    record Finish(
            @JsonPropertyDescription("The saga's id.") @Operand(value = "ID", help = "The start of the saga's id.")
            String id,

            @JsonPropertyDescription("follow_up: its lockfiles, once published.")
            Action action,

            @JsonPropertyDescription("Default: 5m.") @Flag(help = TTL) @Nullable
            TimeSpan ttl) {
        enum Action {
            RESUME,
            COMPENSATE,
            FOLLOW_UP
        }

        Plan plan(OperationCall call) {
            PlanOptions options = planOnly(ttl, null);
            return switch (action) {
                case RESUME -> call.fleet().steer(id, FleetStep.Course.RESUME, options);
                case COMPENSATE -> call.fleet().steer(id, FleetStep.Course.COMPENSATE, options);
                case FOLLOW_UP -> call.fleet().followUp(id, options);
            };
        }
    }
}
