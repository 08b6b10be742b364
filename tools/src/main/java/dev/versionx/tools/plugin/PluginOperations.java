package dev.versionx.tools.plugin;

import static dev.versionx.tools.command.CommandDefinition.command;
import static dev.versionx.tools.command.CommandParameter.local;
import static dev.versionx.tools.operation.Operation.Trait.CHANGES;
import static dev.versionx.tools.operation.Operation.Trait.NETWORK;
import static dev.versionx.tools.operation.Operation.Trait.PAGED;
import static dev.versionx.tools.operation.Operation.Trait.PLANS;
import static dev.versionx.tools.operation.RequestValues.BIND;
import static dev.versionx.tools.operation.RequestValues.TTL;
import static dev.versionx.tools.operation.RequestValues.isOn;
import static dev.versionx.tools.operation.RequestValues.planOnly;
import static dev.versionx.tools.view.StyledText.Style.PLAIN;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.versionx.PlanOptions;
import dev.versionx.Plugins;
import dev.versionx.host.Command;
import dev.versionx.json.OmitEmpty;
import dev.versionx.plan.Bind;
import dev.versionx.plan.Plan;
import dev.versionx.text.TimeSpan;
import dev.versionx.text.Wording;
import dev.versionx.tools.command.CommandDefinition;
import dev.versionx.tools.command.Flag;
import dev.versionx.tools.command.Operand;
import dev.versionx.tools.operation.Operation;
import dev.versionx.tools.operation.Operation.Signature;
import dev.versionx.tools.operation.OperationCall;
import dev.versionx.tools.plan.PlanningHandlers;
import dev.versionx.tools.view.StyledText;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The operations on plugins. Those that run a plugin's code outside a plan are no tools. */
public final class PluginOperations {
    public static final List<Operation<?, ?>> ALL = List.of(
            Operation.of("plugin_plan", PlanningHandlers.anywhere(Change.class, Change::plan), PLANS, PAGED, NETWORK)
                    .asTool(
                            "Plan a plugin change",
                            "Plans to add, update or remove asdf or declarative plugins. A person must approve it.")
                    .asCommand(change("install", "Add plugins. With no name, all that this directory wants.")
                            .rewording("plugins", "NAME[@REF] [URL[#REF]]", "A short name, an address, or both.")
                            .with(local("-a|--all", "The same as no name."))
                            .alias("add", "i"))
                    .asCommand(change("link", "Use a directory as a plugin, while you work on it.")
                            .rewording("plugins", "[NAME] PATH", "The name defaults to the directory's."))
                    .asCommand(change("update", "Move plugins to their newest commits. With no name, all.")
                            .rewording(
                                    "plugins", "NAME[@REF]", "A ref is a tag, a major version, a branch or a commit.")
                            .rewording("force", "", "Drop edits to its files.")
                            .with(local("-a|--all", "The same as giving no name.")))
                    .asCommand(change("uninstall", "Remove plugins. Their installed versions stay.")
                            .rewording("plugins", "NAME", "As in ruby.")
                            .rewording("force", "", "Run none of its scripts, and drop edits to its files.")
                            .alias("remove", "rm")),
            Operation.of(
                            "plugin_test",
                            new Signature<>(Test.class, Plugins.Trial.class, Test::run, Test::render),
                            CHANGES)
                    .asCommand("plugins test", "Install a tool in a scratch directory, and check it."),
            Operation.of(
                            "plugin_new",
                            new Signature<>(Create.class, Created.class, Create::run, Created::render),
                            CHANGES)
                    .asCommand("plugins new", "Write a plugin to start from, in ./versionx-NAME."),
            Operation.of("plugin_help", new Signature<>(AskHelp.class, Help.class, AskHelp::run, Help::render), CHANGES)
                    .asCommand("plugins help", "Print what a plugin says of itself."),
            Operation.of("plugin_run", Signature.unrendered(Run.class, Command.Result.class, Run::run), CHANGES));

    private PluginOperations() {}

    private static CommandDefinition change(String action, String help) {
        return command("plugins " + action, help).implying("action", action);
    }

    record Change(
            @JsonPropertyDescription("With no plugins, install and update mean all.")
            Action action,

            @JsonPropertyDescription("NAME or NAME@REF, then any git URL (link: path).") @Operand("NAME") @OmitEmpty
            List<String> plugins,

            @JsonPropertyDescription("Replace or remove regardless.")
            @Flag(names = "-f|--force", help = "Replace one that is there.")
            @Nullable
            Boolean force,

            @JsonPropertyDescription(TTL) @Nullable TimeSpan ttl,
            @JsonPropertyDescription(BIND) @Nullable Bind bind) {
        enum Action {
            INSTALL,
            UPDATE,
            LINK,
            UNINSTALL
        }

        Plan plan(OperationCall call) {
            Plugins installed = Plugins.open(call.context());
            PlanOptions options = planOnly(ttl, bind);
            return switch (action) {
                case INSTALL -> installed.install(plugins, isOn(force), options);
                case UPDATE -> installed.update(plugins, isOn(force), options);
                case LINK -> installed.link(plugins, isOn(force), options);
                case UNINSTALL -> installed.uninstall(plugins, isOn(force), options);
            };
        }
    }

    record Test(
            @Operand(value = "NAME[@VERSION]", help = "The version defaults to the latest.")
            String name) {
        Plugins.Trial run(OperationCall call) {
            return Plugins.open(call.context()).test(name);
        }

        static StyledText render(Plugins.Trial trial) {
            String text = trial.tool() + " works: it lists " + Wording.count(trial.versions(), "version") + ", and "
                    + trial.version() + " installs with " + String.join(", ", trial.programs()) + " ("
                    + trial.download() + ").";
            return new StyledText().add(PLAIN, text);
        }
    }

    record Create(
            @Operand(value = "NAME", help = "As in ruby.") String name,

            @Flag(help = "An asdf plugin, not a declarative one.") @Nullable
            Boolean script) {
        Created run(OperationCall call) {
            return new Created(
                    name,
                    Plugins.open(call.context()).scaffold(name, isOn(script)).toString());
        }
    }

    record Created(String name, String path) {
        StyledText render() {
            return new StyledText()
                    .add(PLAIN, "Created " + path + ". Edit it, and then run:")
                    .add(PLAIN, "  versionx plugins link " + Path.of(path).getFileName())
                    .add(PLAIN, "  versionx plugins test " + name);
        }
    }

    record AskHelp(
            @Operand(value = "NAME", help = "As in ruby.") String name) {
        Help run(OperationCall call) {
            return new Help(name, Plugins.open(call.context()).help(name).strip());
        }
    }

    record Help(String name, String help) {
        StyledText render() {
            return new StyledText().add(PLAIN, help.isEmpty() ? name + " has no help of its own." : help);
        }
    }

    public record Run(
            @Operand(value = "NAME", help = "As in ruby.") String name,

            @Operand(value = "WORD", help = "The command and its arguments. Put flags after --.") @OmitEmpty
            List<String> words) {
        Command.Result run(OperationCall call) {
            return Plugins.open(call.context()).run(name, words);
        }
    }
}
