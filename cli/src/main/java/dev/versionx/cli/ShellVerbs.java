package dev.versionx.cli;

import static dev.versionx.cli.CommandParameter.flag;
import static dev.versionx.cli.CommandParameter.operand;
import static dev.versionx.cli.CommandParameter.text;
import static dev.versionx.cli.Verbs.changing;
import static dev.versionx.cli.Verbs.verb;

import dev.versionx.cli.CommandParameter.Form;
import dev.versionx.cli.Verb.Action;
import java.util.List;
import java.util.Map;

/** rtx's commands for shells, environments, settings and upkeep. */
final class ShellVerbs {
    static final Map<String, List<String>> OTHER_NAMES = Map.of(
            "cache clear",
            List.of("clean"),
            "settings ls",
            List.of("list"),
            "version",
            List.of("v"),
            "env",
            List.of("e"),
            "doctor",
            List.of("dr"));

    private ShellVerbs() {}

    static List<Verb> all() {
        String shells = "bash, zsh, fish, nu or xonsh. Default: from $SHELL.";
        CommandParameter shell = operand(Form.OPTIONAL_OPERAND, "SHELL", "shell", shells);
        CommandParameter shellFlag = text("-s|--shell", "SHELL", shells);
        CommandParameter status = flag("--status", "Name the active versions when they change.");
        CommandParameter tools = operand(Form.OPERANDS, "TOOL[@VERSION]", "tools", "As in node@22.");
        CommandParameter key = operand(Form.OPERAND, "KEY", "key", "As in legacy_version_file.");
        return List.of(
                verb(
                        "activate",
                        Action.SHELL,
                        null,
                        "Print the script that keeps a shell's PATH and variables current.",
                        shell,
                        shellFlag,
                        status),
                verb(
                        "deactivate",
                        Action.SHELL,
                        null,
                        "Take the hook out of this shell, and give its environment back.",
                        shell,
                        shellFlag),
                verb(
                        "hook-env",
                        Action.SHELL,
                        null,
                        "Print what has changed since the last prompt.",
                        shellFlag,
                        status),
                verb(
                        "shell",
                        Action.SHELL,
                        null,
                        "Use other versions in this shell.",
                        tools,
                        flag("-u|--unset", "Go back to the pinned ones.")),
                verb(
                        "env",
                        Action.SHELL,
                        null,
                        "Print the statements that activate this directory once.",
                        tools,
                        shellFlag),
                verb("bin-paths", Action.SHELL, null, "Print the directories of the active runtimes' programs."),
                verb("direnv", Action.GROUP, null, "Work inside direnv."),
                verb(
                        "direnv activate",
                        Action.SHELL,
                        null,
                        "Print use_versionx and use_rtx, for direnv's lib directory."),
                verb("direnv envrc", Action.SHELL, null, "Print what use_versionx evaluates."),
                verb(
                                "shim",
                                Action.EXEC,
                                null,
                                "Run a program, after --, as its shim would.",
                                operand(Form.OPERANDS, "WORD", "tools", "The program and its arguments."),
                                flag("--check", "Only find it, and cache the answer."))
                        .implying("shim", true),
                verb(
                        "reshim",
                        Action.UPKEEP,
                        null,
                        "Make a shim for each program of each install.",
                        operand(Form.OPERANDS, "TOOL", "tools", "Ignored, but asdf's hooks give them.")),
                changing(
                        "env-vars",
                        Action.UPKEEP,
                        "env_plan",
                        "Set variables in [env]. With none, list their names.",
                        List.of(
                                operand(Form.OPERANDS, "NAME=VALUE", "set", "As in NODE_ENV=production."),
                                new CommandParameter(Form.TEXTS, "--remove", "NAME", "remove", "Remove this variable."),
                                text(
                                        "--file",
                                        "FILE",
                                        "Default: this directory's TOML file, or a new versionx.toml."))),
                changing(
                                "adopt",
                                Action.CHANGE,
                                "install_plan",
                                "Use what asdf, rtx, mise or nvm has installed.",
                                List.of(tools))
                        .implying("adopt", true),
                verb("settings", Action.UPKEEP, null, "List the settings, or change one."),
                verb("settings ls", Action.UPKEEP, null, "List the settings that hold here."),
                verb("settings get", Action.UPKEEP, null, "Print a setting.", key),
                changing(
                        "settings set",
                        Action.CHANGE,
                        "settings_plan",
                        "Set a setting, in the user's config.toml.",
                        List.of(key, operand(Form.OPERAND, "VALUE", "value", "Paths have colons between them."))),
                changing(
                        "settings unset",
                        Action.CHANGE,
                        "settings_plan",
                        "Remove a setting from the user's config.toml.",
                        List.of(key)),
                verb("doctor", Action.SHOW, "doctor", "Check the installation and this directory's files."),
                verb("cache", Action.UPKEEP, null, "Print the cache's directory, or clear it."),
                verb("cache clear", Action.UPKEEP, null, "Delete all that is cached."),
                verb(
                                "self-update",
                                Action.UPKEEP,
                                null,
                                "Pull the checkout that this was installed from, build it and install it.",
                                text("--from", "DIR", "Another checkout."))
                        .inForeground(),
                verb(
                                "implode",
                                Action.UPKEEP,
                                null,
                                "Delete this program, its runtimes and its data.",
                                flag("--config", "Also delete the config directory."),
                                flag("-n|--dry-run", "Only list what would be deleted."))
                        .inForeground());
    }
}
