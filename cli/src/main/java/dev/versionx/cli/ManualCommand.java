package dev.versionx.cli;

import dev.versionx.Core;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.text.Wording;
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
final class ManualCommand {
    static final Verb VERB = Verbs.verb(
            "manual",
            Verb.Action.FRONT_END,
            null,
            "Write the man pages into a directory.",
            CommandParameter.operand(
                    CommandParameter.Form.OPERAND, "DIR", "directory", "Such as ~/.local/share/man/man1."),
            CommandParameter.text(
                    "--format", "man|markdown", "markdown writes references of the commands, tools and settings."));

    private ManualCommand() {}

    static void write(Context context, CommandLineParser.Line line, Console console) {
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
                .forEach((heading, verbs) -> index.append(section(
                        heading, verbs.stream().map(verb -> entry(page(verb) + "(1)", verb.help())))));
        pages.put("versionx.1", index + section("Flags of every command", entries(GlobalFlags.PARAMETERS)));
        for (Verb verb : Verbs.ALL) {
            pages.put(
                    page(verb) + ".1",
                    head(page(verb), verb.help(), synopsis(verb))
                            + section("Options", entries(verb.parameters()))
                            + section(
                                    "Commands",
                                    HelpGuide.under(verb).map(below -> entry(page(below) + "(1)", below.help())))
                            + section(
                                    "Examples",
                                    guide.examples(verb).stream().map(example -> ".nf\n" + roff(example) + "\n.fi\n"))
                            + section("See also", Stream.of(".BR versionx (1)\n")));
        }
        return pages;
    }

    static String synopsis(Verb verb) {
        return "versionx " + verb.name() + (verb.action() == Verb.Action.GROUP ? " COMMAND" : "")
                + (verb.parameters().stream()
                                .anyMatch(parameter -> !parameter.flag().isEmpty())
                        ? " [FLAGS]"
                        : "")
                + verb.parameters().stream()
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

    private static String page(Verb verb) {
        return "versionx-" + verb.name().replace(' ', '-');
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
