package dev.versionx.cli;

import dev.versionx.json.Json;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/**
 * Reads the commonest lines, a command's name and a few switches, without picocli. Its classes are too old for the class
 * archive, and so are a quarter of a cold start.
 */
final class FastArgumentParser {
    private static final Set<String> SWITCHES = Set.of("--json", "--offline", "--quiet", "--no-daemon");

    private FastArgumentParser() {}

    /** Empty for any other line. */
    static Optional<CommandLineParser.Line> read(List<String> words) {
        List<String> name = words.stream()
                .takeWhile(word -> word.indexOf(' ') < 0 && !word.startsWith("-"))
                .toList();
        List<String> flags = words.subList(name.size(), words.size());
        if (!SWITCHES.containsAll(flags) || new HashSet<>(flags).size() < flags.size()) {
            return Optional.empty();
        }
        String typed = String.join(" ", name);
        return Verbs.ALL.stream()
                .filter(verb -> verb.name().equals(typed) && verb.action() != Verb.Action.GROUP)
                .filter(verb -> verb.parameters().stream()
                        .noneMatch(parameter -> parameter.form() == CommandParameter.Form.OPERAND))
                .findFirst()
                .map(verb -> {
                    ObjectNode arguments = JsonNodeFactory.instance.objectNode();
                    verb.implied().forEach((key, value) -> arguments.set(key, Json.MAPPER.valueToTree(value)));
                    return new CommandLineParser.Line(verb, arguments, GlobalFlags.ofSwitches(flags));
                });
    }
}
