package dev.versionx.cli;

import dev.versionx.error.VersionxException;
import dev.versionx.json.Json;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import dev.versionx.tools.view.StyledText;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import picocli.CommandLine;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** Reads a command line with picocli, and writes the help. */
final class CommandLineParser {
    static final String SUMMARY = "Manages a repository's versions through plans: read one, then apply it.";

    private static final String PROGRAM = "versionx";

    /** What people type from other tools, and our word for it. */
    private static final Map<String, String> HABITS = Map.of(
            "--latest", "--to latest",
            "--major", "--to latest",
            "--minor", "--to compatible",
            "--patch", "--to patch",
            "--dry-run", "--plan",
            "rollback", "undo",
            "revert", "undo",
            "bump", "release plan",
            "publish", "release plan --publish",
            "log", "history");

    private CommandLineParser() {}

    /** A line that parsed. {@code arguments} holds the verb's own parameters, by their keys. */
    record Line(Verb verb, ObjectNode arguments, GlobalFlags flags) {}

    static Line parse(List<String> words) {
        return FastArgumentParser.read(words).orElseGet(() -> parseInFull(words));
    }

    static Line parseInFull(List<String> words) {
        ParseResult parsed;
        try {
            // Building a command takes time, so only those that the line may mean are registered.
            parsed = parser(verb -> words.contains(verb.top()) || !Collections.disjoint(words, otherNames(verb.top())))
                    .parseArgs(words.toArray(String[]::new));
        } catch (ParameterException e) {
            throw explain(e);
        }
        GlobalFlags flags = GlobalFlags.of(parsed);
        ParseResult last = parsed;
        boolean help = parsed.isUsageHelpRequested();
        while (last.hasSubcommand()) {
            last = last.subcommand();
            help |= last.isUsageHelpRequested();
        }
        Verb verb = (Verb) last.commandSpec().userObject();
        ObjectNode arguments = JsonNodeFactory.instance.objectNode();
        if (parsed.isVersionHelpRequested()) {
            return new Line(named("version"), arguments, flags);
        } else if (help || (verb == null && !flags.json())) {
            arguments.putArray("words").add(verb == null ? "" : verb.name());
            return new Line(named("help"), arguments, flags);
        } else if (verb == null || verb.action() == Verb.Action.GROUP) {
            throw ArgumentChecks.error(
                    last.commandSpec().qualifiedName() + " needs a command", choices(last.commandSpec()));
        }
        verb.implied().forEach((key, value) -> arguments.set(key, Json.MAPPER.valueToTree(value)));
        for (ArgSpec matched : last.matchedArgs()) {
            if (matched.userObject() instanceof CommandParameter parameter
                    && verb.parameters().contains(parameter)) {
                parameter.put(matched, arguments);
            }
        }
        FleetVerbs.scope(parsed, verb, arguments);
        return new Line(verb, arguments, flags);
    }

    /** The help of the command with this name, or for an empty name the program's. */
    static String help(String name, boolean coloured) {
        CommandLine command = parser(verb -> name.startsWith(verb.top()));
        HelpGuide guide = new HelpGuide();
        if (name.isEmpty()) {
            command.getCommandSpec()
                    .usageMessage()
                    .customSynopsis(PROGRAM + " [OPTIONS] COMMAND")
                    .footer("%nFor a command's flags and examples, see: versionx help COMMAND");
            command.getHelpSectionMap()
                    .put(
                            CommandLine.Model.UsageMessageSpec.SECTION_KEY_OPTION_LIST_HEADING,
                            help -> guide.overview(new ColourPalette(coloured)) + "\n"
                                    + new ColourPalette(coloured)
                                            .paint(StyledText.Style.HEADING, "Flags of every command")
                                    + "\n");
        } else {
            for (String word : named(name).name().split(" ", -1)) {
                command = Objects.requireNonNull(command.getSubcommands().get(word));
            }
            List<String> examples = guide.examples(named(name));
            command.getHelpSectionMap()
                    .put(
                            CommandLine.Model.UsageMessageSpec.SECTION_KEY_FOOTER_HEADING,
                            help -> examples.isEmpty() ? "" : "\nExamples:\n  " + String.join("\n  ", examples) + "\n");
        }
        return command.getUsageMessage(coloured ? Help.Ansi.ON : Help.Ansi.OFF);
    }

    static List<String> otherNames(String name) {
        return RuntimeVerbs.OTHER_NAMES.getOrDefault(name, ShellVerbs.OTHER_NAMES.getOrDefault(name, List.of()));
    }

    private static Verb named(String name) {
        return Verbs.ALL.stream()
                .filter(verb -> verb.name().equals(name))
                .findFirst()
                .orElseThrow(() -> unknownCommand(name, "See: versionx --help"));
    }

    static CommandLine parser(Predicate<Verb> wanted) {
        CommandSpec root = command(CommandSpec.create(), SUMMARY, List.of());
        root.name(PROGRAM)
                .addOption(OptionSpec.builder("-V", "--version")
                        .versionHelp(true)
                        .description("Print the version.")
                        .build());
        for (Verb verb : Verbs.ALL.stream().filter(wanted).toList()) {
            CommandSpec spec = command(CommandSpec.wrapWithoutInspection(verb), verb.help(), verb.parameters());
            spec.usageMessage().footer("%nFor the flags that every command takes, see: versionx --help");
            spec.aliases(otherNames(verb.name()).toArray(String[]::new));
            CommandSpec parent = verb.name().equals(verb.top())
                    ? root
                    : Objects.requireNonNull(root.subcommands().get(verb.top())).getCommandSpec();
            parent.addSubcommand(verb.name().substring(verb.name().indexOf(' ') + 1), spec);
        }
        // A name such as @types/node is not a file of arguments, and the directory in --cwd config is no command.
        return new CommandLine(root)
                .setExpandAtFiles(false)
                .setAllowSubcommandsAsOptionParameters(true)
                .setOverwrittenOptionsAllowed(true)
                .setPosixClusteredShortOptionsAllowed(false);
    }

    private static CommandSpec command(CommandSpec spec, String help, List<CommandParameter> parameters) {
        spec.interpolateVariables(false);
        spec.usageMessage()
                .description(help)
                .abbreviateSynopsis(true)
                .sortOptions(false)
                .longOptionsMaxWidth(26)
                .commandListHeading("%nCommands:%n")
                .parameterListHeading("%n")
                .optionListHeading("%n");
        parameters.forEach(
                parameter -> spec.add(parameter.spec(spec.positionalParameters().size())));
        for (CommandParameter global : GlobalFlags.PARAMETERS) {
            spec.addOption(((OptionSpec) global.spec(0))
                    .toBuilder().hidden(spec.userObject() != null).build());
        }
        return spec.addOption(OptionSpec.builder("-h", "--help")
                .usageHelp(true)
                .description("Show this help.")
                .build());
    }

    private static VersionxException explain(ParameterException error) {
        CommandSpec spec = error.getCommandLine().getCommandSpec();
        if (error instanceof UnmatchedArgumentException unmatched
                && !unmatched.getUnmatched().isEmpty()) {
            String word = unmatched.getUnmatched().get(0);
            if (word.startsWith("-")) {
                return ArgumentChecks.error(
                        spec.qualifiedName() + " has no flag " + UntrustedText.quote(word),
                        Optional.ofNullable(HABITS.get(word))
                                .filter(ours -> spec.optionsMap().containsKey(ours.split(" ", -1)[0]))
                                .map(CommandLineParser::instead)
                                .or(() -> Wording.didYouMean(
                                        word.split("=", -1)[0],
                                        spec.optionsMap().keySet()))
                                .orElse(seeHelp(spec)));
            } else if (spec.parent() == null || !spec.subcommands().isEmpty()) {
                return unknownCommand(
                        (spec.qualifiedName() + " " + word).substring(PROGRAM.length() + 1), choices(spec));
            }
            return ArgumentChecks.error(
                    spec.qualifiedName() + " does not take " + UntrustedText.quote(word), seeHelp(spec));
        }
        return ArgumentChecks.error(UntrustedText.line(String.valueOf(error.getMessage()), 300), seeHelp(spec));
    }

    private static VersionxException unknownCommand(String name, String otherwise) {
        return ArgumentChecks.error(
                "There is no command " + UntrustedText.quote(name),
                Optional.ofNullable(HABITS.get(name))
                        .map(CommandLineParser::instead)
                        .or(() -> Wording.didYouMean(
                                name, Verbs.ALL.stream().map(Verb::name).toList()))
                        .orElse(otherwise));
    }

    private static String instead(String ours) {
        return "Did you mean " + ours + "?";
    }

    private static String choices(CommandSpec group) {
        return group.userObject() instanceof Verb verb
                ? HelpGuide.under(verb).map(Verb::name).collect(Collectors.joining(", ", "The commands are: ", ""))
                : seeHelp(group);
    }

    private static String seeHelp(CommandSpec spec) {
        return "See: " + spec.qualifiedName() + " --help";
    }
}
