package dev.versionx.cli.syntax;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.Core;
import dev.versionx.PlanOptions;
import dev.versionx.host.Origin;
import dev.versionx.plan.Plan;
import dev.versionx.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CompletionCommandTest {
    private Sandbox sandbox;

    @BeforeEach
    void project(@TempDir Path temporary) {
        sandbox = new Sandbox(temporary)
                .write("package.json", "{\"name\": \"top\", \"workspaces\": [\"*\"]}")
                .write("a/package.json", "{\"name\": \"@acme/a\", \"version\": \"1.0.0\"}")
                .write("b/package.json", "{\"name\": \"$(reboot)\", \"version\": \"1.0.0\"}");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            outd                       | outdated
            --cwd status plan sh       | show
            update --min               | --min-age
            update left --to l         | latest
            update --bind=t            | --bind=tree
            update --ecosystem _       | npm
            mcp install cl             | claude-code claude-desktop
            config set update.min      | update.min_age
            release plan top _         | @acme/a top
            changeset add --bump @acme/a=mi | @acme/a=minor
            u terr                     | terraform
            exec node -- _             | ''
            config set update.to 1 _   | ''
            """)
    void theLastWordIsCompletedFromTheVerbsAndTheWorkspace(String line, String expected) {
        assertThat(complete(line)
                        .lines()
                        .map(candidate -> candidate.split("\t", -1)[0])
                        .sorted()
                        .collect(Collectors.joining(" ")))
                .isEqualTo(expected);
    }

    @Test
    void aScopeIsCompletedWithTheMembers() {
        sandbox.write("versionx.toml", "[members]\na = { path = 'a' }\nb = { path = 'b' }\n");

        assertThat(complete("status --scope _").lines())
                .containsExactly("workspace", "fleet", "members:a", "members:b");
        assertThat(complete("status --scope members:a,b")).isEqualTo("members:a,b\n");
        assertThat(complete("release plan @")).isEqualTo("@acme/a\n");
    }

    @Test
    void aPlanIsOfferedByItsIdWithItsSummary() {
        Plan plan = Core.open(sandbox.context()).init(PlanOptions.planOnly());
        assertThat(complete("apply _")).isEqualTo(plan.id().abbreviated() + "\t" + plan.summary() + "\n");
    }

    /** An underscore alone stands for the empty word. */
    private String complete(String line) {
        return CompletionCommand.run(
                sandbox.context().withOrigin(Origin.CLI),
                CommandLineParser.parse(List.of(("completion candidates -- " + line)
                        .replaceFirst("_$", "")
                        .split(" ", -1))));
    }
}
