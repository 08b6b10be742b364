package dev.versionx.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.cli.console.StandardStreams;
import dev.versionx.cli.install.RunningProgram;
import dev.versionx.host.Origin;
import dev.versionx.testing.Sandbox;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TerminalTextTest {
    /** A window's title, a cleared screen by the one-character escape, and a change of direction, as JSON and TOML spell them. */
    private static final String HOSTILE = "\\u001b]0;x\\u0007\\u009b2J\\u202eshown";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "status",
                "status --json",
                "config --json",
                "env -s bash",
                "env --json",
                "release plan --no-commit --bump minor"
            })
    void noControlCharacterFromARepositoryReachesATerminal(String line, @TempDir Path temporary) {
        Sandbox sandbox = new Sandbox(temporary)
                .write(
                        "package.json",
                        "{\"name\": \"" + HOSTILE + "\", \"version\": \"1.0.0\", \"dependencies\": {\"a" + HOSTILE
                                + "\": \"file:b\"}}")
                .write(
                        "versionx.toml",
                        "[env]\nNAME = \"" + HOSTILE + "\"\n[update]\nignore = [\"" + HOSTILE + "\"]\n");
        sandbox.env().put("TERM", "dumb");
        sandbox.env().put("VERSIONX_TRUSTED_CONFIG_PATHS", sandbox.root().toString());
        ByteArrayOutputStream terminal = new ByteArrayOutputStream();

        new Cli(
                        sandbox.context().withOrigin(Origin.CLI),
                        new StandardStreams(InputStream.nullInputStream(), terminal, terminal, true, true),
                        new RunningProgram(Path.of("/"), "", ""))
                .run(List.of(line.split(" ", -1)));

        assertThat(terminal.toString(StandardCharsets.UTF_8))
                .contains("shown")
                .doesNotContainPattern("[\\p{Cc}\\p{Cf}&&[^\\n]]");
    }
}
