package dev.versionx.tools.view;

import dev.versionx.text.UntrustedText;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A result for people and for agents' text: lines of styled words, free of control characters. */
public final class StyledText {
    private final List<List<Span>> lines = new ArrayList<>();

    public enum Style {
        PLAIN,
        HEADING,
        ADDED,
        REMOVED,
        WARNING,
        DIM;

        public Span of(@Nullable Object text) {
            return new Span(
                    this,
                    text == null ? "" : UntrustedText.clean(text.toString()).replace('\n', ' '));
        }
    }

    public record Span(Style style, String text) {}

    public List<List<Span>> lines() {
        return List.copyOf(lines);
    }

    /** With long lines folded to this width. With 0, none is. */
    public StyledText fitted(int columns) {
        StyledText fitted = new StyledText();
        lines.forEach(line -> fitted.lines.addAll(TextLayout.wrap(line, columns)));
        return fitted;
    }

    public String text() {
        return lines.stream()
                .map(line -> line.stream().map(Span::text).collect(Collectors.joining()))
                .collect(Collectors.joining("\n"));
    }

    public StyledText line(Span... spans) {
        lines.add(List.of(spans));
        return this;
    }

    /** Text that may have several lines. */
    public StyledText add(Style style, String text) {
        text.lines().forEach(line -> line(style.of(line)));
        return this;
    }

    /** An empty line, unless there is one or nothing has been said. */
    public StyledText gap() {
        return lines.isEmpty() || lines.get(lines.size() - 1).isEmpty() ? this : line();
    }

    public StyledText notes(List<String> notes) {
        notes.forEach(note -> line(Style.WARNING.of("Note: "), Style.PLAIN.of(note)));
        return this;
    }

    /** Rows in aligned columns. A cell that is much wider than a name does not widen its column. */
    public StyledText table(String indent, List<List<Span>> rows) {
        Map<Integer, Integer> widths = new HashMap<>();
        for (List<Span> row : rows) {
            IntStream.range(0, row.size())
                    .forEach(column -> widths.merge(
                            column, Math.min(44, row.get(column).text().length()), Math::max));
        }
        for (List<Span> row : rows) {
            List<Span> line = new ArrayList<>();
            String space = indent;
            for (int column = 0; column < row.size(); column++) {
                Span cell = row.get(column);
                if (!cell.text().isEmpty()) {
                    line.addAll(List.of(Style.PLAIN.of(space), cell));
                    space = "";
                }
                int width = widths.getOrDefault(column, 0);
                space += width == 0
                        ? ""
                        : " ".repeat(Math.max(0, width - cell.text().length()) + 2);
            }
            lines.add(line);
        }
        return this;
    }
}
