package dev.versionx.cli;

import static dev.versionx.cli.CommandParameter.flag;
import static dev.versionx.cli.CommandParameter.operand;

import dev.versionx.cli.CommandParameter.Form;
import dev.versionx.cli.Verb.Action;
import java.util.List;
import java.util.Map;

/** rtx's commands for runtimes. A key that starts with an underscore is for {@link RuntimeCommands}, and no tool's argument. */
final class RuntimeVerbs {
    /** Other words for a command, as rtx has them. */
    static final Map<String, List<String>> OTHER_NAMES = Map.ofEntries(
            Map.entry("install", List.of("i")),
            Map.entry("use", List.of("u")),
            Map.entry("ls", List.of("list")),
            Map.entry("ls-remote", List.of("list-all")),
            Map.entry("exec", List.of("x")),
            Map.entry("alias", List.of("aliases")),
            Map.entry("alias ls", List.of("list")),
            Map.entry("plugins", List.of("plugin", "p")),
            Map.entry("plugins install", List.of("add", "i")),
            Map.entry("plugins ls", List.of("list")),
            Map.entry("plugins ls-remote", List.of("list-all")),
            Map.entry("plugins uninstall", List.of("remove", "rm")));

    private RuntimeVerbs() {}

    /** A method, since {@link Verbs} and this class would otherwise initialise each other. */
    static List<Verb> all() {
        CommandParameter tools = operand(Form.OPERANDS, "TOOL[@VERSION]", "tools", "As in node@22.");
        CommandParameter tool = operand(Form.OPERAND, "TOOL[@VERSION]", "tool", "As in node@22.");
        CommandParameter anyTool = operand(Form.OPTIONAL_OPERAND, "TOOL", "tool", "Only this tool.");
        CommandParameter plugin = new CommandParameter(Form.TEXT, "-p|--plugin", "TOOL", "tool", "Only this tool.");
        CommandParameter prefix = operand(Form.OPTIONAL_OPERAND, "PREFIX", "_version", "The same as @PREFIX.");
        CommandParameter pin = flag("--pin", "Write the exact version.");
        CommandParameter fuzzy = new CommandParameter(
                Form.OFF, "--fuzzy", "", "pin", "Write the version as it is given. This is the default.");
        CommandParameter remove = new CommandParameter(Form.TEXTS, "--remove", "TOOL", "remove", "Unpin this tool.");
        CommandParameter aliased = operand(Form.OPERAND, "TOOL", "_tool", "As in node.");
        CommandParameter alias = operand(Form.OPERAND, "ALIAS", "alias", "The name for a version.");
        return List.of(
                Verbs.changing(
                        "install",
                        Action.CHANGE,
                        "install_plan",
                        "Install runtimes. With no tool, all that are pinned.",
                        List.of(tools, flag("-f|--force", "Install again what is installed."))),
                Verbs.changing(
                                "upgrade",
                                Action.CHANGE,
                                "install_plan",
                                "Install the newest versions that the pins allow.",
                                List.of(tools))
                        .implying("upgrade", true),
                Verbs.changing(
                        "uninstall",
                        Action.CHANGE,
                        "uninstall_plan",
                        "Delete installed runtimes.",
                        List.of(tools, flag("-a|--all", "Every version that matches."))),
                Verbs.changing(
                                "prune",
                                Action.CHANGE,
                                "uninstall_plan",
                                "Delete the runtimes that no version file asks for.",
                                List.of(
                                        tools,
                                        new CommandParameter(
                                                Form.ON,
                                                "--dry-run",
                                                "",
                                                "_dry_run",
                                                "Only show what would be deleted.")))
                        .implying("prune", true),
                Verbs.changing(
                        "use",
                        Action.CHANGE,
                        "use_plan",
                        "Pin runtimes, and install them.",
                        List.of(
                                tools,
                                pin,
                                fuzzy,
                                remove,
                                flag("-g|--global", "In the user's config.toml."),
                                flag("--everywhere", "Also in other version files, engines, Dockerfiles and CI files."),
                                CommandParameter.text("-p|--path", "PATH", "In this version file or directory."))),
                Verbs.changing(
                        "local",
                        Action.RUNTIME,
                        "use_plan",
                        "As use, in .tool-versions. With no version, show its pins.",
                        List.of(
                                tools,
                                pin,
                                fuzzy,
                                remove,
                                own("-p|--parent", "In the nearest .tool-versions upwards."),
                                own("--path", "Only print the file's path."))),
                Verbs.changing(
                        "global",
                        Action.RUNTIME,
                        "use_plan",
                        "As local, in ~/.tool-versions.",
                        List.of(tools, pin, fuzzy, remove, own("--path", "Only print the file's path."))),
                Verbs.verb(
                        "ls",
                        Action.RUNTIME,
                        "runtimes",
                        "List the installed and pinned runtimes.",
                        anyTool,
                        plugin,
                        own("-c|--current", "Only the pinned."),
                        own("-i|--installed", "Only the installed."),
                        own("-m|--missing", "Only the missing."),
                        own("--parseable", "Print each as TOOL VERSION.")),
                Verbs.verb(
                                "ls-remote",
                                Action.RUNTIME,
                                "runtimes",
                                "List the versions that a vendor has.",
                                tool,
                                prefix)
                        .implying("remote", true),
                Verbs.verb("latest", Action.RUNTIME, "runtimes", "Print the newest stable version.", tool, prefix)
                        .implying("remote", true),
                Verbs.verb("current", Action.RUNTIME, "runtimes", "Print the active versions.", anyTool),
                Verbs.verb("where", Action.RUNTIME, "runtimes", "Print the directory of an install.", tool, prefix),
                Verbs.verb(
                        "which",
                        Action.RUNTIME,
                        null,
                        "Print the path of an active program.",
                        operand(Form.OPERAND, "PROGRAM", "_program", "As in npm."),
                        own("--plugin", "Print its tool instead."),
                        own("--version", "Print its version instead."),
                        new CommandParameter(
                                Form.TEXTS, "-t|--tool", "TOOL@VERSION", "tools", "With this version active.")),
                Verbs.verb(
                        "exec",
                        Action.EXEC,
                        null,
                        "Run a command, after --, with the runtimes active.",
                        tools,
                        CommandParameter.text("-c|--command", "TEXT", "A command for the shell."),
                        CommandParameter.text("-C|--cd", "DIR", "Run it in this directory.")),
                Verbs.verb("alias", Action.RUNTIME, "runtimes", "List the names for versions, or change one.", plugin)
                        .implying("aliases", true),
                Verbs.verb("alias ls", Action.RUNTIME, "runtimes", "List the names for versions.", anyTool, plugin)
                        .implying("aliases", true),
                Verbs.verb(
                                "alias get",
                                Action.RUNTIME,
                                "runtimes",
                                "Print what a name stands for.",
                                tool,
                                operand(Form.OPERAND, "ALIAS", "_alias", "The name for a version."))
                        .implying("aliases", true),
                Verbs.changing(
                        "alias set",
                        Action.RUNTIME,
                        "use_plan",
                        "Name a version, in the user's config.toml.",
                        List.of(aliased, alias, operand(Form.OPERAND, "VERSION", "_version", "What it stands for."))),
                Verbs.changing("alias unset", Action.RUNTIME, "use_plan", "Remove a name.", List.of(aliased, alias)));
    }

    static CommandParameter own(String flag, String help) {
        return new CommandParameter(Form.ON, flag, "", "_" + flag(flag, help).key(), help);
    }
}
