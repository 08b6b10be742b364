package dev.versionx.cli.tui;

import dev.versionx.host.Context;
import dev.versionx.json.Json;
import dev.versionx.tools.view.StyledText.Span;
import dev.versionx.tools.view.StyledText.Style;
import java.nio.file.Path;
import java.util.List;
import tools.jackson.databind.JsonNode;

/** One workspace's audit log, newest first. */
final class AuditLogScreen extends RecordListScreen {
    AuditLogScreen(ScreenStack session, Path workspace) {
        super(session, workspace, "events", List.of("when (UTC)", "event", "plan", "detail"));
    }

    @Override
    JsonNode fetch(Context context) {
        return session.call(context, "history", Json.object().put("audit", true).put("limit", MOST))
                .content()
                .path("events");
    }

    @Override
    List<Span> cells(JsonNode event) {
        String kind = event.path("event").asString();
        return List.of(
                time(event.path("at").asString()),
                span(
                        kind.matches("refused|declined|partial|rolled_back|saga_compensat.*")
                                ? Style.REMOVED
                                : kind.matches("applied|approved|saga_released") ? Style.ADDED : Style.PLAIN,
                        kind),
                id(event),
                plain(event.path("detail")));
    }

    @Override
    String detail(JsonNode event) {
        return (event.path("actor").asString() + " over "
                                + event.path("transport").asString() + " "
                                + event.path("client").asString(""))
                        .strip()
                + ": " + event.path("detail").asString("");
    }
}
