package dev.versionx.cli.syntax;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.cli.call.ParsedCommand;
import dev.versionx.tools.command.CommandDefinition;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FastArgumentParserTest {
    @ParameterizedTest
    @ValueSource(strings = {"", " --json", " --quiet --offline --no-daemon"})
    void whatItReadsIsWhatPicocliReads(String flags) {
        int read = 0;
        for (CommandDefinition command : CommandFamily.all()) {
            List<String> words = List.of((command.name() + flags).split(" ", -1));
            Optional<ParsedCommand> plain = FastArgumentParser.read(words);
            if (plain.isPresent()) {
                assertThat(plain.get()).isEqualTo(CommandLineParser.parseInFull(words));
                read++;
            }
        }
        assertThat(read).isGreaterThan(20);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "apply", "plan", "plan list", "status,extra", "status,--help", "plan,--json,list"})
    void anythingElseIsLeftToPicocli(String line) {
        assertThat(FastArgumentParser.read(List.of(line.split(",", -1)))).isEmpty();
    }
}
