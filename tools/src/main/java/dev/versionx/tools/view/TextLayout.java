package dev.versionx.tools.view;

import dev.versionx.tools.view.StyledText.Span;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Fits styled lines to a terminal's width. */
public final class TextLayout {
    private static final String HANG = "    ";
    private static final Pattern WORD = Pattern.compile(" +|[^ ]+");

    private TextLayout() {}

    /** Drops no character but spaces: what does not fit goes on below, indented, and a table's cell goes there whole. */
    public static List<List<Span>> wrap(List<Span> line, int columns) {
        if (width(line) <= columns || columns < 4 * HANG.length()) {
            return List.of(line);
        }
        List<List<Span>> lines = new ArrayList<>();
        List<Span> row = new ArrayList<>();
        String gap = "";
        int used = 0;
        for (Span piece : line.stream()
                .flatMap(span -> pieces(span, columns - HANG.length()))
                .toList()) {
            if (piece.text().isBlank()) {
                gap += piece.text();
                continue;
            }
            if (used + gap.length() + width(piece.text()) > columns) {
                if (!row.isEmpty()) {
                    lines.add(row);
                }
                row = new ArrayList<>();
                gap = HANG;
                used = 0;
            }
            row.addAll(List.of(new Span(StyledText.Style.PLAIN, gap), piece));
            used += gap.length() + width(piece.text());
            gap = "";
        }
        lines.add(row);
        return lines;
    }

    /** A span that is longer than a line breaks into words, and such a word wherever it must. */
    private static Stream<Span> pieces(Span span, int room) {
        String text = span.text().replace("\t", HANG);
        if (width(text) <= room) {
            return Stream.of(new Span(span.style(), text));
        }
        List<Span> pieces = new ArrayList<>();
        for (MatchResult word : WORD.matcher(text).results().toList()) {
            for (String rest = word.group(); !rest.isEmpty(); ) {
                String head = head(rest, room);
                pieces.add(new Span(span.style(), head));
                rest = rest.substring(head.length());
            }
        }
        return pieces.stream();
    }

    /** One line for each row. The widest columns give way, and a cell that is cut ends in an ellipsis. */
    public static List<List<Span>> table(List<List<Span>> rows, int columns) {
        int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
        rows.forEach(row -> IntStream.range(0, row.size())
                .forEach(at ->
                        widths[at] = Math.max(widths[at], width(row.get(at).text()))));
        for (int over = IntStream.of(widths).sum() + 2 * (widths.length - 1) - columns; over > 0; over--) {
            IntStream.range(0, widths.length)
                    .boxed()
                    .max(Comparator.comparing(at -> widths[at]))
                    .ifPresent(at -> widths[at] = Math.max(1, widths[at] - 1));
        }
        return rows.stream()
                .map(row -> IntStream.range(0, row.size())
                        .mapToObj(at -> {
                            String text = cut(row.get(at).text(), widths[at]);
                            return new Span(
                                    row.get(at).style(),
                                    (at == 0 ? "" : "  ") + text + " ".repeat(widths[at] - width(text)));
                        })
                        .toList())
                .toList();
    }

    public static String cut(String text, int columns) {
        return width(text) <= columns ? text : head(text, columns - 1) + "…";
    }

    private static String head(String text, int columns) {
        int end = 0;
        for (int used = 0; end < text.length(); end = text.offsetByCodePoints(end, 1)) {
            used += width(text.codePointAt(end));
            if (used > columns) {
                break;
            }
        }
        return text.substring(0, end);
    }

    public static int width(List<Span> line) {
        return line.stream().mapToInt(span -> width(span.text())).sum();
    }

    public static int width(String text) {
        return text.codePoints().map(TextLayout::width).sum();
    }

    /** East Asian scripts and emoji take two cells, and accents none. */
    private static int width(int point) {
        if (point < 0x300) {
            return point == '\t' ? 8 : 1;
        }
        boolean wide = Character.isIdeographic(point)
                || (point >= 0x3000 && point <= 0x33FF)
                || (point >= 0xAC00 && point <= 0xD7A3)
                || (point >= 0xFF01 && point <= 0xFF60)
                || (point >= 0x1F300 && point <= 0x1FAFF);
        return Character.getType(point) == Character.NON_SPACING_MARK ? 0 : wide ? 2 : 1;
    }
}
