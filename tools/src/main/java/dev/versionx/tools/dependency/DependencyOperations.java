package dev.versionx.tools.dependency;

import static dev.versionx.tools.command.CommandDefinition.command;
import static dev.versionx.tools.operation.Operation.Trait.NETWORK;
import static dev.versionx.tools.operation.Operation.Trait.PAGED;
import static dev.versionx.tools.operation.Operation.Trait.PLANS;
import static dev.versionx.tools.operation.RequestValues.BIND;
import static dev.versionx.tools.operation.RequestValues.TTL;
import static dev.versionx.tools.operation.RequestValues.isOff;
import static dev.versionx.tools.operation.RequestValues.isOn;
import static dev.versionx.tools.operation.RequestValues.planOnly;
import static dev.versionx.tools.operation.RequestValues.terms;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.versionx.Core;
import dev.versionx.SyncOptions;
import dev.versionx.json.OmitEmpty;
import dev.versionx.plan.Bind;
import dev.versionx.plan.Plan;
import dev.versionx.sync.SyncRequest;
import dev.versionx.text.TimeSpan;
import dev.versionx.tools.command.Flag;
import dev.versionx.tools.command.Operand;
import dev.versionx.tools.operation.MemberResults;
import dev.versionx.tools.operation.Operation;
import dev.versionx.tools.operation.Operation.Signature;
import dev.versionx.tools.operation.OperationCall;
import dev.versionx.tools.plan.PlanningHandlers;
import dev.versionx.update.AddRemoveRequest;
import dev.versionx.workspace.Why;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The operations that explain, install, add and remove dependencies. */
public final class DependencyOperations {
    private static final Signature<Explain, Why> WHY = new Signature<>(
            Explain.class, Why.class, (request, call) -> call.core().why(request.name()), new WhyView());

    public static final List<Operation<?, ?>> ALL = List.of(
            Operation.of("why", WHY, PAGED, NETWORK)
                    .orAcross(MemberResults.of(
                            WHY, (request, call) -> call.fleet().why(request.name())))
                    .asTool(
                            "Explain a dependency",
                            "Lists the paths from each member to each locked version of a package, with their ranges.")
                    .asCommand("why", "Show the paths by which a package is depended on."),
            Operation.of("sync_plan", PlanningHandlers.inWorkspace(Sync.class, Sync::plan), PLANS, PAGED, NETWORK)
                    .orAcross(PlanningHandlers.acrossMembers(Sync.class, Sync::planAcross))
                    .asTool(
                            "Plan a sync",
                            "Plans to bring lockfiles in line with manifests, write versionx.lock and install dependencies. Changes nothing until apply.")
                    .asCommand("sync", "Bring lockfiles in line with manifests, and install."),
            Operation.of("dependency_plan", PlanningHandlers.inWorkspace(Edit.class, Edit::plan), PLANS, PAGED, NETWORK)
                    .asTool(
                            "Plan to add or remove dependencies",
                            "Plans to add or remove dependencies of one package, with the lockfile change. Changes nothing until apply.")
                    .asCommand(command("add", "Add dependencies to a manifest and its lockfile.")
                            .without("remove"))
                    .asCommand(command("remove", "Remove dependencies from a manifest and its lockfile.")
                            .without("add", "dev")));

    private DependencyOperations() {}

    record Explain(
            @JsonPropertyDescription("A package: ms, ms@2, @types/*.") @Operand("NAME")
            String name) {}

    record Sync(
            @JsonPropertyDescription("Fail if a lockfile would change.") @Nullable
            Boolean frozen,

            @JsonPropertyDescription("false: write lockfiles only.") @Flag(negated = true) @Nullable
            Boolean install,

            @JsonPropertyDescription(
                    "false: run no install scripts. They are off anyway until a person trusts the workspace.")
            @Flag(negated = true)
            @Nullable
            Boolean scripts,

            @JsonPropertyDescription("Install even what seems to be in place.") @Nullable
            Boolean reinstall,

            @JsonPropertyDescription(TTL) @Nullable TimeSpan ttl,
            @JsonPropertyDescription(BIND) @Nullable Bind bind) {
        Plan plan(Core core) {
            return core.sync(options());
        }

        Plan planAcross(OperationCall call) {
            return call.fleet().sync(options());
        }

        private SyncOptions options() {
            return SyncOptions.planOnly()
                    .terms(terms(ttl, bind))
                    .request(new SyncRequest(isOn(frozen), !isOff(install), !isOff(scripts), isOn(reinstall)));
        }
    }

    record Edit(
            @JsonPropertyDescription("NAME or NAME@VERSION.")
            @Operand(value = "NAME[@VERSION]", help = "By default, the newest version that suits the project.")
            @OmitEmpty
            List<String> add,

            @JsonPropertyDescription("A direct dependency.") @Operand("NAME") @OmitEmpty
            List<String> remove,

            @JsonPropertyDescription("Add for development only.") @Nullable
            Boolean dev,

            @JsonPropertyDescription("The package's directory or manifest.")
            @Flag(value = "DIR", help = "The package's directory or manifest. Default: the one that you are in.")
            @Nullable
            String member,

            @JsonPropertyDescription("Which manifest, where a directory has several.") @Flag("ID") @Nullable
            String ecosystem,

            @JsonPropertyDescription(TTL) @Nullable TimeSpan ttl,
            @JsonPropertyDescription(BIND) @Nullable Bind bind) {
        Plan plan(Core core) {
            return core.dependencies(
                    new AddRemoveRequest(add, remove, isOn(dev), member, ecosystem), planOnly(ttl, bind));
        }
    }
}
