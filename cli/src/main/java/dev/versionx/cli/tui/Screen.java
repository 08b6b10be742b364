package dev.versionx.cli.tui;

import dev.versionx.text.UntrustedText;
import dev.versionx.tools.view.StyledText;
import dev.versionx.tools.view.StyledText.Span;
import dev.versionx.tools.view.TextLayout;
import java.util.List;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** One view. It keeps its place while others lie over it. */
abstract class Screen {
    /** The chosen line of a list, or the first line shown of a text. */
    int cursor;

    private int top;

    /** {@code above} and {@code below} stay while {@code lines} scroll. */
    record Body(List<List<Span>> above, List<List<Span>> lines, List<List<Span>> below, boolean isList) {
        static Body text(List<List<Span>> lines, int columns) {
            return new Body(
                    List.of(),
                    lines.stream()
                            .flatMap(line -> TextLayout.wrap(line, columns).stream())
                            .toList(),
                    List.of(),
                    false);
        }

        static Body list(List<String> headings, List<List<Span>> rows, List<List<Span>> below, int columns) {
            List<List<Span>> all = TextLayout.table(
                    Stream.concat(
                                    Stream.of(headings.stream()
                                            .map(heading -> span(StyledText.Style.DIM, heading))
                                            .toList()),
                                    rows.stream())
                            .toList(),
                    columns);
            return new Body(all.subList(0, 1), all.subList(1, all.size()), below, true);
        }

        static Body notice(String text, int columns) {
            return text(List.of(List.of(span(StyledText.Style.DIM, text))), columns);
        }
    }

    abstract String title();

    /** Its own keys, for the last line. */
    abstract String keys();

    abstract Body body(int columns);

    abstract void press(String key);

    /** Called when it comes to the front. */
    abstract void load();

    /** Called about twice a second while it is in front. */
    void tick() {}

    /** Moves within {@code count} lines, and gives the first that is in view. */
    final int scroll(int count, int height, boolean isList) {
        cursor = Math.max(0, Math.min(cursor, isList ? count - 1 : count - height));
        top = isList
                ? Math.max(0, Math.max(cursor - height + 1, Math.min(Math.min(top, cursor), count - height)))
                : cursor;
        return top;
    }

    static Span span(StyledText.Style style, String text) {
        return new Span(style, UntrustedText.line(text, 2000));
    }

    static Span plain(JsonNode value) {
        return span(StyledText.Style.PLAIN, value.asString(""));
    }
}
