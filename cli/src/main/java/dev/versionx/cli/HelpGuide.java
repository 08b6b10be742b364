package dev.versionx.cli;

import dev.versionx.tools.view.StyledText;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The help's groups and examples, from guide.txt. A command that is not there has no example, and a last group. */
final class HelpGuide {
    private static final String PREFIX = "  versionx ";

    private final Map<String, List<Verb>> groups = new LinkedHashMap<>();
    private final Map<String, List<String>> examples = new LinkedHashMap<>();

    HelpGuide() {
        String group = "";
        List<String> current = new ArrayList<>();
        for (String line :
                resource("guide.txt").lines().filter(each -> !each.isBlank()).toList()) {
            if (line.startsWith("# ")) {
                group = line.substring(2);
            } else if (line.startsWith(PREFIX)) {
                current.add(line.strip());
            } else {
                current = new ArrayList<>();
                examples.put(line, current);
                place(group, verb -> verb.name().equals(line));
            }
        }
        place("More", verb -> !examples.containsKey(verb.name()));
    }

    private void place(String group, Predicate<Verb> which) {
        Verbs.ALL.stream()
                .filter(which)
                .filter(verb -> verb.name().equals(verb.top()))
                .forEach(verb ->
                        groups.computeIfAbsent(group, key -> new ArrayList<>()).add(verb));
    }

    /** The commands of one word, by heading. */
    Map<String, List<Verb>> groups() {
        return groups;
    }

    /** A group of commands has the first example of each. */
    List<String> examples(Verb verb) {
        return verb.action() == Verb.Action.GROUP
                ? under(verb).flatMap(each -> examples(each).stream().limit(1)).toList()
                : examples.getOrDefault(verb.name(), List.of());
    }

    static Stream<Verb> under(Verb parent) {
        return Verbs.ALL.stream().filter(verb -> verb.name().startsWith(parent.name() + " "));
    }

    /** The list in the program's own help. */
    String overview(ColourPalette palette) {
        StringBuilder text = new StringBuilder();
        groups.forEach((heading, verbs) -> {
            text.append('\n')
                    .append(palette.paint(StyledText.Style.HEADING, heading))
                    .append('\n');
            verbs.forEach(verb -> text.append(String.format(
                    Locale.ROOT, "  %-13s %s\n", verb.name(), verb.help().replaceFirst("(?<=\\.) [A-Z].*", ""))));
        });
        return text.toString();
    }

    static String resource(String name) {
        try (InputStream in = Objects.requireNonNull(HelpGuide.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
