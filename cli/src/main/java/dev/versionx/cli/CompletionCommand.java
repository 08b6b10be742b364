package dev.versionx.cli;

import dev.versionx.host.Context;
import dev.versionx.text.UntrustedText;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** {@code versionx completion}. The shells' scripts only ask {@code candidates}, so they never go stale. */
final class CompletionCommand {
    private static final List<String> SHELLS = List.of("bash", "zsh", "fish");

    private final Context context;
    private final List<String> operands = new ArrayList<>();
    private Optional<Verb> verb = Optional.empty();

    private CompletionCommand(Context context) {
        this.context = context;
    }

    static List<Verb> verbs() {
        List<Verb> verbs = new ArrayList<>(List.of(
                Verbs.verb("completion", Verb.Action.GROUP, null, "Print a shell's script for tab completion.")));
        SHELLS.forEach(shell -> verbs.add(
                Verbs.verb("completion " + shell, Verb.Action.FRONT_END, null, "Print the script for " + shell + ".")));
        verbs.add(Verbs.verb(
                "completion candidates",
                Verb.Action.FRONT_END,
                null,
                "List what the last word may become. The scripts call this.",
                CommandParameter.operand(
                        CommandParameter.Form.OPERANDS, "WORD", "words", "The line so far, after --.")));
        return verbs;
    }

    static String run(Context context, CommandLineParser.Line line) {
        String which = line.verb().name().substring("completion ".length());
        if (SHELLS.contains(which)) {
            return HelpGuide.resource("completion/versionx." + which);
        }
        List<String> words = line.arguments()
                .path("words")
                .valueStream()
                .map(JsonNode::asString)
                .toList();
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
                Optional<Verb> deeper = next().filter(each -> last(each).equals(word)
                                || CommandLineParser.otherNames(each.name()).contains(word))
                        .findFirst();
                deeper.ifPresentOrElse(found -> verb = Optional.of(found), () -> operands.add(word));
            }
        }
        CompletionCandidates values =
                new CompletionCandidates(where, verb.map(Verb::top).orElse(""));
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

    private Stream<Verb> next() {
        return !operands.isEmpty()
                ? Stream.empty()
                : verb.map(HelpGuide::under)
                        .orElseGet(() ->
                                Verbs.ALL.stream().filter(each -> each.name().equals(each.top())));
    }

    private Optional<CommandParameter> operand() {
        List<CommandParameter> all =
                own().filter(parameter -> parameter.flag().isEmpty()).toList();
        return all.stream()
                .skip(operands.size())
                .findFirst()
                .or(() -> all.stream()
                        .filter(each -> each.form() == CommandParameter.Form.OPERANDS)
                        .findFirst());
    }

    private Stream<CommandParameter> own() {
        return verb.stream().flatMap(each -> each.parameters().stream());
    }

    private Stream<CommandParameter> flags() {
        return Stream.concat(own(), GlobalFlags.PARAMETERS.stream())
                .filter(parameter -> !parameter.flag().isEmpty());
    }

    private Optional<CommandParameter> flag(String name) {
        return flags().filter(flag -> List.of(flag.flag().split("\\|", -1)).contains(name))
                .findFirst();
    }

    private static String last(Verb verb) {
        return verb.name().substring(verb.name().indexOf(' ') + 1);
    }
}
