package dev.versionx.cli.syntax;

import dev.versionx.cli.call.ParsedCommand;
import dev.versionx.cli.console.ArgumentChecks;
import dev.versionx.cli.console.ColourPalette;
import dev.versionx.cli.console.GlobalFlags;
import dev.versionx.error.VersionxException;
import dev.versionx.fleet.Selection;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import dev.versionx.tools.command.CommandDefinition;
import dev.versionx.tools.command.CommandParameter;
import dev.versionx.tools.view.StyledText;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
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
public final class CommandLineParser {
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

    public static ParsedCommand parse(List<String> words) {
        return FastArgumentParser.read(words).orElseGet(() -> parseInFull(words));
    }

    static ParsedCommand parseInFull(List<String> words) {
        ParseResult parsed;
        try {
            // Building a command takes time, so only those that the line may mean are registered.
            List<String> tops = CommandFamily.all().stream()
                    .filter(each -> words.contains(each.name()) || !Collections.disjoint(words, each.aliases()))
                    .map(CommandDefinition::top)
                    .toList();
            parsed = parser(each -> tops.contains(each.top())).parseArgs(words.toArray(String[]::new));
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
        CommandDefinition command = (CommandDefinition) last.commandSpec().userObject();
        ObjectNode arguments = JsonNodeFactory.instance.objectNode();
        if (parsed.isVersionHelpRequested()) {
            return new ParsedCommand(named("version"), arguments, flags);
        } else if (help || (command == null && !flags.json())) {
            arguments.putArray("words").add(command == null ? "" : command.name());
            return new ParsedCommand(named("help"), arguments, flags);
        } else if (command == null || command.isGroup()) {
            throw ArgumentChecks.error(
                    last.commandSpec().qualifiedName() + " needs a command", choices(last.commandSpec()));
        }
        arguments.setAll(command.impliedArguments());
        for (ArgSpec matched : last.matchedArgs()) {
            if (matched.userObject() instanceof CommandParameter parameter
                    && !GlobalFlags.PARAMETERS.contains(parameter)) {
                PicocliParameters.put(parameter, matched, arguments);
            }
        }
        scope(parsed, command, arguments);
        return new ParsedCommand(command, arguments, flags);
    }

    /** The help of the command with this name, or for an empty name the program's. */
    public static String help(String name, boolean coloured) {
        CommandLine shown = parser(command -> name.startsWith(command.top()));
        HelpGuide guide = new HelpGuide();
        if (name.isEmpty()) {
            shown.getCommandSpec()
                    .usageMessage()
                    .customSynopsis(PROGRAM + " [OPTIONS] COMMAND")
                    .footer("%nFor a command's flags and examples, see: versionx help COMMAND");
            shown.getHelpSectionMap()
                    .put(
                            CommandLine.Model.UsageMessageSpec.SECTION_KEY_OPTION_LIST_HEADING,
                            help -> guide.overview(new ColourPalette(coloured)) + "\n"
                                    + new ColourPalette(coloured)
                                            .paint(StyledText.Style.HEADING, "Flags of every command")
                                    + "\n");
        } else {
            for (String word : named(name).name().split(" ", -1)) {
                shown = Objects.requireNonNull(shown.getSubcommands().get(word));
            }
            List<String> examples = guide.examples(named(name));
            shown.getHelpSectionMap()
                    .put(
                            CommandLine.Model.UsageMessageSpec.SECTION_KEY_FOOTER_HEADING,
                            help -> examples.isEmpty() ? "" : "\nExamples:\n  " + String.join("\n  ", examples) + "\n");
        }
        return shown.getUsageMessage(coloured ? Help.Ansi.ON : Help.Ansi.OFF);
    }

    /** Passes on {@code --scope} and {@code --shard}, or refuses them where they have no meaning. */
    private static void scope(ParseResult parsed, CommandDefinition command, ObjectNode arguments) {
        Map<String, String> given = new TreeMap<>();
        for (ParseResult level = parsed; level != null; level = level.subcommand()) {
            level.matchedOptions().stream()
                    .filter(option -> option.longestName().matches("--scope|--shard"))
                    .forEach(option -> given.put(option.longestName().substring(2), option.getValue()));
        }
        boolean plain = Selection.of(given.get("scope"), given.get("shard")).equals(Selection.WORKSPACE);
        if (command.isScoped()) {
            given.forEach(arguments::put);
        } else if (!plain) {
            throw ArgumentChecks.error(
                    "versionx " + command.name() + " works in one workspace, and takes no --scope or --shard",
                    "Name a member's directory with --cwd.");
        }
    }

    private static CommandDefinition named(String name) {
        return CommandFamily.find(name).orElseThrow(() -> unknownCommand(name, "See: versionx --help"));
    }

    public static CommandLine parser(Predicate<CommandDefinition> wanted) {
        CommandSpec root = describe(CommandSpec.create(), SUMMARY, List.of());
        root.name(PROGRAM)
                .addOption(OptionSpec.builder("-V", "--version")
                        .versionHelp(true)
                        .description("Print the version.")
                        .build());
        for (CommandDefinition command :
                CommandFamily.all().stream().filter(wanted).toList()) {
            CommandSpec spec =
                    describe(CommandSpec.wrapWithoutInspection(command), command.help(), command.parameters());
            spec.usageMessage().footer("%nFor the flags that every command takes, see: versionx --help");
            spec.aliases(command.aliases().toArray(String[]::new));
            CommandSpec parent = command.name().equals(command.top())
                    ? root
                    : Objects.requireNonNull(root.subcommands().get(command.top()))
                            .getCommandSpec();
            parent.addSubcommand(command.name().substring(command.name().indexOf(' ') + 1), spec);
        }
        // A name such as @types/node is not a file of arguments, and the directory in --cwd config is no command.
        return new CommandLine(root)
                .setExpandAtFiles(false)
                .setAllowSubcommandsAsOptionParameters(true)
                .setOverwrittenOptionsAllowed(true)
                .setPosixClusteredShortOptionsAllowed(false);
    }

    private static CommandSpec describe(CommandSpec spec, String help, List<CommandParameter> parameters) {
        spec.interpolateVariables(false);
        spec.usageMessage()
                .description(help)
                .abbreviateSynopsis(true)
                .sortOptions(false)
                .longOptionsMaxWidth(26)
                .commandListHeading("%nCommands:%n")
                .parameterListHeading("%n")
                .optionListHeading("%n");
        parameters.forEach(parameter -> spec.add(
                PicocliParameters.spec(parameter, spec.positionalParameters().size())));
        for (CommandParameter global : GlobalFlags.PARAMETERS) {
            spec.addOption(((OptionSpec) PicocliParameters.spec(global, 0))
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
                                name,
                                CommandFamily.all().stream()
                                        .map(CommandDefinition::name)
                                        .toList()))
                        .orElse(otherwise));
    }

    private static String instead(String ours) {
        return "Did you mean " + ours + "?";
    }

    private static String choices(CommandSpec group) {
        return group.userObject() instanceof CommandDefinition command
                ? CommandFamily.under(command)
                        .map(CommandDefinition::name)
                        .collect(Collectors.joining(", ", "The commands are: ", ""))
                : seeHelp(group);
    }

    private static String seeHelp(CommandSpec spec) {
        return "See: " + spec.qualifiedName() + " --help";
    }
}
