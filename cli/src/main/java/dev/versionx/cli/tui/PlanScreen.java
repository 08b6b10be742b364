package dev.versionx.cli.tui;

import dev.versionx.host.Context;
import dev.versionx.json.Json;
import dev.versionx.plan.Plan;
import dev.versionx.review.PlanStatus;
import dev.versionx.tools.dashboard.DashboardQueries;
import dev.versionx.tools.operation.OperationReply;
import dev.versionx.tools.plan.PlanStatusView;
import dev.versionx.tools.plan.PlanSummary;
import dev.versionx.tools.view.StyledText.Span;
import dev.versionx.tools.view.StyledText.Style;
import dev.versionx.tools.view.TextLayout;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A plan's diff under its status and the policy's verdict, to approve, apply or reject. */
final class PlanScreen extends Screen {
    private static final Duration BETWEEN_LOOKS = Duration.ofSeconds(2);

    private final ScreenStack session;
    private final Path workspace;
    private final String id;
    private Read shown = new Read(List.of(), null, null, "");
    private boolean patches;
    private long lastLook = System.nanoTime();

    private record Read(
            List<List<Span>> lines,
            @Nullable Plan plan,
            @Nullable PlanStatus status,
            String warning) {
        Read with(PlanStatus newer) {
            return new Read(lines, plan, newer, warning);
        }
    }

    PlanScreen(ScreenStack session, Path workspace, String id) {
        this.session = session;
        this.workspace = workspace;
        this.id = id;
    }

    static void make(ScreenStack session, Path workspace, String operation, ObjectNode arguments) {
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
        OperationReply plan = session.call(context, "plan_show", which().put("patch", patches));

        Plan whole = Plan.fromJson(plan.content());
        PlanSummary summary = new PlanSummary(whole);
        read.addAll(summary.report().lines());
        read.add(List.of());
        read.addAll(plan.report().lines());
        return new Read(read, whole, DashboardQueries.status(context, whole), summary.warning());
    }

    /** Follows what agents and other shells do to the plan. */
    @Override
    void tick() {
        Read before = shown;
        Plan plan = before.plan();
        if (plan != null && !session.isBusy() && System.nanoTime() - lastLook > BETWEEN_LOOKS.toNanos()) {
            // A look that fails waits its turn too.
            lastLook = System.nanoTime();
            session.watch(context -> DashboardQueries.status(context.withCwd(workspace), plan), status -> {
                lastLook = System.nanoTime();
                // An act of the person's may have overtaken this look.
                if (shown.equals(before)) {
                    shown = before.with(status);
                }
            });
        }
    }

    @Override
    Body body(int columns) {
        List<List<Span>> lines = new ArrayList<>();
        PlanStatus status = shown.status();
        if (status != null) {
            lines.addAll(PlanStatusView.render(status).lines());
        }
        lines.addAll(shown.lines());
        return Body.text(lines, columns);
    }

    @Override
    void press(String key) {
        switch (key) {
            case "a" -> answer("Approve", PlanStatus.Action.APPROVE);
            case "r" -> answer("Reject", PlanStatus.Action.REJECT);
            case "p" -> apply();
            case "d" -> {
                patches = !patches;
                load();
            }
            default -> {}
        }
    }

    private void answer(String verb, PlanStatus.Action action) {
        boolean declines = action == PlanStatus.Action.REJECT;
        confirm(
                verb,
                !declines,
                (plan, status) -> act(context -> {
                    PlanStatusView.require(DashboardQueries.status(context, plan), action);
                    return session.call(context, "plan_approve", which().put("decline", declines));
                }));
    }

    private void apply() {
        confirm("Apply", true, (plan, status) -> {
            DashboardQueries.sagaOf(plan)
                    .filter(saga -> status.allows(PlanStatus.Action.APPLY))
                    .ifPresent(saga -> session.open(new SagaScreen(session, saga)));
            act(context -> session.call(context, "apply", which()));
        });
    }

    private void confirm(String verb, boolean warns, BiConsumer<Plan, PlanStatus> then) {
        Plan plan = shown.plan();
        PlanStatus status = shown.status();
        if (plan != null && status != null) {
            String warning = warns && !shown.warning().isEmpty() ? shown.warning() + ". " : "";
            session.confirm(warning + verb + " this plan?", () -> then.accept(plan, status));
        }
    }

    private void act(Function<Context, OperationReply> work) {
        record Done(OperationReply reply, PlanStatus status) {}
        Plan plan = Objects.requireNonNull(shown.plan());
        // One that fails may have changed something too.
        session.willChange();
        session.await(
                "Working",
                workspace,
                context -> new Done(work.apply(context), DashboardQueries.status(context, plan)),
                done -> {
                    shown = shown.with(done.status());
                    tell(done.reply());
                });
    }

    /** What was done is in the status above. A warning is not. */
    private void tell(OperationReply reply) {
        List<String> warnings = reply.content()
                .path("warnings")
                .valueStream()
                .map(JsonNode::asString)
                .toList();
        String first = TextLayout.cut(reply.text().lines().findFirst().orElse(""), 76);
        session.say(
                warnings.isEmpty() && !reply.content().has("note") ? Style.ADDED : Style.WARNING,
                first + " " + String.join(" ", warnings));
    }

    private ObjectNode which() {
        return Json.object().put("plan_id", id);
    }
}
