package dev.versionx.cli.syntax;

import dev.versionx.cli.call.ParsedCommand;
import dev.versionx.cli.console.GlobalFlags;
import dev.versionx.tools.command.CommandParameter.Form;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Reads the commonest lines, a command's name and a few switches, without picocli. Its classes are too old for the class
 * archive, and so are a quarter of a cold start.
 */
final class FastArgumentParser {
    private static final Set<String> SWITCHES = Set.of("--json", "--offline", "--quiet", "--no-daemon");

    private FastArgumentParser() {}

    /** Empty for any other line. */
    static Optional<ParsedCommand> read(List<String> words) {
        List<String> name = words.stream()
                .takeWhile(word -> word.indexOf(' ') < 0 && !word.startsWith("-"))
                .toList();
        List<String> flags = words.subList(name.size(), words.size());
        if (!SWITCHES.containsAll(flags) || new HashSet<>(flags).size() < flags.size()) {
            return Optional.empty();
        }
        return CommandFamily.find(String.join(" ", name))
                .filter(command -> !command.isGroup()
                        && command.parameters().stream().noneMatch(parameter -> parameter.form() == Form.OPERAND))
                .map(command -> new ParsedCommand(command, command.impliedArguments(), GlobalFlags.ofSwitches(flags)));
    }
}
