package dev.versionx.text;

import java.util.Collection;
import java.util.Comparator;

/** Puts {@code replacement} in place of the characters from {@code start} up to {@code end}. */
public record Splice(int start, int end, String replacement) {
    public String applyTo(String text) {
        return text.substring(0, start) + replacement + text.substring(end);
    }

    /** Applies splices that do not overlap, all with offsets into the original {@code text}. */
    public static String applyAll(String text, Collection<Splice> splices) {
        StringBuilder result = new StringBuilder();
        int kept = 0;
        for (Splice splice :
                splices.stream().sorted(Comparator.comparingInt(Splice::start)).toList()) {
            result.append(text, kept, splice.start).append(splice.replacement);
            kept = splice.end;
        }
        return result.append(text, kept, text.length()).toString();
    }
}
