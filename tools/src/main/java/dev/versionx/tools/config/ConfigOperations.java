package dev.versionx.tools.config;

import static dev.versionx.tools.command.CommandDefinition.command;
import static dev.versionx.tools.command.CommandParameter.text;
import static dev.versionx.tools.operation.Operation.Trait.CHANGES;
import static dev.versionx.tools.operation.Operation.Trait.PAGED;
import static dev.versionx.tools.operation.Operation.Trait.PLANS;
import static dev.versionx.tools.operation.RequestValues.BIND;
import static dev.versionx.tools.operation.RequestValues.TTL;
import static dev.versionx.tools.operation.RequestValues.exactlyOne;
import static dev.versionx.tools.operation.RequestValues.isOn;
import static dev.versionx.tools.operation.RequestValues.planOnly;
import static dev.versionx.tools.view.StyledText.Style.DIM;
import static dev.versionx.tools.view.StyledText.Style.HEADING;
import static dev.versionx.tools.view.StyledText.Style.PLAIN;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.versionx.Core;
import dev.versionx.config.Config;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.fleet.Selection;
import dev.versionx.json.Json;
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
import dev.versionx.tools.view.TomlValueText;
import dev.versionx.workspace.Trust;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The operations on versionx.toml, and on the user's trust in it. */
public final class ConfigOperations {
    public static final List<Operation<?, ?>> ALL = List.of(
            Operation.of("init_plan", PlanningHandlers.inWorkspace(Init.class, Init::plan), PLANS, PAGED)
                    .asTool(
                            "Plan a versionx.toml",
                            "Plans a first versionx.toml from what the workspace holds. No other tool needs one. Changes nothing until apply.")
                    .asCommand("init", "Create versionx.toml."),
            Operation.of(
                            "config",
                            new Signature<>(
                                    NoArguments.class,
                                    Settings.class,
                                    (request, call) -> Settings.of(call.core()),
                                    Settings::render))
                    .asCommand("config", "Show the settings that hold here, or change one."),
            Operation.of("config_plan", PlanningHandlers.inWorkspace(Configure.class, Configure::plan), PLANS, PAGED)
                    .orAcross(PlanningHandlers.acrossMembers(Configure.class, Configure::planAcross))
                    .asTool(
                            "Plan a setting",
                            "Plans to set or remove one key of versionx.toml, keeping its comments. Changes nothing until apply.")
                    .asCommand(
                            command("config set", "Set a key of versionx.toml.").without("unset"))
                    .asCommand(command("config unset", "Remove a key from versionx.toml.")
                            .only("key")
                            .implying("unset", true)),
            Operation.of("trust", new Signature<>(Grant.class, Trust.Result.class, Grant::run, Grant::render), CHANGES)
                    .asCommand("trust", "Allow this workspace's sensitive settings, as they are now."));

    private ConfigOperations() {}

    record Init(
            @JsonPropertyDescription(TTL) @Nullable TimeSpan ttl,
            @JsonPropertyDescription(BIND) @Nullable Bind bind) {
        Plan plan(Core core) {
            return core.init(planOnly(ttl, bind));
        }
    }

    record Settings(String workspace, Config config) {
        static Settings of(Core core) {
            return new Settings(core.root().toString(), core.config());
        }

        StyledText render() {
            StyledText report =
                    new StyledText().add(DIM, "# The settings for " + workspace + ". Any other has its default.");
            Json.tree(config).forEachEntry((table, keys) -> {
                report.gap().add(HEADING, "[" + table + "]");
                keys.forEachEntry((key, value) -> report.add(PLAIN, key + " = " + TomlValueText.of(value)));
            });
            return report;
        }
    }

    record Configure(
            @JsonPropertyDescription(
                    "A dotted key: update.min_age, update.ignore, update.limits.NAME, update.groups.NAME, workspace.exclude.")
            @Operand("KEY")
            String key,

            @JsonPropertyDescription("TOML, such as [\"a\", \"b\"], or a bare string, such as 3d.")
            @Operand(value = "VALUE", required = true)
            @Nullable
            TomlValueText value,

            @JsonPropertyDescription("Remove the key.") @Nullable
            Boolean unset,

            @JsonPropertyDescription(TTL) @Nullable TimeSpan ttl,
            @JsonPropertyDescription(BIND) @Nullable Bind bind) {
        Plan plan(Core core) {
            return core.configure(key, text(), planOnly(ttl, bind));
        }

        /** Only a scope that was asked for reaches the members, or a workspace of members could not be configured itself. */
        Plan planAcross(OperationCall call) {
            return call.selection().equals(Selection.WORKSPACE)
                    ? plan(call.core())
                    : call.fleet().configure(key, text(), planOnly(ttl, bind));
        }

        private @Nullable String text() {
            exactlyOne("value", value != null, "unset", isOn(unset));
            return value == null ? null : value.text();
        }
    }

    record Grant(
            @Operand(value = "FILE", help = "Work on the workspace that holds this file.") @Nullable
            String file,

            @Flag(names = "--revoke|--untrust", help = "Revoke the trust.") @Nullable
            Boolean revoke) {
        Trust.Result run(OperationCall call) {
            Path path = call.context().directories().resolve(file == null ? "." : file);
            if (!Files.exists(path)) {
                throw new VersionxException(ErrorCode.NOT_FOUND, "There is no file " + path, "Check the path.");
            }
            Path directory =
                    Files.isDirectory(path) ? path : path.resolveSibling(".").normalize();
            Core core = Core.open(call.context().withCwd(directory));
            return isOn(revoke) ? core.revokeTrust() : core.trust();
        }

        static StyledText render(Trust.Result result) {
            StyledText report = new StyledText()
                    .add(HEADING, result.workspace() + (result.trusted() ? " is trusted" : " is not trusted"));
            result.settings().forEach(setting -> report.add(PLAIN, "  " + setting));
            return report;
        }
    }
}
