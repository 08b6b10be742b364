package dev.versionx.cli.tui;

import dev.versionx.error.VersionxException;
import dev.versionx.host.Cancellation;
import dev.versionx.host.Context;
import dev.versionx.text.UntrustedText;
import dev.versionx.tools.view.StyledText;
import dev.versionx.tools.view.StyledText.Span;
import dev.versionx.tools.view.TextLayout;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.node.ObjectNode;

/** Draws the screen in front, and passes it the keys. {@code paint} gives a text its colour. */
public record Tui(Context context, Consumer<String> out, BiFunction<StyledText.Style, String, String> paint) {
    private static final int MARGIN = 2;
    private static final Set<String> MOVES = Set.of("up", "down", "page up", "page down", "home", "end");
    private static final int READS_FOR_EACH_TICK = 4;

    public void dashboard() {
        run(Dashboard::new);
    }

    /** The arguments for {@code update_plan}, narrowed to what the person picks. Nothing, if they leave. */
    public Optional<ObjectNode> pickUpdates(ObjectNode choice) {
        AtomicReference<ObjectNode> picked = new AtomicReference<>();
        run(session -> new UpdatePicker(session, context.cwd(), choice, arguments -> {
            picked.set(arguments);
            session.back();
        }));
        return Optional.ofNullable(picked.get());
    }

    private void run(Function<ScreenStack, Screen> first) {
        try (ScreenStack session = new ScreenStack(context);
                Terminal terminal = new Terminal(out)) {
            session.open(first.apply(session));
            draw(session, terminal);
            for (int reads = 1; !session.screens.isEmpty(); reads++) {
                context.cancellation().check();
                Terminal.Size before = terminal.size();
                for (String key : terminal.read()) {
                    press(session, key, before.rows() - 6);
                    draw(session, terminal);
                }
                if (reads % READS_FOR_EACH_TICK == 0) {
                    terminal.checkSize();
                    Optional.ofNullable(session.screens.peek()).ifPresent(Screen::tick);
                }
                if (session.takeAnswers() || !before.equals(terminal.size())) {
                    draw(session, terminal);
                }
            }
        } catch (IOException e) {
            throw VersionxException.io("use the terminal", e);
        }
    }

    private static void press(ScreenStack session, String key, int page) {
        if (key.equals("ctrl-c")) {
            throw Cancellation.error();
        } else if (session.screens.isEmpty() || (!(session.isBusy() && MOVES.contains(key)) && session.takes(key))) {
            return;
        }
        Screen screen = session.screens.element();
        switch (key) {
            case "q" -> session.screens.clear();
            case "esc" -> session.back();
            case "up" -> screen.cursor--;
            case "down" -> screen.cursor++;
            case "page up" -> screen.cursor -= page;
            case "page down" -> screen.cursor += page;
            case "home" -> screen.cursor = 0;
            case "end" -> screen.cursor = Integer.MAX_VALUE;
            default -> screen.press(key);
        }
    }

    private void draw(ScreenStack session, Terminal terminal) {
        Screen screen = session.screens.peek();
        if (screen == null) {
            return;
        }
        int columns = Math.max(20, terminal.size().columns());
        Screen.Body body = screen.body(columns - MARGIN);
        List<List<Span>> below = Stream.concat(body.below().stream(), Stream.of(session.message()))
                .flatMap(
                        line -> TextLayout.wrap(line, columns - MARGIN).stream().limit(5))
                .toList();
        int height = Math.max(1, terminal.size().rows() - 3 - body.above().size() - below.size());
        int count = body.lines().size();
        int top = screen.scroll(count, height, body.isList());
        String place = count <= height ? "" : (top + 1) + "-" + Math.min(count, top + height) + " of " + count;
        String title =
                TextLayout.cut(" versionx · " + UntrustedText.line(screen.title(), 300), columns - place.length() - 2);

        List<String> frame = new ArrayList<>(List.of(
                inverse(title + " ".repeat(Math.max(0, columns - TextLayout.width(title) - place.length() - 1)) + place
                        + " "),
                ""));
        body.above().forEach(line -> frame.add(painted(line)));
        for (int at = top; at < top + height; at++) {
            frame.add(
                    at >= count
                            ? ""
                            : body.isList() && at == screen.cursor
                                    ? inverse("> "
                                            + body.lines().get(at).stream()
                                                    .map(Span::text)
                                                    .collect(Collectors.joining()))
                                    : painted(body.lines().get(at)));
        }
        below.forEach(line -> frame.add(painted(line)));
        frame.add(paint.apply(
                StyledText.Style.DIM,
                TextLayout.cut(
                        session.isBusy()
                                ? " esc cancel"
                                : " " + screen.keys() + (session.screens.size() > 1 ? "  esc back" : "") + "  q quit",
                        columns)));
        terminal.draw(frame);
    }

    private String painted(List<Span> line) {
        return line.stream()
                .map(span -> paint.apply(span.style(), span.text()))
                .collect(Collectors.joining("", " ".repeat(MARGIN), ""));
    }

    private static String inverse(String text) {
        return "\033[7m" + text + "\033[0m";
    }
}
