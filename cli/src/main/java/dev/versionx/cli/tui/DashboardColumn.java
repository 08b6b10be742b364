package dev.versionx.cli.tui;

import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.json.Json;
import dev.versionx.text.Wording;
import dev.versionx.tools.dashboard.DashboardQueries;
import dev.versionx.tools.dashboard.KnownRepository;
import dev.versionx.tools.view.StyledText.Style;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** What the dashboard asks of each repository. */
enum DashboardColumn {
    RELEASE,
    UPDATES,
    POLICY,
    RUNTIMES;

    /** {@code detail} is shown for the chosen line only. A group adds up its members' {@code count}. */
    record Cell(Style style, String brief, String detail, int count) {
        Cell(Style style, String brief, String detail) {
            this(style, brief, detail, 0);
        }
    }

    Cell answer(ScreenStack session, Context context, KnownRepository place) {
        return switch (this) {
            case RELEASE -> {
                List<String> due = DashboardQueries.unreleased(context, place);
                yield counted(due.size(), String.join(", ", due));
            }
            case UPDATES -> {
                List<JsonNode> rows = UpdatePicker.outdated(session, context, own(place));
                yield counted(
                        rows.size(),
                        rows.stream()
                                .map(row -> row.path("name").asString())
                                .distinct()
                                .collect(Collectors.joining(", ")));
            }
            case POLICY ->
                policy(session.call(context, "policy_check", Json.object()).content());
            case RUNTIMES ->
                runtimes(session.call(context.withCwd(place.directory()), "runtimes", Json.object())
                        .content());
        };
    }

    /** The arguments that keep an operation in its home to this line's repository. */
    static ObjectNode own(KnownRepository place) {
        return place.kind() == KnownRepository.Kind.PART
                ? Json.object().put("scope", "members:" + place.name())
                : Json.object();
    }

    /** As wide as the usual answer, so that the table stands still while it fills in. */
    String heading() {
        return String.format(Locale.ROOT, addsUp() ? "%-13s" : "%-8s", Wording.id(this));
    }

    boolean addsUp() {
        return this == RELEASE || this == UPDATES;
    }

    Cell counted(int count, String detail) {
        if (count > 0) {
            return new Cell(Style.WARNING, count + (this == RELEASE ? " to release" : " outdated"), detail, count);
        }
        return this == RELEASE ? new Cell(Style.DIM, "nothing due", "") : new Cell(Style.ADDED, "up to date", "");
    }

    static Cell failed(VersionxException error) {
        return switch (error.code()) {
            case GIT -> new Cell(Style.WARNING, "not ready", error.getMessage());
            case CONFIG_UNTRUSTED -> new Cell(Style.WARNING, "needs trust", error.getMessage());
            case CONFIG_INVALID -> new Cell(Style.REMOVED, "bad file", error.getMessage());
            case NETWORK -> new Cell(Style.REMOVED, "no answer", error.getMessage());
            default -> new Cell(Style.REMOVED, "failed", error.getMessage());
        };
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
}
