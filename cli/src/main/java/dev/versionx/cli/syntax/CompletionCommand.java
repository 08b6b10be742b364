package dev.versionx.cli.syntax;

import static dev.versionx.tools.command.CommandDefinition.command;
import static dev.versionx.tools.command.CommandDefinition.group;

import dev.versionx.cli.call.ParsedCommand;
import dev.versionx.cli.console.GlobalFlags;
import dev.versionx.host.Context;
import dev.versionx.text.UntrustedText;
import dev.versionx.tools.command.CommandDefinition;
import dev.versionx.tools.command.CommandParameter;
import dev.versionx.tools.command.CommandParameter.Form;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** {@code versionx completion}. The shells' scripts only ask {@code candidates}, so they never go stale. */
public final class CompletionCommand {
    static final List<CommandDefinition> COMMANDS = List.of(
            group("completion", "Print a shell's script for tab completion."),
            command("completion bash", "Print the script for bash."),
            command("completion zsh", "Print the script for zsh."),
            command("completion fish", "Print the script for fish."),
            command(
                    "completion candidates",
                    "List what the last word may become. The scripts call this.",
                    CommandParameter.operand(Form.OPERANDS, "WORD", "words", "The line so far, after --.")));

    private final Context context;
    private final List<String> operands = new ArrayList<>();
    private Optional<CommandDefinition> command = Optional.empty();

    private CompletionCommand(Context context) {
        this.context = context;
    }

    public static String run(Context context, ParsedCommand line) {
        String which = line.command().name().substring("completion ".length());
        if (!which.equals("candidates")) {
            return HelpGuide.resource("/dev/versionx/cli/completion/versionx." + which);
        }
        List<String> words = line.texts("words");
        String typed = words.isEmpty() ? "" : words.get(words.size() - 1);
        return new CompletionCommand(context)
                .candidates(words.subList(0, Math.max(0, words.size() - 1)), typed)
                .filter(candidate ->
                        candidate.word().startsWith(typed) && candidate.word().matches("[\\p{L}\\p{N}@/._:=,+-]+"))
                .map(candidate -> (candidate.word() + "\t" + UntrustedText.line(candidate.help(), 70)).strip() + "\n")
                .distinct()
                .collect(Collectors.joining());
    }

    private Stream<CompletionCandidates.Candidate> candidates(List<String> before, String typed) {
        Optional<CommandParameter> awaited = Optional.empty();
        Context where = context;
        for (String word : before) {
            if (awaited.isPresent()) {
                where = awaited.get().flag().equals("--cwd")
                        ? context.withCwd(context.directories().resolve(word))
                        : where;
                awaited = Optional.empty();
            } else if (word.equals("--")) {
                return Stream.empty();
            } else if (word.startsWith("-") && word.length() > 1) {
                awaited = flag(word).filter(flag -> !flag.label().isEmpty());
            } else {
                Optional<CommandDefinition> deeper = next().filter(each ->
                                last(each).equals(word) || each.aliases().contains(word))
                        .findFirst();
                deeper.ifPresentOrElse(found -> command = Optional.of(found), () -> operands.add(word));
            }
        }
        CompletionCandidates values = new CompletionCandidates(
                where, command.map(CommandDefinition::top).orElse(""));
        if (awaited.isPresent()) {
            return values.of(awaited.get(), typed);
        } else if (typed.startsWith("-") && typed.contains("=")) {
            String[] parts = typed.split("=", 2);
            return flag(parts[0]).stream()
                    .flatMap(flag -> values.of(flag, parts[1]))
                    .map(value -> new CompletionCandidates.Candidate(parts[0] + "=" + value.word(), value.help()));
        } else if (typed.startsWith("-")) {
            return flags().map(flag ->
                    new CompletionCandidates.Candidate(flag.flag().replaceFirst("^.*\\|", ""), flag.help()));
        }
        return Stream.concat(
                next().map(each -> new CompletionCandidates.Candidate(last(each), each.help())),
                operand().stream().flatMap(operand -> values.of(operand, typed)));
    }

    private Stream<CommandDefinition> next() {
        return !operands.isEmpty()
                ? Stream.empty()
                : command.map(CommandFamily::under)
                        .orElseGet(() -> CommandFamily.all().stream()
                                .filter(each -> each.name().equals(each.top())));
    }

    private Optional<CommandParameter> operand() {
        List<CommandParameter> all =
                own().filter(parameter -> parameter.flag().isEmpty()).toList();
        return all.stream()
                .skip(operands.size())
                .findFirst()
                .or(() -> all.stream()
                        .filter(each -> each.form() == Form.OPERANDS)
                        .findFirst());
    }

    private Stream<CommandParameter> own() {
        return command.stream().flatMap(each -> each.parameters().stream());
    }

    private Stream<CommandParameter> flags() {
        return Stream.concat(own(), GlobalFlags.PARAMETERS.stream())
                .filter(parameter -> !parameter.flag().isEmpty());
    }

    private Optional<CommandParameter> flag(String name) {
        return flags().filter(flag -> List.of(flag.flag().split("\\|", -1)).contains(name))
                .findFirst();
    }

    private static String last(CommandDefinition command) {
        return command.name().substring(command.name().indexOf(' ') + 1);
    }
}
