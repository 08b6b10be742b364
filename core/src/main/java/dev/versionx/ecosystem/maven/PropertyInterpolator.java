package dev.versionx.ecosystem.maven;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Maven's {@code ${name}}. */
final class PropertyInterpolator {
    private static final Pattern EXPRESSION = Pattern.compile("\\$\\{([^${}]+)}");
    private static final int DEEPEST = 16;
    private static final int LONGEST = 1 << 14;

    private PropertyInterpolator() {}

    static List<String> namesIn(String text) {
        return text.contains("${")
                ? EXPRESSION
                        .matcher(text)
                        .results()
                        .map(found -> found.group(1))
                        .toList()
                : List.of();
    }

    /** The name, where the text is one expression and nothing else. */
    static Optional<String> soleName(String text) {
        Matcher expression = EXPRESSION.matcher(text);
        return expression.matches() ? Optional.of(expression.group(1)) : Optional.empty();
    }

    /** An expression that has no value, or leads back to itself, stays as it is written. */
    static String expand(String text, Function<String, Optional<String>> values) {
        String expanded = text;
        for (int depth = 0; depth < DEEPEST && expanded.contains("${") && expanded.length() < LONGEST; depth++) {
            String next = EXPRESSION
                    .matcher(expanded)
                    .replaceAll(found -> Matcher.quoteReplacement(
                            values.apply(found.group(1)).orElse(found.group())));
            if (next.equals(expanded)) {
                break;
            }
            expanded = next;
        }
        return expanded;
    }
}
