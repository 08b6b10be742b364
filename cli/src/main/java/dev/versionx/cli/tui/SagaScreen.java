package dev.versionx.cli.tui;

import dev.versionx.json.Json;
import dev.versionx.saga.Progression;
import dev.versionx.saga.Progression.Stage;
import dev.versionx.saga.Progression.Standing;
import dev.versionx.text.Wording;
import dev.versionx.tools.dashboard.DashboardQueries;
import dev.versionx.tools.view.StyledText.Span;
import dev.versionx.tools.view.StyledText.Style;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Follows one saga's journal, whichever process writes it. */
final class SagaScreen extends Screen {
    private final ScreenStack session;
    private final String id;
    private @Nullable Progression saga;

    SagaScreen(ScreenStack session, String id) {
        this.session = session;
        this.id = id;
    }

    @Override
    String title() {
        return "saga " + id.substring(0, 12)
                + (saga == null ? "" : " · " + words(saga.status()) + " · " + pushed(saga) + " pushed");
    }

    @Override
    String keys() {
        boolean open = saga != null && saga.status().isOpen();
        return "enter its plan" + (saga != null && saga.status() == Standing.RUNNING ? "  r resume" : "")
                + (open ? "  c compensate" : "");
    }

    @Override
    void load() {
        tick();
    }

    @Override
    void tick() {
        session.watch(context -> DashboardQueries.saga(context, id), read -> saga = read.orElse(null));
    }

    @Override
    Body body(int columns) {
        if (saga == null) {
            return Body.notice("It has not begun. Every member is checked before any is changed.", columns);
        }
        Progression.Entry chosen =
                saga.members().get(Math.max(0, Math.min(cursor, saga.members().size() - 1)));
        List<List<Span>> below = new ArrayList<>(List.of(
                List.of(span(Style.HEADING, saga.summary())),
                List.of(span(Style.DIM, chosen.name() + " pushes to " + chosen.target())),
                List.of(span(Style.PLAIN, String.valueOf(chosen.report())))));
        Stream.ofNullable(chosen.note()).forEach(note -> below.add(List.of(span(Style.WARNING, note))));
        Stream.ofNullable(saga.error()).forEach(error -> below.add(List.of(span(Style.REMOVED, error))));
        return Body.list(
                List.of("member", "step", "tags", "on failure", "note"),
                saga.members().stream().map(SagaScreen::cells).toList(),
                below,
                columns);
    }

    private static List<Span> cells(Progression.Entry member) {
        return List.of(
                span(Style.PLAIN, member.name()),
                span(style(member.step()), words(member.step())),
                span(
                        Style.PLAIN,
                        member.offer() == null
                                ? ""
                                : String.join(", ", member.offer().tags().keySet())),
                span(Style.DIM, Wording.id(member.onFailure()).replace('_', '-')),
                span(Style.WARNING, Objects.requireNonNullElse(member.note(), "")));
    }

    @Override
    void press(String key) {
        switch (key) {
            case "enter" -> atHome(home -> session.open(new PlanScreen(session, home, id)));
            case "r" -> steer("resume");
            case "c" -> steer("compensate");
            default -> {}
        }
    }

    private void steer(String action) {
        atHome(home -> PlanScreen.make(
                session, home, "saga_plan", Json.object().put("id", id).put("action", action)));
    }

    private void atHome(Consumer<Path> next) {
        session.await("Reading the plan", session.context().cwd(), context -> DashboardQueries.home(context, id), next);
    }

    static String pushed(Progression saga) {
        return saga.members().stream()
                        .filter(member -> member.step() == Stage.PUSHED)
                        .count() + " of " + saga.members().size();
    }

    static String words(Enum<?> state) {
        return state.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }

    static Style style(Standing status) {
        return switch (status) {
            case RELEASED -> Style.ADDED;
            case RUNNING, COMPENSATING -> Style.WARNING;
            case COMPENSATED, COMPENSATION_FAILED -> Style.REMOVED;
        };
    }

    static Style style(Stage step) {
        return switch (step) {
            case PENDING -> Style.DIM;
            case COMMITTED -> Style.PLAIN;
            case PUSHED -> Style.ADDED;
            case COMMITTING, PUSHING, COMPENSATING -> Style.WARNING;
            case TAKEN_BACK, REVERTED, TAGS_DELETED, MARKED_FAILED -> Style.REMOVED;
        };
    }
}
