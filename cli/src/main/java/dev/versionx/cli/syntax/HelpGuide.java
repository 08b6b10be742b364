package dev.versionx.cli.syntax;

import dev.versionx.cli.console.ColourPalette;
import dev.versionx.tools.command.CommandDefinition;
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

/** The help's groups and examples, from guide.txt. A command that is not there has no example, and a last group. */
public final class HelpGuide {
    private static final String PREFIX = "  versionx ";

    private final List<CommandDefinition> commands = CommandFamily.all();
    private final Map<String, List<CommandDefinition>> groups = new LinkedHashMap<>();
    private final Map<String, List<String>> examples = new LinkedHashMap<>();

    public HelpGuide() {
        String group = "";
        List<String> current = new ArrayList<>();
        for (String line : resource("/dev/versionx/cli/guide.txt")
                .lines()
                .filter(each -> !each.isBlank())
                .toList()) {
            if (line.startsWith("# ")) {
                group = line.substring(2);
            } else if (line.startsWith(PREFIX)) {
                current.add(line.strip());
            } else {
                current = new ArrayList<>();
                examples.put(line, current);
                place(group, command -> command.name().equals(line));
            }
        }
        place("More", command -> !examples.containsKey(command.name()));
    }

    private void place(String group, Predicate<CommandDefinition> which) {
        commands.stream()
                .filter(which)
                .filter(command -> command.name().equals(command.top()))
                .forEach(command ->
                        groups.computeIfAbsent(group, key -> new ArrayList<>()).add(command));
    }

    /** The commands of one word, by heading. */
    Map<String, List<CommandDefinition>> groups() {
        return groups;
    }

    /** A group of commands has the first example of each. */
    List<String> examples(CommandDefinition command) {
        return command.isGroup()
                ? CommandFamily.under(command)
                        .flatMap(each -> examples(each).stream().limit(1))
                        .toList()
                : examples.getOrDefault(command.name(), List.of());
    }

    /** The list in the program's own help. */
    String overview(ColourPalette palette) {
        StringBuilder text = new StringBuilder();
        groups.forEach((heading, listed) -> {
            text.append('\n')
                    .append(palette.paint(StyledText.Style.HEADING, heading))
                    .append('\n');
            listed.forEach(command -> text.append(String.format(
                    Locale.ROOT, "  %-13s %s\n", command.name(), command.help().replaceFirst("(?<=\\.) [A-Z].*", ""))));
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
