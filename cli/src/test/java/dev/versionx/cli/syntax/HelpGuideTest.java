package dev.versionx.cli.syntax;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class HelpGuideTest {
    private final HelpGuide guide = new HelpGuide();

    @Test
    void everyExampleParsesAsItsOwnCommand() {
        assertThat(CommandFamily.all())
                .filteredOn(command -> !command.isGroup())
                .allSatisfy(command -> assertThat(guide.examples(command)).allSatisfy(example -> {
                    List<String> words = Pattern.compile("'([^']*)'|\\S+")
                            .matcher(example.replaceFirst(" [>|] .*", ""))
                            .results()
                            .map(word -> word.group(1) == null ? word.group() : word.group(1))
                            .skip(1)
                            .toList();
                    assertThat(CommandLineParser.parse(words).command().name()).isEqualTo(command.name());
                }));
    }

    @Test
    void theHelpHasGroupsAndExamples() {
        assertThat(CommandLineParser.help("", false))
                .containsSubsequence("\nDependencies", "\n  update ", "\nRuntimes", "\n  use ", "--cwd");
        assertThat(CommandLineParser.help("plan show", false)).contains("Examples:\n  versionx plan show plan.json\n");
        assertThat(CommandLineParser.help("plan", false)).contains("versionx plan approve 3f9a");
    }

    @Test
    void theReferencesNameEveryCommandToolAndNestedSetting() {
        Map<String, String> pages = ReferencePages.pages(guide);

        assertThat(pages.get("commands.md"))
                .contains(CommandFamily.all().stream()
                        .filter(command -> !command.isGroup())
                        .map(command -> "### " + command.name() + "\n")
                        .toList());
        assertThat(pages.get("tools.md"))
                .contains("## update_plan\n", "| `names` | list of string |")
                .doesNotContain("plan_approve");
        assertThat(pages.get("config.md")).contains("| `update.to` | `patch`, `compatible`, `latest`, `next-major` |");
    }
}
