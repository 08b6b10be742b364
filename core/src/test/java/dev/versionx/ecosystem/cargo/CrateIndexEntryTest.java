package dev.versionx.ecosystem.cargo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;
import tools.jackson.core.exc.UnexpectedEndOfInputException;

class CrateIndexEntryTest {
    private static final String LINE = "{\"name\": \"a\", \"vers\": \"1.0.0\", \"deps\": [], \"features\": {}}\n";

    private static List<CrateIndexEntry> parse(String text) throws IOException {
        return CrateIndexEntry.parseAll(new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)));
    }

    @Test
    void aLineThatCannotBeUsedIsSkippedUnlessTheAnswerBreaksOffInIt() throws IOException {
        assertThat(parse("rubbish\n" + LINE + "{\"vers\": \"none\"}\n\n")).hasSize(1);
        assertThatThrownBy(() -> parse(LINE + LINE.substring(0, 25))).isInstanceOf(UnexpectedEndOfInputException.class);
    }
}
