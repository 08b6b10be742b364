package dev.versionx.host;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.error.ErrorCode;
import dev.versionx.testing.Sandbox;
import dev.versionx.text.UntrustedText;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CommandTest {
    private Sandbox sandbox;

    @BeforeEach
    void start(@TempDir Path temporary) {
        sandbox = new Sandbox(temporary);
    }

    private Command program(String name) {
        return Command.require(sandbox.context(), name, "");
    }

    @Test
    void anOperandThatStartsWithADashIsRefusedUnlessTheOptionsHaveEnded() {
        assertFails(
                ErrorCode.INVALID_ARGUMENT,
                () -> program("touch").operands("--help"),
                "\"--help\" starts with -",
                "touch");

        program("touch").with("--").operands("--help").run();
        assertThat(sandbox.files()).containsOnlyKeys("--help");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"$(touch ran)", "`touch ran`", "a;touch ran", "'; touch ran; '", "* \"b\" \\c", "~", "naïve"})
    void textIsOneWordToAProgramAndInAHintThatIsPasted(String text) {
        assertThat(program("printf").with("[%s]").operands(text).run().stdout()).isEqualTo("[" + text + "]");
        assertThat(program("sh")
                        .verbatim(List.of("-c", "printf '[%s]' " + UntrustedText.word(text)))
                        .run()
                        .stdout())
                .isEqualTo("[" + text + "]");
        assertThat(sandbox.files()).isEmpty();
    }
}
