package dev.versionx.cli.tui;

import dev.versionx.host.Context;
import dev.versionx.tools.view.StyledText;
import dev.versionx.tools.view.StyledText.Span;
import java.nio.file.Path;
import java.util.List;
import tools.jackson.databind.JsonNode;

/** A list of one workspace's records, each of which may lead to a plan. */
abstract class RecordListScreen extends Screen {
    static final int MOST = 500;

    final ScreenStack session;

    private final Path workspace;
    private final String noun;
    private final List<String> headings;
    private List<JsonNode> rows = List.of();

    RecordListScreen(ScreenStack session, Path workspace, String noun, List<String> headings) {
        this.session = session;
        this.workspace = workspace;
        this.noun = noun;
        this.headings = headings;
    }

    abstract JsonNode fetch(Context context);

    abstract List<Span> cells(JsonNode row);

    abstract String detail(JsonNode row);

    @Override
    final String title() {
        return workspace.getFileName() + " · " + noun;
    }

    @Override
    final String keys() {
        return "enter review the plan  r refresh";
    }

    @Override
    final void load() {
        session.await(
                "Reading " + noun,
                workspace,
                this::fetch,
                found -> rows = found.valueStream().toList());
    }

    @Override
    final Body body(int columns) {
        return rows.isEmpty()
                ? Body.notice("No " + noun + ".", columns)
                : Body.list(
                        headings,
                        rows.stream().map(this::cells).toList(),
                        List.of(List.of(span(StyledText.Style.DIM, detail(chosen())))),
                        columns);
    }

    private JsonNode chosen() {
        return rows.get(Math.max(0, Math.min(cursor, rows.size() - 1)));
    }

    @Override
    final void press(String key) {
        if (key.equals("r")) {
            load();
        } else if (key.equals("enter") && !rows.isEmpty() && chosen().has("plan_id")) {
            session.open(
                    new PlanScreen(session, workspace, chosen().path("plan_id").asString()));
        }
    }

    static Span time(String instant) {
        return span(StyledText.Style.DIM, instant.substring(0, 16).replace('T', ' '));
    }

    static Span id(JsonNode row) {
        return span(StyledText.Style.DIM, row.path("plan_id").asString("").replaceFirst("(?<=.{8}).*", ""));
    }
}
