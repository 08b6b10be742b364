package dev.versionx.text;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.nio.charset.StandardCharsets;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.eclipse.jgit.diff.Edit;
import org.eclipse.jgit.diff.EditList;
import org.eclipse.jgit.diff.HistogramDiff;
import org.eclipse.jgit.diff.RawText;
import org.eclipse.jgit.diff.RawTextComparator;

/** The hunks of a unified diff, without file headers. It applies at exactly its line numbers, or not at all. */
public final class Patch {
    private static final Pattern HEADER = Pattern.compile("@@ -(\\d{1,9}),(\\d{1,9}) \\+(\\d{1,9}),(\\d{1,9}) @@\n");
    private static final String NO_NEWLINE = "\\ No newline at end of file\n";

    private final List<Hunk> hunks;

    /** Starts count from 0. Each line begins with its sign and keeps its line end, if it has one. */
    private record Hunk(int oldStart, int newStart, List<String> lines) {
        List<String> without(char sign) {
            return lines.stream()
                    .filter(line -> line.charAt(0) != sign)
                    .map(line -> line.substring(1))
                    .toList();
        }
    }

    private Patch(List<Hunk> hunks) {
        this.hunks = hunks;
    }

    /** The patch from one text to another, with {@code context} unchanged lines around each change. */
    public static Patch between(String before, String after, int context) {
        List<String> old = lines(before);
        List<String> fresh = lines(after);
        EditList edits = edits(before, after);
        List<Hunk> hunks = new ArrayList<>();
        int next = 0;
        while (next < edits.size()) {
            int lead = Math.min(context, edits.get(next).getBeginA());
            int at = edits.get(next).getBeginA() - lead;
            Hunk hunk = new Hunk(at, edits.get(next).getBeginB() - lead, new ArrayList<>());
            do {
                Edit edit = edits.get(next++);
                add(hunk, ' ', old.subList(at, edit.getBeginA()));
                add(hunk, '-', old.subList(edit.getBeginA(), edit.getEndA()));
                add(hunk, '+', fresh.subList(edit.getBeginB(), edit.getEndB()));
                at = edit.getEndA();
            } while (next < edits.size() && edits.get(next).getBeginA() - at <= 2 * context);
            add(hunk, ' ', old.subList(at, Math.min(old.size(), at + context)));
            hunks.add(hunk);
        }
        return new Patch(hunks);
    }

    private static void add(Hunk hunk, char sign, List<String> lines) {
        lines.forEach(line -> hunk.lines().add(sign + line));
    }

    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    public static Patch parse(String unified) {
        List<String> lines = lines(unified);
        List<Hunk> hunks = new ArrayList<>();
        int next = 0;
        while (next < lines.size()) {
            Matcher header = HEADER.matcher(lines.get(next++));
            if (!header.matches()) {
                throw new IllegalArgumentException("line " + next + " of the patch is not a hunk header");
            }
            List<String> body = new ArrayList<>();
            while (next < lines.size() && " -+".indexOf(lines.get(next).charAt(0)) >= 0) {
                String line = lines.get(next++);
                if (next < lines.size() && lines.get(next).equals(NO_NEWLINE)) {
                    line = line.substring(0, line.length() - 1);
                    next++;
                }
                body.add(line);
            }
            Hunk hunk = new Hunk(start(header, 1), start(header, 3), body);
            if (hunk.oldStart() < 0 || hunk.newStart() < 0 || !header(hunk).equals(header.group())) {
                throw new IllegalArgumentException("the hunk " + header.group().strip() + " has other line counts");
            }
            hunks.add(hunk);
        }
        return new Patch(hunks);
    }

    /** In a header, an empty range names the line before it. */
    private static int start(Matcher header, int group) {
        return Integer.parseInt(header.group(group)) - (Integer.parseInt(header.group(group + 1)) == 0 ? 0 : 1);
    }

    private static String header(Hunk hunk) {
        return "@@ -" + range(hunk.oldStart(), hunk.without('+').size()) + " +"
                + range(hunk.newStart(), hunk.without('-').size()) + " @@\n";
    }

    private static String range(int start, int length) {
        return (length == 0 ? start : start + 1) + "," + length;
    }

    /** The patched text, or nothing where the patch was not made from {@code text}. */
    public Optional<String> applyTo(String text) {
        List<String> old = lines(text);
        List<List<String>> parts = new ArrayList<>();
        int kept = 0;
        int shift = 0;
        for (Hunk hunk : hunks) {
            List<String> expected = hunk.without('+');
            int end = hunk.oldStart() + expected.size();
            if (hunk.oldStart() < kept
                    || hunk.newStart() != hunk.oldStart() + shift
                    || end > old.size()
                    || !old.subList(hunk.oldStart(), end).equals(expected)) {
                return Optional.empty();
            }
            List<String> replacement = hunk.without('-');
            parts.add(old.subList(kept, hunk.oldStart()));
            parts.add(replacement);
            shift += replacement.size() - expected.size();
            kept = end;
        }
        parts.add(old.subList(kept, old.size()));
        return joined(parts);
    }

    private static Optional<String> joined(List<List<String>> parts) {
        int length =
                parts.stream().flatMap(List::stream).mapToInt(String::length).sum();
        MemoryGuard.require(2L * length, "The patched file");
        StringBuilder text = new StringBuilder(length);
        for (List<String> lines : parts) {
            for (String line : lines) {
                // A line with no end, other than the last, would join the next one, which the patch does not show.
                if (line.isEmpty() || (!text.isEmpty() && text.charAt(text.length() - 1) != '\n')) {
                    return Optional.empty();
                }
                text.append(line);
            }
        }
        return Optional.of(text.toString());
    }

    public Patch reversed() {
        List<Hunk> reversed = new ArrayList<>();
        for (Hunk hunk : hunks) {
            List<String> lines = new ArrayList<>();
            int firstAdded = 0;
            for (String line : hunk.lines()) {
                switch (line.charAt(0)) {
                    case '-' -> lines.add('+' + line.substring(1));
                    case '+' -> lines.add(firstAdded++, '-' + line.substring(1));
                    default -> {
                        lines.add(line);
                        firstAdded = lines.size();
                    }
                }
            }
            reversed.add(new Hunk(hunk.newStart(), hunk.oldStart(), lines));
        }
        return new Patch(reversed);
    }

    static EditList edits(String before, String after) {
        MemoryGuard.require(2L * Math.max(before.length(), after.length()), "Comparing two versions of a file");
        return new HistogramDiff()
                .diff(
                        RawTextComparator.DEFAULT,
                        new RawText(before.getBytes(StandardCharsets.UTF_8)),
                        new RawText(after.getBytes(StandardCharsets.UTF_8)));
    }

    /** The lines, each with its line end. Each is cut from the text when it is asked for. */
    static List<String> lines(String text) {
        IntStream.Builder found = IntStream.builder().add(0);
        for (int end = 0; end < text.length(); ) {
            int newline = text.indexOf('\n', end);
            end = newline < 0 ? text.length() : newline + 1;
            found.add(end);
        }
        int[] starts = found.build().toArray();
        return new AbstractList<>() {
            @Override
            public String get(int index) {
                return text.substring(starts[index], starts[index + 1]);
            }

            @Override
            public int size() {
                return starts.length - 1;
            }
        };
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Patch patch && hunks.equals(patch.hunks);
    }

    @Override
    public int hashCode() {
        return hunks.hashCode();
    }

    @JsonValue
    @Override
    public String toString() {
        StringBuilder unified = new StringBuilder();
        for (Hunk hunk : hunks) {
            unified.append(header(hunk));
            hunk.lines().forEach(line -> unified.append(line).append(line.endsWith("\n") ? "" : "\n" + NO_NEWLINE));
        }
        return unified.toString();
    }
}
