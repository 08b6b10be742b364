package dev.versionx.tools.dependency;

import static dev.versionx.tools.command.CommandDefinition.command;
import static dev.versionx.tools.command.CommandParameter.local;
import static dev.versionx.tools.operation.Operation.Trait.NETWORK;
import static dev.versionx.tools.operation.Operation.Trait.PAGED;
import static dev.versionx.tools.operation.Operation.Trait.PLANS;
import static dev.versionx.tools.operation.RequestValues.BIND;
import static dev.versionx.tools.operation.RequestValues.TTL;
import static dev.versionx.tools.operation.RequestValues.isOn;
import static dev.versionx.tools.operation.RequestValues.terms;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.versionx.Core;
import dev.versionx.UpdateOptions;
import dev.versionx.across.Reports;
import dev.versionx.config.RangeStrategy;
import dev.versionx.config.Target;
import dev.versionx.json.OmitEmpty;
import dev.versionx.plan.Bind;
import dev.versionx.plan.Bump;
import dev.versionx.plan.Plan;
import dev.versionx.text.TimeSpan;
import dev.versionx.tools.command.Flag;
import dev.versionx.tools.command.Operand;
import dev.versionx.tools.operation.Operation;
import dev.versionx.tools.operation.Operation.Signature;
import dev.versionx.tools.operation.OperationCall;
import dev.versionx.tools.plan.PlanningHandlers;
import dev.versionx.tools.workspace.MemberReportsView;
import dev.versionx.tools.workspace.OutdatedView;
import dev.versionx.update.Outdated;
import dev.versionx.update.UpdateRequest;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The operations that find newer versions of dependencies, and move to them. */
public final class UpdateOperations {
    private static final String NAMES = "Only these packages or groups: react, react@18.2.0, @types/*.";
    private static final String EXCLUDE = "Packages or groups to leave out.";
    private static final String TO = "How far to go. Default: compatible, which takes no breaking version.";
    private static final String MIN_AGE = "Skip versions younger than this, as in 3d. Default: 24h. 0 turns it off.";
    private static final String ECOSYSTEM = "Only npm, cargo, python, maven or go.";
    private static final String RANGE = "How to rewrite requirements. Default: bump.";
    private static final String KEEP_GOING = "Hold back packages whose look-up fails.";

    public static final List<Operation<?, ?>> ALL = List.of(
            Operation.of(
                            "outdated",
                            new Signature<>(ListOutdated.class, Outdated.class, ListOutdated::run, new OutdatedView()),
                            PAGED,
                            NETWORK)
                    .orAcross(MemberReportsView.signature(ListOutdated.class, ListOutdated::runAcross))
                    .asTool(
                            "List outdated dependencies",
                            "Lists dependencies with newer versions: current, what an update would take, the latest, and why any is held back.")
                    .asCommand("outdated", "List the dependencies that have newer versions."),
            Operation.of("update_plan", PlanningHandlers.inWorkspace(Update.class, Update::plan), PLANS, PAGED, NETWORK)
                    .orAcross(PlanningHandlers.acrossMembers(Update.class, Update::planAcross))
                    .asTool(
                            "Plan an update",
                            "Plans dependency updates in every ecosystem, with the lockfile changes that the real package managers resolve. Changes nothing: review it, then call apply with its plan_id. Without install, sync_plan installs afterwards.")
                    .asCommand(command("update", "Move dependencies, in manifests and lockfiles.")
                            .with(local("-i|--interactive", "Pick from a list."))));

    private UpdateOperations() {}

    record ListOutdated(
            @JsonPropertyDescription(NAMES) @Operand("NAME") @OmitEmpty
            List<String> names,

            @JsonPropertyDescription(EXCLUDE) @Flag("NAME") @OmitEmpty
            List<String> exclude,

            @JsonPropertyDescription(TO) @Nullable Target to,
            @JsonPropertyDescription(MIN_AGE) @Nullable TimeSpan minAge,

            @JsonPropertyDescription(ECOSYSTEM) @Flag("ID") @Nullable
            String ecosystem,

            @JsonPropertyDescription(RANGE) @Nullable RangeStrategy range,
            @JsonPropertyDescription(KEEP_GOING) @Nullable Boolean keepGoing,

            @JsonPropertyDescription("Report failure if an update this large is available.")
            @Flag(help = "Exit with 3 if an update this large is available.")
            @Nullable
            Bump failOn) {
        Outdated run(OperationCall call) {
            return call.core().outdated(options());
        }

        Reports runAcross(OperationCall call) {
            return call.fleet().outdated(options());
        }

        private UpdateOptions options() {
            UpdateOptions options = UpdateOptions.planOnly();
            return (failOn == null ? options : options.failOn(failOn))
                    .request(new UpdateRequest(
                            names, to, duration(minAge), ecosystem, exclude, range, false, false, keepGoing, false));
        }
    }

    record Update(
            @JsonPropertyDescription(NAMES) @Operand("NAME") @OmitEmpty
            List<String> names,

            @JsonPropertyDescription(EXCLUDE) @Flag("NAME") @OmitEmpty
            List<String> exclude,

            @JsonPropertyDescription(TO) @Nullable Target to,
            @JsonPropertyDescription(MIN_AGE) @Nullable TimeSpan minAge,

            @JsonPropertyDescription(ECOSYSTEM) @Flag("ID") @Nullable
            String ecosystem,

            @JsonPropertyDescription(RANGE) @Nullable RangeStrategy range,
            @JsonPropertyDescription(KEEP_GOING) @Nullable Boolean keepGoing,

            @JsonPropertyDescription("Refresh lockfiles within the ranges; edit no manifest.") @Nullable
            Boolean lockfileOnly,

            @JsonPropertyDescription("Let NAME@VERSION be an older version.") @Nullable
            Boolean downgrade,

            @JsonPropertyDescription("Install too, in the same plan.") @Nullable
            Boolean install,

            @JsonPropertyDescription(TTL) @Nullable TimeSpan ttl,
            @JsonPropertyDescription(BIND) @Nullable Bind bind) {
        Plan plan(Core core) {
            return core.update(options());
        }

        Plan planAcross(OperationCall call) {
            return call.fleet().update(options());
        }

        private UpdateOptions options() {
            return UpdateOptions.planOnly()
                    .terms(terms(ttl, bind))
                    .request(new UpdateRequest(
                            names,
                            to,
                            duration(minAge),
                            ecosystem,
                            exclude,
                            range,
                            isOn(lockfileOnly),
                            isOn(downgrade),
                            keepGoing,
                            isOn(install)));
        }
    }

    private static @Nullable Duration duration(@Nullable TimeSpan span) {
        return span == null ? null : span.duration();
    }
}
