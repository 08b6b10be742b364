package dev.versionx.cli.call;

import dev.versionx.cli.console.ArgumentChecks;
import dev.versionx.cli.console.Console;
import dev.versionx.cli.console.ForegroundProcess;
import dev.versionx.cli.console.GlobalFlags;
import dev.versionx.cli.console.StandardStreams;
import dev.versionx.cli.console.TerminalPrompt;
import dev.versionx.error.ApprovalRequiredException;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.json.Json;
import dev.versionx.tools.Dispatcher;
import dev.versionx.tools.OperationCatalog;
import dev.versionx.tools.command.CommandDefinition;
import dev.versionx.tools.command.CommandDefinition.Action;
import dev.versionx.tools.command.CommandParameter;
import dev.versionx.tools.operation.OperationReply;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Carries one command to the dispatcher, and its results to the console. */
public final class CommandCall implements AutoCloseable {
    /** The steps at which git, ssh, gpg or a publisher may ask for a passphrase. */
    private static final Set<String> ASKING_STEPS = Set.of("commit", "tag", "delete_tag", "push", "publish");

    private final Dispatcher dispatcher = Dispatcher.forUser();
    private final Context context;
    private final CommandDefinition command;
    private final ObjectNode arguments;
    private final GlobalFlags flags;
    private final Console console;
    private final boolean onTerminal;
    private final TerminalPrompt question;
    private final ForegroundProcess foreground;

    public CommandCall(Context context, ParsedCommand line, Console console, StandardStreams streams) {
        this.context = context;
        this.command = line.command();
        this.arguments = line.arguments().deepCopy();
        this.flags = line.flags();
        this.console = console;
        this.onTerminal = streams.outIsTerminal();
        this.foreground = streams.foreground();
        this.question = new TerminalPrompt(context, streams, console);
    }

    /** The exit status. */
    public int perform(PlanOperand plans) {
        JsonNode source = arguments.remove(CommandParameter.SOURCE);
        boolean appliesAtTerminal = "apply".equals(command.operation()) && foreground.hasUnreachableTerminal();
        if (source != null) {
            // Input cannot be read twice, so this cannot wait to see the steps.
            if (appliesAtTerminal && source.asString().equals("-")) {
                foreground.enter();
            }
            arguments.setAll(plans.read(source.asString(), !command.name().equals("plan import")));
        }
        if (appliesAtTerminal) {
            reachTerminalFor(
                    arguments.has("plan")
                            ? arguments.path("plan")
                            : dispatcher
                                    .call("plan_show", arguments, context)
                                    .content()
                                    .path("plan"));
        }
        if (command.action() == Action.CHANGE) {
            change(Objects.requireNonNull(command.operation()), arguments);
            return 0;
        }
        String format = format();
        if ("jsonl".equals(format)) {
            arguments.put("audit", true).putIfAbsent("limit", arguments.numberNode(Integer.MAX_VALUE));
        }
        OperationReply reply = command.action() == Action.APPROVE
                ? approve(arguments)
                : call(Objects.requireNonNull(command.operation()), arguments);
        if (command.action() == Action.PRINT_PLAN) {
            console.printJson(reply.content().path("plan"));
        } else if (format != null) {
            console.print(OutputFormats.render(format, reply, context));
        } else if (flags.json()) {
            console.printJson(reply.content());
        } else if (command.action() != Action.USE_PLAN || !flags.quiet()) {
            console.print(reply.report());
        }
        if (command.action() == Action.CHECK && !allows(reply.content())) {
            return ErrorCode.POLICY_DENIED.exitStatus();
        }
        int status = exitStatus(reply.content());
        return (status == 0 && arguments.has("fail_on") && reachesThreshold(reply.content()))
                ? ErrorCode.POLICY_DENIED.exitStatus()
                : status;
    }

    /** That of the first member that failed, or 0. */
    public static int exitStatus(JsonNode result) {
        return result.path("members")
                .valueStream()
                .filter(member -> member.has("error"))
                .findFirst()
                .map(member -> ErrorCode.valueOf(
                                member.at("/error/code").asString().toUpperCase(Locale.ROOT))
                        .exitStatus())
                .orElse(0);
    }

    /** In the workspace, or in any member. */
    private static boolean reachesThreshold(JsonNode result) {
        return result.findValues("fail_on").stream()
                .anyMatch(threshold -> threshold.path("failed").asBoolean(false));
    }

    /** The label of a command's {@code --format} lists its values. */
    private @Nullable String format() {
        JsonNode given = arguments.remove(CommandParameter.FORMAT);
        return ArgumentChecks.choice(
                "--format",
                given == null ? null : given.asString(),
                command.parameters().stream()
                        .filter(parameter -> parameter.key().equals(CommandParameter.FORMAT))
                        .flatMap(parameter -> Arrays.stream(parameter.label().split("\\|", -1)))
                        .toArray(String[]::new));
    }

    private static boolean allows(JsonNode verdict) {
        return verdict.path("decision").asString("allow").matches("allow|warn");
    }

    private OperationReply approve(ObjectNode which) {
        if (!flags.yes() && !question.canBeAsked()) {
            throw new VersionxException(
                    ErrorCode.APPROVAL_REQUIRED,
                    "There is no terminal on which to ask",
                    "Read the plan with versionx plan show, and then give --yes.");
        }
        OperationReply shown = call("plan_show", which);
        if (!flags.yes() || !(flags.json() || flags.quiet())) {
            console.show(shown.report(), flags.yes());
            // The plan may be for a workspace that this machine does not have.
            OperationReply verdict = dispatcher.call(
                    "policy_check",
                    which.deepCopy()
                            .put("cwd", shown.content().path("workspace").asString("")),
                    context);
            console.show(verdict.report(), flags.yes());
        }
        if (flags.yes() || question.agrees("Approve this plan?")) {
            return call("plan_approve", which);
        }
        call("plan_approve", which.deepCopy().put("decline", true));
        throw new VersionxException(ErrorCode.APPROVAL_REQUIRED, "The plan was not approved");
    }

    /** Plans, and applies the plan unless the arguments ask only to see it. */
    public void change(String operation, ObjectNode given) {
        boolean planOnly = given.path(CommandParameter.PLAN_ONLY).asBoolean(false);
        boolean dryRun = given.path("_dry_run").asBoolean(false);
        OperationReply planned = call(operation, given.without(CommandParameter.PLAN_ONLY));
        if (planOnly || (dryRun && flags.json())) {
            printPlan(planned);
        } else if (dryRun) {
            console.print(planned.report());
        } else if (!operation.equals("plugin_plan")
                && planned.content().at("/plan/kind").asString("").equals("plugin")) {
            // Only a plugin that is installed can say which versions there are.
            if (!flags.json() && !flags.quiet()) {
                console.print(planned.report());
            }
            call("apply", Json.object().set("plan_id", planned.content().path("plan_id")));
            apply(call(operation, given));
        } else {
            apply(planned);
        }
    }

    private void printPlan(OperationReply planned) {
        if (flags.output() == null ? onTerminal : !flags.json()) {
            console.print(planned.report());
        } else {
            console.printJson(planned.content().path("plan"));
            JsonNode verdict = planned.content().path("policy");
            verdict.path("findings")
                    .valueStream()
                    .filter(finding -> !finding.has("lifted_by"))
                    .forEach(finding ->
                            console.warn("policy: " + finding.path("action").asString() + " ("
                                    + finding.path("rule").asString() + "): "
                                    + finding.path("message").asString()));
        }
    }

    private void reachTerminalFor(JsonNode plan) {
        if (foreground.hasUnreachableTerminal()
                && (plan.path("kind").asString("").equals("saga")
                        || plan.path("steps")
                                .valueStream()
                                .anyMatch(step ->
                                        ASKING_STEPS.contains(step.path("type").asString(""))))) {
            foreground.enter();
        }
    }

    private void apply(OperationReply planned) {
        JsonNode plan = planned.content().path("plan");
        reachTerminalFor(plan);
        ObjectNode which = Json.object().set("plan_id", planned.content().path("plan_id"));
        // A command can name a file in another workspace.
        planned.content()
                .path("workspace")
                .stringValueOpt()
                .filter(root -> "use_plan".equals(command.operation()))
                .ifPresent(root -> which.put("cwd", root));
        if (flags.json()) {
            console.printJson(call("apply", which).content().deepCopy().set("plan", plan));
            return;
        }
        if (!flags.quiet()) {
            console.print(planned.report());
        }
        if (!plan.path("steps").isEmpty()) {
            OperationReply outcome = call("apply", which);
            if (!flags.quiet()) {
                console.print(outcome.report());
            }
        }
    }

    public OperationReply call(String operation, ObjectNode given) {
        OperationReply reply = announced(operation, given);
        if (reply.error().orElse(null) instanceof ApprovalRequiredException needed
                && question.canBeAsked()
                && !flags.yes()
                && !flags.json()) {
            approve(Json.object().put("plan_id", needed.planId()));
            reply = announced(operation, given);
        }
        return reply.orThrow();
    }

    /** What plans or reaches the network may be slow before it has a step of its own to report. */
    private OperationReply announced(String name, ObjectNode given) {
        if (OperationCatalog.operations().stream()
                .anyMatch(operation ->
                        operation.name().equals(name) && (operation.openWorld() || !operation.idempotent()))) {
            console.showProgress(
                    name.equals("apply") ? "Applying…" : name.endsWith("_plan") ? "Planning…" : "Working…");
        }
        try {
            return dispatcher.call(name, forOperation(given), context);
        } finally {
            console.eraseProgress();
        }
    }

    /** A key that starts with an underscore is for the command line itself. The copy is shallow, since a plan may be large. */
    private static ObjectNode forOperation(ObjectNode given) {
        return Json.object()
                .setAll(given)
                .without(given.propertyNames().stream()
                        .filter(key -> key.startsWith("_"))
                        .toList());
    }

    @Override
    public void close() {
        dispatcher.close();
    }
}
