package dev.versionx.cli.tui;

import dev.versionx.host.Context;
import dev.versionx.json.Json;
import dev.versionx.tools.dashboard.DashboardQueries;
import dev.versionx.tools.view.StyledText.Span;
import dev.versionx.tools.view.StyledText.Style;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** One workspace's stored plans, newest first. Agents' plans wait here for a person. */
final class PlanListScreen extends RecordListScreen {
    /** Each check reads the workspace and asks the policy. */
    private static final int MOST_CHECKED = 20;

    PlanListScreen(ScreenStack session, Path workspace) {
        super(session, workspace, "plans", List.of("made (UTC)", "plan", "state", "summary"));
    }

    @Override
    JsonNode fetch(Context context) {
        JsonNode plans = session.call(context, "plan_list", Json.object().put("limit", MOST))
                .content()
                .path("plans");
        plans.valueStream()
                // A saga has a journal and no run, so it may have been applied although it has expired since.
                .filter(plan -> !plan.has("last_run")
                        && (!isExpired(plan) || plan.path("kind").asString().equals("saga")))
                .limit(MOST_CHECKED)
                .forEach(plan -> ((ObjectNode) plan)
                        .put(
                                "state",
                                SagaScreen.words(DashboardQueries.status(
                                                context, plan.path("plan_id").asString())
                                        .state())));
        return plans;
    }

    private boolean isExpired(JsonNode plan) {
        return !Instant.parse(plan.path("expires_at").asString())
                .isAfter(session.context().clock().instant());
    }

    @Override
    List<Span> cells(JsonNode plan) {
        Span state = plan.has("last_run")
                ? plain(plan.path("last_run"))
                : plan.has("state")
                        ? span(Style.WARNING, plan.path("state").asString())
                        : span(Style.DIM, isExpired(plan) ? "expired" : "not checked");
        return List.of(time(plan.path("created_at").asString()), id(plan), state, plain(plan.path("summary")));
    }

    @Override
    String detail(JsonNode plan) {
        return plan.path("summary").asString() + ", until "
                + plan.path("expires_at").asString();
    }
}
