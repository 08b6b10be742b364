package dev.versionx.cli;

import static dev.versionx.cli.CommandParameter.flag;
import static dev.versionx.cli.CommandParameter.operand;

import dev.versionx.cli.CommandParameter.Form;
import dev.versionx.cli.Verb.Action;
import java.util.List;
import java.util.stream.Stream;

/** The commands under {@code plugins}, with rtx's flags. A key that starts with an underscore is no tool's argument. */
final class PluginVerbs {
    private PluginVerbs() {}

    static List<Verb> all() {
        CommandParameter name = operand(Form.OPERAND, "NAME", "_name", "As in ruby.");
        CommandParameter urls = own("-u|--urls", "Show where each comes from.");
        CommandParameter[] listing = {
            own("-c|--core", "Only the built-ins."), own("-a|--all", "The built-ins too."), urls
        };
        return List.of(
                list("plugins", "List, add and remove plugins.", listing),
                list("plugins ls", "List the plugins, with their trust levels.", listing),
                list(
                                "plugins ls-remote",
                                "List the short names. The installed ones have a star.",
                                urls,
                                own("--only-names", "Without the stars."))
                        .implying("remote", true),
                change(
                        "install",
                        "Add plugins. With no name, all that this directory wants.",
                        "NAME[@REF] [URL[#REF]]",
                        "A short name, an address, or both.",
                        "Replace one that is there.",
                        own("-a|--all", "The same as no name.")),
                change(
                        "link",
                        "Use a directory as a plugin, while you work on it.",
                        "[NAME] PATH",
                        "The name defaults to the directory's.",
                        "Replace one that is there."),
                change(
                        "update",
                        "Move plugins to their newest commits. With no name, all.",
                        "NAME[@REF]",
                        "A ref is a tag, a major version, a branch or a commit.",
                        "Drop edits to its files.",
                        own("-a|--all", "The same as giving no name.")),
                change(
                        "uninstall",
                        "Remove plugins. Their installed versions stay.",
                        "NAME",
                        "As in ruby.",
                        "Run none of its scripts, and drop edits to its files."),
                Verbs.verb(
                        "plugins test",
                        Action.PLUGIN,
                        null,
                        "Install a tool in a scratch directory, and check it.",
                        operand(Form.OPERAND, "NAME[@VERSION]", "_name", "The version defaults to the latest.")),
                Verbs.verb(
                        "plugins new",
                        Action.PLUGIN,
                        null,
                        "Write a plugin to start from, in ./versionx-NAME.",
                        name,
                        own("--script", "An asdf plugin, not a declarative one.")),
                Verbs.verb("plugins help", Action.PLUGIN, null, "Print what a plugin says of itself.", name),
                Verbs.verb(
                        "plugins run",
                        Action.PLUGIN,
                        null,
                        "Run an asdf plugin's own command.",
                        name,
                        operand(
                                Form.OPERANDS,
                                "WORD",
                                "_words",
                                "The command and its arguments. Put flags after --.")));
    }

    private static Verb list(String name, String help, CommandParameter... parameters) {
        return Verbs.verb(name, Action.PLUGIN, "runtimes", help, parameters).implying("plugins", true);
    }

    private static Verb change(
            String action, String help, String label, String words, String force, CommandParameter... more) {
        return Verbs.changing(
                        "plugins " + action,
                        Action.PLUGIN,
                        "plugin_plan",
                        help,
                        Stream.concat(
                                        Stream.of(
                                                operand(Form.OPERANDS, label, "plugins", words),
                                                flag("-f|--force", force)),
                                        Stream.of(more))
                                .toList())
                .implying("action", action);
    }

    private static CommandParameter own(String flag, String help) {
        return RuntimeVerbs.own(flag, help);
    }
}
