package dev.versionx.cli.tui;

import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.json.Json;
import dev.versionx.tools.Reply;
import dev.versionx.tools.Report.Span;
import dev.versionx.tools.Report.Style;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import tools.jackson.databind.node.ObjectNode;

/** A plan's diff under the policy's verdict, to approve, apply or reject. */
final class PlanScreen extends Screen {
    private final Session session;
    private final Path workspace;
    private final String id;
    private List<List<Span>> lines = List.of();
    private boolean patches;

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
        session.await("Reading the plan", workspace, this::read, read -> lines = read);
    }

    private List<List<Span>> read(Context context) {
        List<List<Span>> read = new ArrayList<>();
        try {
            // Its first line only repeats the title.
            session.call(context, "policy_check", which()).report().lines().stream()
                    .skip(1)
                    .dropWhile(List::isEmpty)
                    .forEach(read::add);
        } catch (VersionxException e) {
            read.add(List.of(span(Style.WARNING, e.getMessage())));
        }
        read.add(List.of());
        read.addAll(session.call(context, "plan_show", which().put("patch", patches))
                .report()
                .lines());
        return read;
    }

    @Override
    Body body(int columns) {
        return Body.text(lines, columns);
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
        if (lines.isEmpty()) {
            return;
        }
        record Done(Reply reply, List<List<Span>> lines) {}
        session.confirm(
                verb + " this plan?",
                () -> session.await(
                        "Working",
                        workspace,
                        context -> new Done(
                                session.call(context, operation, arguments),
                                operation.equals("apply") ? lines : read(context)),
                        done -> {
                            lines = done.lines();
                            session.changed(done.reply().text());
                        }));
    }

    private ObjectNode which() {
        return Json.object().put("plan_id", id);
    }
}
