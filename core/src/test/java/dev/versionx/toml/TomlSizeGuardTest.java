package dev.versionx.toml;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.error.ErrorCode;
import dev.versionx.text.TextFile;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TomlSizeGuardTest {
    private static TomlNode parse(String line, int gaps, int lines) {
        return TomlNode.parse(TextFile.of("a.toml", ("[[a]]\n" + (line + "\n").repeat(lines)).repeat(gaps)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "\t # 'a' = 1"})
    void gapsThatWouldHoldTheParserForMinutesAreRefused(String line) {
        assertThat(parse(line, 3, 200).at("a").elements()).hasSize(3);
        assertFails(ErrorCode.TOO_LARGE, () -> parse(line, 1, 20_000), "1,000 lines", "blank or comments");
        assertFails(ErrorCode.TOO_LARGE, () -> parse(line, 90, 900), "blank or comments");
    }
}
