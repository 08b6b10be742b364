package dev.versionx.cli.tui;

import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.json.Json;
import dev.versionx.plan.Plan;
import dev.versionx.tools.Gist;
import dev.versionx.tools.Glance;
import dev.versionx.tools.Layout;
import dev.versionx.tools.Reply;
import dev.versionx.tools.Report.Span;
import dev.versionx.tools.Report.Style;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A plan's diff under the policy's verdict, to approve, apply or reject. */
final class PlanScreen extends Screen {
    private final Session session;
    private final Path workspace;
    private final String id;
    private Read shown = new Read(List.of(), false, "", null);
    private boolean patches;

    /** {@code saga} is the id of the one that the plan begins or steers. */
    private record Read(
            List<List<Span>> lines,
            boolean allowed,
            String warning,
            @Nullable String saga) {}

    PlanScreen(Session session, Path workspace, String id) {
        this.session = session;
        this.workspace = workspace;
        this.id = id;
    }

    static void make(Session session, Path workspace, String operation, ObjectNode arguments) {
        session.await(
                "Planning",
                workspace,
                context -> session.call(context, operation, arguments.deepCopy().put("ttl", "30m")),
                planned -> session.open(new PlanScreen(
                        session, workspace, planned.content().path("plan_id").asString())));
    }

    @Override
    String title() {
        return workspace.getFileName() + " · plan " + id.substring(0, 12);
    }

    @Override
    String keys() {
        return "a approve  p apply  r reject  d " + (patches ? "hide" : "show") + " patches";
    }

    @Override
    void load() {
        session.await("Reading the plan", workspace, this::read, read -> shown = read);
    }

    private Read read(Context context) {
        List<List<Span>> read = new ArrayList<>();
        boolean allowed = false;
        try {
            Reply verdict = session.call(context, "policy_check", which());
            allowed = verdict.content().path("decision").asString().matches("allow|warn");
            // Its first line only repeats the title.
            verdict.report().lines().stream().skip(1).dropWhile(List::isEmpty).forEach(read::add);
        } catch (VersionxException e) {
            read.add(List.of(span(Style.WARNING, e.getMessage())));
        }
        Reply plan = session.call(context, "plan_show", which().put("patch", patches));
        // A long plan's size is the first thing to know of it.
        plan.report().lines().stream()
                .filter(line -> !line.isEmpty() && line.get(0).text().startsWith("Total: "))
                .reduce((earlier, last) -> last)
                .ifPresent(read::add);
        Plan whole = Plan.fromJson(plan.content());
        Gist gist = Gist.of(whole);
        read.addAll(gist.report().lines());
        read.add(List.of());
        read.addAll(plan.report().lines());
        return new Read(read, allowed, gist.warning(), Glance.sagaOf(whole).orElse(null));
    }

    @Override
    Body body(int columns) {
        return Body.text(shown.lines(), columns);
    }

    @Override
    void press(String key) {
        switch (key) {
            case "a" -> act("Approve", "plan_approve", which());
            case "r" -> act("Reject", "plan_approve", which().put("decline", true));
            case "p" -> act("Apply", "apply", which());
            case "d" -> {
                patches = !patches;
                load();
            }
            default -> {}
        }
    }

    private void act(String verb, String operation, ObjectNode arguments) {
        if (shown.lines().isEmpty()) {
            return;
        }
        record Done(Reply reply, Read read) {}
        boolean applies = operation.equals("apply");
        Read before = shown;
        String warning = before.warning().isEmpty() || arguments.has("decline") ? "" : before.warning() + ". ";
        session.confirm(warning + verb + " this plan?", () -> {
            // One that fails may have changed something too.
            session.willChange();
            if (applies && before.saga() != null && before.allowed()) {
                session.open(new SagaScreen(session, before.saga()));
            }
            session.await(
                    "Working",
                    workspace,
                    context -> new Done(session.call(context, operation, arguments), applies ? before : read(context)),
                    done -> {
                        shown = done.read();
                        tell(done.reply());
                    });
        });
    }

    /** The files are in the plan above. A warning is not. */
    private void tell(Reply reply) {
        List<String> warnings = reply.content()
                .path("warnings")
                .valueStream()
                .map(JsonNode::asString)
                .toList();
        String first = Layout.cut(reply.text().lines().findFirst().orElse(""), 76);
        session.say(warnings.isEmpty() ? Style.ADDED : Style.WARNING, first + " " + String.join(" ", warnings));
    }

    private ObjectNode which() {
        return Json.object().put("plan_id", id);
    }
}
