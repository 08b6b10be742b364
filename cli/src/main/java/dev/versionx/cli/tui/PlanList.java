package dev.versionx.cli.tui;

import dev.versionx.host.Context;
import dev.versionx.json.Json;
import dev.versionx.tools.Report.Span;
import dev.versionx.tools.Report.Style;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import tools.jackson.databind.JsonNode;

/** One workspace's stored plans, newest first. Agents' plans wait here for a person. */
final class PlanList extends Rows {
    PlanList(Session session, Path workspace) {
        super(session, workspace, "plans", List.of("made (UTC)", "plan", "state", "summary"));
    }

    @Override
    JsonNode fetch(Context context) {
        return session.call(context, "plan_list", Json.object().put("limit", MOST))
                .content()
                .path("plans");
    }

    @Override
    List<Span> cells(JsonNode plan) {
        boolean open = Instant.parse(plan.path("expires_at").asString())
                .isAfter(session.context().clock().instant());
        Span state = plan.has("last_run")
                ? plain(plan.path("last_run"))
                : open ? span(Style.WARNING, "open") : span(Style.DIM, "expired");
        return List.of(time(plan.path("created_at").asString()), id(plan), state, plain(plan.path("summary")));
    }

    @Override
    String detail(JsonNode plan) {
        return plan.path("summary").asString() + ", until "
                + plan.path("expires_at").asString();
    }
}
