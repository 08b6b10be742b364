package dev.versionx.cli.tui;

import dev.versionx.host.Context;
import dev.versionx.json.Json;
import dev.versionx.text.Words;
import dev.versionx.tools.Glance;
import dev.versionx.tools.Layout;
import dev.versionx.tools.Report.Span;
import dev.versionx.tools.Report.Style;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Every known workspace on a line, each cell filled in as its answer arrives. */
final class Dashboard extends Screen {
    private static final Span WAITING = span(Style.DIM, "…");

    private final Session session;
    private final Map<Path, Map<Column, Cell>> answers = new HashMap<>();
    private List<Path> workspaces = List.of();
    private int changesSeen = -1;

    private enum Column {
        RELEASE,
        UPDATES,
        POLICY,
        RUNTIMES
    }

    /** {@code detail} is shown for the chosen line only. */
    private record Cell(Span brief, String detail) {
        Cell(Style style, String brief, String detail) {
            this(span(style, brief), detail);
        }
    }

    Dashboard(Session session) {
        this.session = session;
    }

    @Override
    String title() {
        return Words.count(workspaces.size(), "workspace");
    }

    @Override
    String keys() {
        return "enter events  u updates  p plans  n next release  r refresh";
    }

    @Override
    void load() {
        if (changesSeen != session.changes()) {
            changesSeen = session.changes();
            chosen().ifPresentOrElse(workspace -> survey(List.of(workspace)), this::list);
        }
    }

    private void list() {
        session.await("Finding workspaces", session.context().cwd(), Glance::workspaces, found -> {
            workspaces = found;
            survey(found);
        });
    }

    /** What needs a registry is asked last, so that a slow one holds nothing else up. An old survey fills a map that is no longer shown. */
    private void survey(List<Path> which) {
        which.forEach(workspace -> answers.put(workspace, new EnumMap<>(Column.class)));
        for (Column column : List.of(Column.RUNTIMES, Column.RELEASE, Column.POLICY, Column.UPDATES)) {
            for (Path workspace : which) {
                Map<Column, Cell> cells = Objects.requireNonNull(answers.get(workspace));
                session.ask(
                        workspace,
                        context -> answer(column, context),
                        cell -> cells.put(column, cell),
                        error -> cells.put(
                                column,
                                new Cell(Style.REMOVED, "error: " + error.code().id(), error.getMessage())));
            }
        }
    }

    private Cell answer(Column column, Context context) {
        return switch (column) {
            case RELEASE -> release(Glance.unreleased(context));
            case UPDATES ->
                updates(session.call(context, "outdated", Json.object()).content());
            case POLICY ->
                policy(session.call(context, "policy_check", Json.object()).content());
            case RUNTIMES ->
                runtimes(session.call(context, "runtimes", Json.object()).content());
        };
    }

    private static Cell release(List<String> due) {
        return due.isEmpty()
                ? new Cell(Style.DIM, "nothing due", "")
                : new Cell(Style.WARNING, due.size() + " to release", String.join(", ", due));
    }

    private static Cell updates(JsonNode outdated) {
        int count = outdated.path("outdated").asInt();
        String names = outdated.path("dependencies")
                .valueStream()
                .map(row -> row.path("name").asString())
                .distinct()
                .collect(Collectors.joining(", "));
        return count == 0
                ? new Cell(Style.ADDED, "up to date", "")
                : new Cell(Style.WARNING, count + " outdated", names);
    }

    private static Cell policy(JsonNode verdict) {
        String why = verdict.at("/findings/0/message").asString("");
        return switch (verdict.path("decision").asString()) {
            case "allow" -> new Cell(Style.ADDED, "ok", "");
            case "deny" -> new Cell(Style.REMOVED, "broken", why);
            default -> new Cell(Style.WARNING, "warning", why);
        };
    }

    private static Cell runtimes(JsonNode listed) {
        List<JsonNode> pins = listed.path("runtimes")
                .valueStream()
                .filter(runtime -> runtime.has("requested"))
                .toList();
        String missing = pins(pins.stream().filter(pin -> !pin.path("installed").asBoolean()));
        return pins.isEmpty()
                ? new Cell(Style.DIM, "no pins", "")
                : new Cell(
                        missing.isEmpty() ? Style.PLAIN : Style.WARNING,
                        pins(pins.stream()),
                        missing.isEmpty() ? "" : "not installed: " + missing);
    }

    private static String pins(Stream<JsonNode> pins) {
        return pins.map(pin -> pin.path("tool").asString() + " "
                        + pin.path("requested").asString())
                .collect(Collectors.joining(", "));
    }

    private Optional<Path> chosen() {
        return workspaces.stream()
                .skip(Math.max(0, Math.min(cursor, workspaces.size() - 1)))
                .findFirst();
    }

    @Override
    Body body(int columns) {
        if (workspaces.isEmpty()) {
            return Body.notice("A workspace is listed once Versionx has planned something in it.", columns);
        }
        Path chosen = chosen().orElseThrow();
        List<List<Span>> details =
                new ArrayList<>(List.of(List.of(span(Style.HEADING, Layout.cut(chosen.toString(), columns)))));
        answers.getOrDefault(chosen, Map.of()).forEach((column, cell) -> {
            if (!cell.detail().isEmpty()) {
                details.add(List.of(
                        new Span(Style.DIM, String.format(Locale.ROOT, "%-10s", Words.id(column))),
                        span(Style.PLAIN, Layout.cut(cell.detail(), columns - 10))));
            }
        });
        return Body.list(
                Stream.concat(
                                Stream.of("workspace"),
                                Arrays.stream(Column.values()).map(Words::id))
                        .toList(),
                workspaces.stream().map(this::row).toList(),
                details,
                columns);
    }

    private List<Span> row(Path workspace) {
        Map<Column, Cell> cells = answers.getOrDefault(workspace, Map.of());
        return Stream.concat(
                        Stream.of(span(Style.HEADING, String.valueOf(workspace.getFileName()))),
                        Arrays.stream(Column.values())
                                .map(column -> Optional.ofNullable(cells.get(column))
                                        .map(Cell::brief)
                                        .orElse(WAITING)))
                .toList();
    }

    @Override
    void press(String key) {
        if (key.equals("r")) {
            list();
        }
        chosen().ifPresent(workspace -> {
            switch (key) {
                case "enter" -> session.open(new EventLog(session, workspace));
                case "p" -> session.open(new PlanList(session, workspace));
                case "n" -> PlanScreen.make(session, workspace, "release_plan", Json.object());
                case "u" ->
                    session.open(new Picker(
                            session,
                            workspace,
                            Json.object(),
                            picked -> PlanScreen.make(session, workspace, "update_plan", picked)));
                default -> {}
            }
        });
    }
}
