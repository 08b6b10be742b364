package dev.versionx.cli.syntax;

import static dev.versionx.tools.command.CommandDefinition.command;
import static dev.versionx.tools.command.CommandParameter.operand;
import static dev.versionx.tools.command.CommandParameter.text;

import dev.versionx.Core;
import dev.versionx.cli.call.ParsedCommand;
import dev.versionx.cli.console.ArgumentChecks;
import dev.versionx.cli.console.Console;
import dev.versionx.cli.console.GlobalFlags;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.text.Wording;
import dev.versionx.tools.command.CommandDefinition;
import dev.versionx.tools.command.CommandParameter;
import dev.versionx.tools.command.CommandParameter.Form;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** {@code versionx manual}: writes man pages, or the references in docs/reference. */
public final class ManualCommand {
    static final CommandDefinition COMMAND = command(
            "manual",
            "Write the man pages into a directory.",
            operand(Form.OPERAND, "DIR", "directory", "Such as ~/.local/share/man/man1."),
            text("--format", "man|markdown", "markdown writes references of the commands, tools and settings."));

    private ManualCommand() {}

    public static void write(Context context, ParsedCommand line, Console console) {
        boolean man = "man"
                .equals(ArgumentChecks.choice(
                        "--format", line.arguments().path("format").asString("man"), "man", "markdown"));
        Path directory = ArgumentChecks.path(
                context, "DIR", line.arguments().path("directory").asString());
        Map<String, String> pages = man ? manPages(new HelpGuide()) : ReferencePages.pages(new HelpGuide());
        try {
            if (!Files.isDirectory(directory)) {
                Files.createDirectories(directory);
            }
            for (Map.Entry<String, String> page : pages.entrySet()) {
                Files.writeString(directory.resolve(page.getKey()), page.getValue());
            }
        } catch (IOException e) {
            throw VersionxException.io("write in " + directory, e);
        }
        if (line.flags().json()) {
            console.printJson(Map.of("directory", directory.toString(), "pages", pages.keySet()));
        } else if (!line.flags().quiet()) {
            console.print("Wrote " + Wording.count(pages.size(), "page") + " in " + directory + "\n");
        }
    }

    private static Map<String, String> manPages(HelpGuide guide) {
        Map<String, String> pages = new TreeMap<>();
        StringBuilder index =
                new StringBuilder(head("versionx", CommandLineParser.SUMMARY, "versionx [FLAGS] COMMAND"));
        guide.groups()
                .forEach((heading, commands) -> index.append(section(
                        heading, commands.stream().map(command -> entry(page(command) + "(1)", command.help())))));
        pages.put("versionx.1", index + section("Flags of every command", entries(GlobalFlags.PARAMETERS)));
        for (CommandDefinition command : CommandFamily.all()) {
            pages.put(
                    page(command) + ".1",
                    head(page(command), command.help(), synopsis(command))
                            + section("Options", entries(command.parameters()))
                            + section(
                                    "Commands",
                                    CommandFamily.under(command).map(below -> entry(page(below) + "(1)", below.help())))
                            + section(
                                    "Examples",
                                    guide.examples(command).stream()
                                            .map(example -> ".nf\n" + roff(example) + "\n.fi\n"))
                            + section("See also", Stream.of(".BR versionx (1)\n")));
        }
        return pages;
    }

    static String synopsis(CommandDefinition command) {
        return "versionx " + command.name() + (command.isGroup() ? " COMMAND" : "")
                + (command.parameters().stream()
                                .anyMatch(parameter -> !parameter.flag().isEmpty())
                        ? " [FLAGS]"
                        : "")
                + command.parameters().stream()
                        .filter(parameter -> parameter.flag().isEmpty())
                        .map(operand -> " " + spelling(operand))
                        .collect(Collectors.joining());
    }

    static String spelling(CommandParameter parameter) {
        return switch (parameter.form()) {
            case OPTIONAL_OPERAND -> "[" + parameter.label() + "]";
            case OPERANDS -> "[" + parameter.label() + "...]";
            default -> (parameter.flag().replace("|", ", ") + " " + parameter.label()).strip();
        };
    }

    private static String page(CommandDefinition command) {
        return "versionx-" + command.name().replace(' ', '-');
    }

    private static String head(String name, String summary, String synopsis) {
        return ".TH " + name.toUpperCase(Locale.ROOT) + " 1 \"\" \"Versionx " + Core.version()
                + "\" \"Versionx Manual\"\n.nh\n.ad l\n" + ".SH NAME\n" + name + " \\- " + roff(summary)
                + "\n.SH SYNOPSIS\n" + roff(synopsis) + "\n";
    }

    private static Stream<String> entries(List<CommandParameter> parameters) {
        return parameters.stream().map(parameter -> entry(spelling(parameter), parameter.help()));
    }

    private static String entry(String term, String meaning) {
        return ".TP\n\\fB" + roff(term) + "\\fR\n" + roff(meaning) + "\n";
    }

    private static String section(String heading, Stream<String> entries) {
        String body = entries.collect(Collectors.joining());
        return body.isEmpty() ? "" : ".SH " + heading.toUpperCase(Locale.ROOT) + "\n" + body;
    }

    /** Unescaped, these would be printed as typographers' signs, which no shell takes. */
    private static String roff(String text) {
        return text.replace("\\", "\\e")
                .replace("-", "\\-")
                .replace("'", "\\(aq")
                .replace("~", "\\(ti")
                .replace("…", "...")
                .replaceFirst("^\\.", "\\\\&.");
    }
}
