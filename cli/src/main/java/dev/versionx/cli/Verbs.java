package dev.versionx.cli;

import static dev.versionx.cli.CommandParameter.flag;
import static dev.versionx.cli.CommandParameter.number;
import static dev.versionx.cli.CommandParameter.operand;
import static dev.versionx.cli.CommandParameter.text;
import static dev.versionx.cli.CommandParameter.texts;

import dev.versionx.cli.CommandParameter.Form;
import dev.versionx.cli.Verb.Action;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Every command, in the order of the help. A group stands before the commands under it. */
final class Verbs {
    /** The key of {@code --plan}, which the command line answers itself. */
    static final String PLAN_ONLY = "plan_only";
    /** The key of an operand that becomes {@code plan} or {@code plan_id}. */
    static final String SOURCE = "source";

    /** The key of {@code --format}, which the command line answers itself too. */
    static final String FORMAT = "format";

    private static final List<CommandParameter> PLANNING = List.of(
            new CommandParameter(
                    Form.ON, "--plan", "", PLAN_ONLY, "Only print the plan: a diff on a terminal, else JSON."),
            text("--ttl", "TIME", "How long the plan can be applied. Default: 5m."),
            text("--bind", "commit|tree", "With tree, the plan outlives a merge that keeps HEAD's files."));
    private static final List<CommandParameter> CHOOSING = List.of(
            operand(
                    Form.OPERANDS,
                    "NAME",
                    "names",
                    "Only these packages or groups. * matches any text. NAME@VERSION goes to that version."),
            texts("--exclude", "NAME", "Leave out this package or group. May be repeated."),
            text("--to", "LEVEL", "patch, compatible (the default), next-major or latest."),
            text("--min-age", "TIME", "Skip younger releases. Default: 24h; 0 is off."),
            text("--ecosystem", "ID", "Only this ecosystem, such as npm."),
            text("--range", "bump|keep|widen|pin", "How to rewrite requirements. Default: bump."),
            flag("--keep-going", "Hold back the packages whose look-up fails, and go on."));
    private static final List<CommandParameter> UPDATING = List.of(
            flag("--lockfile-only", "Refresh lockfiles within the ranges, and edit no manifest."),
            flag("--downgrade", "Let NAME@VERSION go to an older version."),
            flag("--install", "Also install, in the same plan."),
            InteractiveCommands.INTERACTIVE);
    private static final CommandParameter FAIL_ON =
            text("--fail-on", "patch|minor|major", "Exit with 3 if an update this large is available.");
    private static final CommandParameter KEY =
            operand(Form.OPERAND, "KEY", "key", "A dotted key, such as update.min_age.");
    static final CommandParameter PLAN = operand(
            Form.OPERAND, "FILE|-|ID", SOURCE, "A plan's file, standard input, or the start of a stored plan's id.");
    private static final CommandParameter LIMIT = number("--limit", "Show at most this many. Default: 20.");

    private static final List<Verb> WORKSPACE = List.of(
            verb("status", Action.SHOW, "status", "Show the workspace's projects and packages."),
            new Verb(
                    "outdated",
                    Action.SHOW,
                    "outdated",
                    "List the dependencies that have newer versions.",
                    Stream.concat(CHOOSING.stream(), Stream.of(FAIL_ON)).toList()),
            verb(
                    "why",
                    Action.SHOW,
                    "why",
                    "Show the paths by which a package is depended on.",
                    operand(
                            Form.OPERAND,
                            "NAME",
                            "name",
                            "A package. * matches any text. NAME@VERSION picks a version.")),
            changing(
                            "update",
                            Action.CHANGE,
                            "update_plan",
                            "Move dependencies, in manifests and lockfiles.",
                            Stream.concat(CHOOSING.stream(), UPDATING.stream()).toList())
                    .inForeground(InteractiveCommands::isAskedFor),
            changing(
                    "sync",
                    Action.CHANGE,
                    "sync_plan",
                    "Bring lockfiles in line with manifests, and install.",
                    List.of(
                            flag("--frozen", "Change no tracked file, and fail on drift."),
                            flag("--no-install", "Only write lockfiles."),
                            flag("--no-scripts", "Run no install scripts."),
                            flag("--reinstall", "Install even where nothing has changed."))),
            changing("init", Action.CHANGE, "init_plan", "Create versionx.toml.", List.of()),
            verb("config", Action.SHOW, "config", "Show the settings that hold here, or change one."),
            changing(
                    "config set",
                    Action.CHANGE,
                    "config_plan",
                    "Set a key of versionx.toml.",
                    List.of(KEY, operand(Form.OPERAND, "VALUE", "value", "A TOML value, or a bare string."))),
            changing("config unset", Action.CHANGE, "config_plan", "Remove a key from versionx.toml.", List.of(KEY))
                    .implying("unset", true),
            verb("apply", Action.USE_PLAN, "apply", "Do exactly what a plan shows, or nothing.", PLAN),
            changing(
                    "undo",
                    Action.CHANGE,
                    "undo_plan",
                    "Take back an applied plan.",
                    List.of(operand(
                            Form.OPTIONAL_OPERAND, "ID", "plan_id", "Default: the last that is still in effect."))),
            verb(
                    "history",
                    Action.SHOW,
                    "history",
                    "List the applies in this workspace.",
                    flag("--audit", "Also list the audit log: plans, refusals, approvals and trust."),
                    text("--event", "EVENT", "Only audit events of this kind, such as refused."),
                    text("--plan-id", "ID", "Only audit events of this plan."),
                    text("--transport", "NAME", "Only audit events over cli, sdk, mcp_stdio, mcp_http or rpc."),
                    text("--client", "NAME", "Only audit events from this client."),
                    text("--since", "TIME", "Only audit events this recent."),
                    text(
                            "--format",
                            "jsonl",
                            "Print the audit log as JSON Lines, oldest first, and by default all of it."),
                    LIMIT),
            verb("plan", Action.GROUP, null, "Show, list, renew, import, approve and sign plans."),
            verb(
                            "plan show",
                            Action.SHOW,
                            "plan_show",
                            "Show a plan as a diff.",
                            PLAN,
                            flag("--patch", "Also show the lockfiles' changed lines."),
                            text("--format", "markdown", "Print a pull request's comment, which apply can read."),
                            WebReview.FLAG)
                    .inForeground(InteractiveCommands::isAskedFor),
            verb(
                            "plan renew",
                            Action.CHANGE,
                            "plan_renew",
                            "Print a plan again, with a new expiry and a new id.",
                            PLAN,
                            text("--ttl", "TIME", "How long the new plan can be applied. Default: as long as the old."))
                    .implying(PLAN_ONLY, true),
            verb("plan list", Action.SHOW, "plan_list", "List the stored plans.", LIMIT),
            verb(
                    "plan import",
                    Action.USE_PLAN,
                    "plan_import",
                    "Store a plan from elsewhere, so that agents may apply it.",
                    operand(Form.OPERAND, "FILE|-", SOURCE, "A plan's file, or standard input.")),
            verb(
                    "trust",
                    Action.SHOW,
                    "trust",
                    "Allow this workspace's sensitive settings, as they are now.",
                    operand(Form.OPTIONAL_OPERAND, "FILE", "file", "Work on the workspace that holds this file."),
                    flag("--revoke|--untrust", "Take the trust back.")));

    private static final List<Verb> PROGRAM = List.of(
            McpCommand.VERB,
            verb(
                            "self-install",
                            Action.SELF_INSTALL,
                            null,
                            "Install this program as DIR/bin/versionx.",
                            text("--prefix", "DIR", "Default: ~/.local."))
                    .inForeground(),
            verb("version", Action.VERSION, null, "Print the version."),
            verb(
                    "help",
                    Action.HELP,
                    null,
                    "Show the help of a command.",
                    operand(Form.OPERANDS, "COMMAND", "words", "Such as: plan show.")));

    static final List<Verb> ALL = Stream.of(
                    WORKSPACE,
                    DependencyVerbs.all(),
                    ReleaseVerbs.all(),
                    FleetVerbs.all(),
                    RuntimeVerbs.all(),
                    PluginVerbs.all(),
                    ShellVerbs.all(),
                    PolicyVerbs.all(),
                    DaemonCommand.VERBS,
                    PROGRAM,
                    InteractiveCommands.verbs())
            .flatMap(List::stream)
            .toList();

    private Verbs() {}

    static Verb verb(
            String name, Action action, @Nullable String operation, String help, CommandParameter... parameters) {
        return new Verb(name, action, operation, help, List.of(parameters));
    }

    static Verb changing(String name, Action action, String operation, String help, List<CommandParameter> own) {
        return new Verb(
                name,
                action,
                operation,
                help,
                Stream.concat(own.stream(), PLANNING.stream()).toList());
    }
}
