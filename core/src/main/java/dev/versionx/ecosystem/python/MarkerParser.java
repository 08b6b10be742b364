package dev.versionx.ecosystem.python;

import dev.versionx.text.InputLimits;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a {@link EnvironmentMarker}. */
final class MarkerParser {
    private static final String OPERAND = "\\s*+('[^']*+'|\"[^\"]*+\"|[a-z_.]++)\\s*+";
    private static final Pattern COMPARISON =
            Pattern.compile(OPERAND + "(===|[=!<>~]=|[<>]|in\\b|not\\s++in\\b)" + OPERAND);
    private static final String NUMBERS = "\\d{1,4}(\\.\\d{1,4}){0,2}";
    private static final Map<String, String> MIRRORED = Map.of("<", ">", ">", "<", "<=", ">=", ">=", "<=");

    private final String text;
    private int at;

    private MarkerParser(String text) {
        this.text = text;
    }

    static Optional<EnvironmentMarker> parse(String text) {
        MarkerParser parser = new MarkerParser(text.strip());
        try {
            return Optional.of(parser.any(0)).filter(unused -> parser.at == parser.text.length());
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    private EnvironmentMarker any(int depth) {
        List<EnvironmentMarker> alternatives = new ArrayList<>();
        do {
            List<EnvironmentMarker> parts = new ArrayList<>();
            do {
                parts.add(term(depth));
            } while (take("and"));
            alternatives.add(new EnvironmentMarker.All(parts));
        } while (take("or"));
        return new EnvironmentMarker.Any(alternatives);
    }

    private EnvironmentMarker term(int depth) {
        if (depth < InputLimits.NESTING.most() && take("(")) {
            EnvironmentMarker inner = any(depth + 1);
            if (!take(")")) {
                throw new IllegalArgumentException("A bracket is not closed");
            }
            return inner;
        }
        Matcher found = COMPARISON.matcher(text).region(at, text.length());
        if (!found.lookingAt() || isQuoted(found.group(1)) == isQuoted(found.group(3))) {
            throw new IllegalArgumentException("Not a comparison");
        }
        at = found.end();
        boolean reversed = isQuoted(found.group(1));
        String variable = found.group(reversed ? 3 : 1).replace('.', '_');
        String quoted = found.group(reversed ? 1 : 3);
        String value = quoted.substring(1, quoted.length() - 1);
        String operator = found.group(2).replaceAll("\\s+", " ");
        return variable.matches("python(_full)?_version")
                ? python(
                        reversed ? MIRRORED.getOrDefault(operator, operator) : operator,
                        value,
                        variable.contains("full"))
                : new EnvironmentMarker.Comparison(variable, operator, value, reversed);
    }

    private static EnvironmentMarker python(String operator, String value, boolean full) {
        if (operator.endsWith("in")) {
            List<EnvironmentMarker> each = PythonSettings.words(value.replace(',', ' ')).stream()
                    .map(one -> python(operator.equals("in") ? "==" : "!=", one, full))
                    .toList();
            return operator.equals("in") && !each.isEmpty()
                    ? new EnvironmentMarker.Any(each)
                    : new EnvironmentMarker.All(each);
        }
        String clause = operator + value;
        if (!full && value.matches(NUMBERS)) {
            // python_version has two numbers, so 3.9 there stands for every 3.9.x.
            PythonVersion version = PythonVersion.of(value);
            clause = switch (operator) {
                case ">" -> ">=" + version.next(2);
                case "<=" -> "<" + version.next(2);
                case "==", "!=" -> operator + version.cutTo(2) + ".*";
                default -> clause;
            };
        }
        List<List<String>> clauses = List.of(List.of(clause));
        return VersionSpecifier.parse(clause)
                .<EnvironmentMarker>map(range -> new EnvironmentMarker.Python(clauses, range))
                .orElse(EnvironmentMarker.always());
    }

    private static boolean isQuoted(String operand) {
        return operand.startsWith("'") || operand.startsWith("\"");
    }

    private boolean take(String word) {
        while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
            at++;
        }
        boolean found = text.startsWith(word, at);
        at += found ? word.length() : 0;
        return found;
    }
}
