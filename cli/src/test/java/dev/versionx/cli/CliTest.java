package dev.versionx.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.cli.console.ColourPalette;
import dev.versionx.cli.console.StandardStreams;
import dev.versionx.cli.install.RunningProgram;
import dev.versionx.cli.syntax.CommandFamily;
import dev.versionx.host.Origin;
import dev.versionx.json.Json;
import dev.versionx.plan.Plan;
import dev.versionx.testing.Sandbox;
import dev.versionx.tools.command.CommandDefinition;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class CliTest {
    private final RunningProgram program = new RunningProgram(Path.of("/"), "", "");
    private Sandbox sandbox;

    private record Ended(int status, String out, String err) {}

    @BeforeEach
    void project(@TempDir Path temporary) {
        sandbox = new Sandbox(temporary).write("package.json", "{\"name\": \"app\"}\n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            stats                  | invalid_argument | Did you mean status?
            plan shw x             | invalid_argument | Did you mean plan show?
            plan                   | invalid_argument | The commands are: plan show
            update --too latest    | invalid_argument | Did you mean --to?
            update --to newest     | invalid_argument | newest
            update --ttl soon      | invalid_argument | soon
            status extra           | invalid_argument | extra
            apply                  | invalid_argument | apply --help
            config set key         | invalid_argument | VALUE
            config set update.ignore x,y | invalid_argument | A value is TOML
            update --latest        | invalid_argument | Did you mean --to latest?
            rollback               | invalid_argument | Did you mean undo?
            history --limit many   | invalid_argument | many
            status --jobs 0        | invalid_argument | at least 1
            status --scope galaxy  | invalid_argument | Use workspace
            status --cwd=          | invalid_argument | is empty
            self-install --prefix= | invalid_argument | is empty
            help stats             | invalid_argument | Did you mean status?
            status --cwd nowhere   | not_found        | nowhere
            apply absent.json      | not_found        | absent.json
            apply abcdef123456     | not_found        | abcdef123456
            apply package.json     | plan_invalid     | format
            apply -                | plan_invalid     | it is empty
            """)
    void badInputExitsWithOneAndSaysWhyInEitherFormat(String line, String code, String words) {
        Ended human = run(line);
        assertThat(human.status()).isEqualTo(1);
        assertThat(human.out()).isEmpty();
        assertThat(human.err())
                .startsWith("error[" + code + "]: ")
                .contains(words)
                .doesNotContain("\tat ");

        Ended json = run("--json " + line);
        assertThat(json.status()).isEqualTo(1);
        assertThat(json.err()).isEmpty();
        assertThat(Json.parse(json.out()).at("/error/code").asString()).isEqualTo(code);
    }

    @Test
    void onlyVerboseShowsAStackTrace() {
        sandbox.write("versionx.toml", "[update\n");
        assertThat(run("config").err())
                .contains("config_invalid", "versionx.toml:1")
                .doesNotContain("\tat ");
        assertThat(run("config --verbose").err()).contains("\tat dev.versionx");
    }

    @Test
    void everyCommandHasHelpThatNamesItsFlags() {
        for (CommandDefinition command : CommandFamily.all()) {
            Ended help = run(command.name() + " --help");
            assertThat(help).isEqualTo(run("help " + command.name()));
            assertThat(help.out()).startsWith("Usage: versionx " + command.name());
            command.parameters()
                    .forEach(parameter ->
                            assertThat(help.out()).contains(parameter.flag().replace("|", ", "), parameter.label()));
            assertThat(run("--help").out()).containsPattern("\n  " + command.top() + "[ ,]");
        }
    }

    @Test
    void aChangeShowsItsPlanAndThenItsOutcome() {
        assertThat(run("config set update.min_age 3d").out()).containsSubsequence("min_age", "applied");
        assertThat(run("config").out()).contains("min_age = \"3d\"");
        assertThat(run("config unset update.min_age --quiet")).isEqualTo(new Ended(0, "", ""));
        assertThat(sandbox.read("versionx.toml")).doesNotContain("min_age");
    }

    @Test
    void settingVariablesCountsAndNamesTheirFile() {
        assertThat(run("env-vars A=1 B=2").out()).contains("Total: 1 file to change", "Changed versionx.toml in ");
    }

    @Test
    void underJsonAChangeIsOneDocumentEvenWhenItsPlanIsEmpty() {
        JsonNode first = Json.parse(run("init --json").out());
        assertThat(first.path("status").asString()).isEqualTo("applied");
        assertThat(first.path("plan_id")).isEqualTo(first.at("/plan/id"));
        assertThat(first.path("files").toString()).isEqualTo("[\"versionx.toml\"]");

        Ended second = run("init --json");
        assertThat(second.status()).isZero();
        assertThat(Json.parse(second.out()).at("/plan/steps").toString()).isEqualTo("[]");
        assertThat(run("init").out()).contains("Nothing to do").doesNotContain("applied");
    }

    @Test
    void aPipedPlanIsJsonUnlessADiffIsAskedFor() {
        assertThat(Plan.fromJson(run("init --plan").out()).steps()).hasSize(1);
        assertThat(run("init --plan --output human").out())
                .contains("workspace.topology")
                .doesNotStartWith("{");
        assertThat(sandbox.files()).containsOnlyKeys("package.json");
    }

    @Test
    void theRehearsalRunsEveryCommandWithoutAnError(@TempDir Path scratch) {
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        new ClassArchiveTraining(
                        sandbox.context(),
                        new StandardStreams(InputStream.nullInputStream(), err, err, false, false),
                        program,
                        scratch)
                .run();
        assertThat(err.toString(StandardCharsets.UTF_8)).isEmpty();
        assertThat(sandbox.home()).isEmptyDirectory();
    }

    @ParameterizedTest
    @CsvSource({
        "TERM=xterm, true, true",
        "TERM=xterm, false, false",
        "TERM=dumb, true, false",
        "NO_COLOR=1, true, false",
        "NO_COLOR=, true, true",
        "CLICOLOR=0, true, false",
        "CLICOLOR=1, false, false",
        "CLICOLOR_FORCE=1, false, true",
        "CLICOLOR_FORCE=0, false, false",
        "CLICOLOR_FORCE=1 CLICOLOR=0, false, true",
        "CLICOLOR_FORCE=1 NO_COLOR=1, true, false"
    })
    void colourFollowsTheTerminalAndTheEnvironment(String variables, boolean terminal, boolean coloured) {
        Arrays.stream(variables.split(" ", -1))
                .map(pair -> pair.split("=", 2))
                .forEach(pair -> sandbox.env().put(pair[0], pair[1]));
        assertThat(ColourPalette.of(sandbox.context(), terminal).coloured()).isEqualTo(coloured);
    }

    private Ended run(String line) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int status = new Cli(
                        sandbox.context().withOrigin(Origin.CLI),
                        new StandardStreams(InputStream.nullInputStream(), out, err, false, false),
                        program)
                .run(List.of(line.split(" ", -1)));
        return new Ended(status, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
    }
}
