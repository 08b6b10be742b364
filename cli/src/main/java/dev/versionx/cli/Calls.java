package dev.versionx.cli;

import dev.versionx.host.Context;
import dev.versionx.json.Json;
import dev.versionx.tools.Dispatcher;
import dev.versionx.tools.Reply;
import java.util.Objects;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Carries one command to the dispatcher, and its results to the console. */
final class Calls implements AutoCloseable {
    private final Dispatcher dispatcher = Dispatcher.forUser();
    private final Context context;
    private final Verb verb;
    private final ObjectNode arguments;
    private final GlobalFlags flags;
    private final Console console;
    private final boolean onTerminal;

    Calls(Context context, Syntax.Line line, Console console, boolean onTerminal) {
        this.context = context;
        this.verb = line.verb();
        this.arguments = line.arguments().deepCopy();
        this.flags = line.flags();
        this.console = console;
        this.onTerminal = onTerminal;
    }

    void perform(PlanSource plans) {
        JsonNode source = arguments.remove(Verbs.SOURCE);
        if (source != null) {
            arguments.setAll(plans.read(source.asString(), !verb.name().equals("plan import")));
        }
        JsonNode planOnly = arguments.remove(Verbs.PLAN_ONLY);
        Reply reply = call(Objects.requireNonNull(verb.operation()), arguments);
        if (planOnly != null && planOnly.asBoolean()) {
            printPlan(reply);
        } else if (verb.action() == Verb.Action.CHANGE) {
            apply(reply);
        } else if (flags.json()) {
            console.printJson(reply.content());
        } else if (verb.action() != Verb.Action.USE_PLAN || !flags.quiet()) {
            console.print(reply.report());
        }
    }

    private void printPlan(Reply planned) {
        if (flags.output() == null ? onTerminal : !flags.json()) {
            console.print(planned.report());
        } else {
            console.printJson(planned.content().path("plan"));
        }
    }

    private void apply(Reply planned) {
        JsonNode plan = planned.content().path("plan");
        ObjectNode which = Json.object().set("plan_id", planned.content().path("plan_id"));
        if (flags.json()) {
            console.printJson(call("apply", which).content().deepCopy().set("plan", plan));
            return;
        }
        if (!flags.quiet()) {
            console.print(planned.report());
        }
        if (!plan.path("steps").isEmpty()) {
            Reply outcome = call("apply", which);
            if (!flags.quiet()) {
                console.print(outcome.report());
            }
        }
    }

    private Reply call(String operation, ObjectNode given) {
        Reply reply = dispatcher.call(operation, given, context);
        if (reply.error().isPresent()) {
            throw reply.error().get();
        }
        return reply;
    }

    @Override
    public void close() {
        dispatcher.close();
    }
}
