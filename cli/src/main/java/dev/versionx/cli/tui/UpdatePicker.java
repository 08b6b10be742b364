package dev.versionx.cli.tui;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.Problem;
import dev.versionx.error.VersionxException;
import dev.versionx.fleet.Seat;
import dev.versionx.host.Context;
import dev.versionx.json.Json;
import dev.versionx.text.Wording;
import dev.versionx.tools.view.StyledText.Span;
import dev.versionx.tools.view.StyledText.Style;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The outdated dependencies, to tick. An update goes by name, so a tick holds for every manifest. */
final class UpdatePicker extends Screen {
    private static final List<String> LEVELS = List.of("compatible", "latest", "next-major", "patch");

    private final ScreenStack session;
    private final Path workspace;
    private final Consumer<ObjectNode> picked;
    private final Set<String> ticked = new HashSet<>();
    private ObjectNode choice;
    private @Nullable List<JsonNode> rows;

    /** {@code choice} holds arguments of {@code outdated}. */
    UpdatePicker(ScreenStack session, Path workspace, ObjectNode choice, Consumer<ObjectNode> picked) {
        this.session = session;
        this.workspace = workspace;
        this.choice = choice;
        this.picked = picked;
    }

    @Override
    String title() {
        return workspace.getFileName() + " · updates"
                + (choice.has("to") ? " to " + choice.path("to").asString() : "") + " · " + ticked.size() + " picked";
    }

    @Override
    String keys() {
        return "space pick  a all  t how far  enter go on";
    }

    @Override
    void load() {
        load(choice);
    }

    private void load(ObjectNode wanted) {
        session.await("Asking the registries", workspace, context -> outdated(session, context, wanted), outdated -> {
            choice = wanted;
            rows = merged(outdated);
            ticked.retainAll(movable());
        });
    }

    /** The rows of {@code outdated}, from the workspace or from all its members. As in a plan, one member that fails fails all. */
    static List<JsonNode> outdated(ScreenStack session, Context context, ObjectNode arguments) {
        JsonNode result = session.call(context, "outdated", arguments).content();
        List<JsonNode> rows = new ArrayList<>(result.path("dependencies").values());
        for (JsonNode member : result.path("members")) {
            String name = member.path("name").asString();
            if (member.has("error")) {
                Problem error = Json.bind(member.path("error"), Problem.class);
                throw Seat.named(
                        name,
                        new VersionxException(
                                ErrorCode.valueOf(error.code().toUpperCase(Locale.ROOT)),
                                error.message(),
                                error.hint()));
            }
            member.at("/outdated/dependencies")
                    .forEach(row -> rows.add(((ObjectNode) row)
                            .put("manifest", name + "/" + row.path("manifest").asString())));
        }
        return rows;
    }

    /** The same move in several manifests is one line. */
    private static List<JsonNode> merged(List<JsonNode> all) {
        return all.stream()
                .collect(Collectors.groupingBy(
                        row -> Stream.of("name", "packages", "current", "wanted")
                                .map(row::path)
                                .toList(),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values()
                .stream()
                .map(same -> same.size() == 1
                        ? same.get(0)
                        : ((ObjectNode) same.get(0)).put("manifest", Wording.count(same.size(), "place")))
                .toList();
    }

    private List<JsonNode> rows() {
        return Objects.requireNonNullElse(rows, List.of());
    }

    private Set<String> movable() {
        return rows().stream()
                .filter(UpdatePicker::moves)
                .map(UpdatePicker::name)
                .collect(Collectors.toSet());
    }

    /** One that is at the latest version is listed because its range would move. */
    private static boolean moves(JsonNode row) {
        return !row.path("wanted").equals(row.path("current"))
                || row.path("latest").equals(row.path("current"));
    }

    private static String name(JsonNode row) {
        return row.path("name").asString();
    }

    @Override
    Body body(int columns) {
        return rows().isEmpty()
                ? Body.notice(rows == null ? "" : "Nothing is outdated.", columns)
                : Body.list(
                        List.of("", "name", "current", "wanted", "latest", "bump", "in"),
                        rows().stream().map(this::cells).toList(),
                        List.of(),
                        columns);
    }

    private List<Span> cells(JsonNode row) {
        String bump = row.path("bump").asString("");
        return List.of(
                span(Style.ADDED, !moves(row) ? "" : ticked.contains(name(row)) ? "[x]" : "[ ]"),
                plain(row.path("name")),
                plain(row.path("current")),
                span(moves(row) ? Style.ADDED : Style.DIM, row.path("wanted").asString()),
                plain(row.path("latest")),
                span(bump.equals("major") ? Style.WARNING : Style.DIM, bump),
                span(Style.DIM, row.path("manifest").asString()));
    }

    @Override
    void press(String key) {
        if (key.equals("t")) {
            load(choice.deepCopy()
                    .put(
                            "to",
                            LEVELS.get(
                                    (LEVELS.indexOf(choice.path("to").asString("compatible")) + 1) % LEVELS.size())));
        } else if (key.equals("a") && !ticked.addAll(movable())) {
            ticked.clear();
        } else if (key.equals(" ") && !rows().isEmpty()) {
            toggle(rows().get(cursor));
        } else if (key.equals("enter") && ticked.isEmpty()) {
            session.say(Style.WARNING, "Pick something first, with space.");
        } else if (key.equals("enter")) {
            ObjectNode arguments = choice.deepCopy();
            rows().stream()
                    .filter(row -> ticked.contains(name(row)))
                    .flatMap(row ->
                            row.has("packages") ? row.path("packages").valueStream() : Stream.of(row.path("name")))
                    .distinct()
                    .forEach(arguments.putArray("names")::add);
            picked.accept(arguments);
        }
    }

    private void toggle(JsonNode row) {
        if (!moves(row)) {
            session.say(Style.WARNING, name(row) + " is held back. t changes how far updates go.");
        } else if (!ticked.remove(name(row))) {
            ticked.add(name(row));
        }
    }
}
