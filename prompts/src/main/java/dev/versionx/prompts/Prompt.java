package dev.versionx.prompts;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A prompt's file has header lines ({@code title:}, {@code description:}, and {@code required:} or {@code optional:}
 * for each argument), a blank line, and a template in which {@code {{name}}} stands for an argument.
 */
public record Prompt(String name, String title, String description, List<Argument> arguments, String template) {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\{(\\w+)}}");

    public record Argument(String name, String description, boolean required) {}

    static Prompt parse(String name, String text) {
        String[] parts = text.split("\n\n", 2);
        Map<String, String> fields = new HashMap<>();
        List<Argument> arguments = new ArrayList<>();
        for (String line : parts[0].lines().toList()) {
            String[] field = line.split(": ", 2);
            if (field[0].equals("required") || field[0].equals("optional")) {
                String[] argument = field[1].split(": ", 2);
                arguments.add(new Argument(argument[0], argument[1], field[0].equals("required")));
            } else {
                fields.put(field[0], field[1]);
            }
        }
        return new Prompt(
                name,
                Objects.requireNonNull(fields.get("title"), "title"),
                Objects.requireNonNull(fields.get("description"), "description"),
                List.copyOf(arguments),
                parts[1]);
    }

    /**
     * Leaves out each line that mentions an argument with no value. Clients send a blank for a field that the user
     * skipped, so that is no value either.
     *
     * @throws IllegalArgumentException for an unknown argument, or a required one with no value
     */
    public String render(Map<String, String> values) {
        List<String> names = arguments.stream().map(Argument::name).toList();
        for (String given : values.keySet()) {
            if (!names.contains(given)) {
                throw new IllegalArgumentException(
                        "The prompt " + name + " takes " + String.join(", ", names) + ", and not " + given);
            }
        }
        UnaryOperator<String> value =
                argument -> values.getOrDefault(argument, "").strip();
        for (Argument argument : arguments) {
            if (argument.required() && value.apply(argument.name()).isEmpty()) {
                throw new IllegalArgumentException("The prompt " + name + " needs the argument " + argument.name());
            }
        }
        return template.lines()
                .filter(line -> PLACEHOLDER
                        .matcher(line)
                        .results()
                        .noneMatch(use -> value.apply(use.group(1)).isEmpty()))
                .map(line -> PLACEHOLDER
                        .matcher(line)
                        .replaceAll(use -> Matcher.quoteReplacement(value.apply(use.group(1)))))
                .collect(Collectors.joining("\n"));
    }
}
