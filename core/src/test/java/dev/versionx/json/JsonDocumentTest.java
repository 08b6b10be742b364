package dev.versionx.json;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.text.TextFile;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class JsonDocumentTest {
    @Test
    void eachValueOfALongFileKeepsItsPlaceAcrossTheParsersBuffers() {
        List<String> spellings =
                List.of("\"plain\"", "\"a\\\"b\"", "12.5", "-7", "true", "null", "[1,\"x\"]", "{\"a\":{}}", "\"\"");
        TextFile file = TextFile.of(
                "package-lock.json",
                IntStream.range(0, 60_000)
                        .mapToObj(i -> "\"k" + i + "\":" + " ".repeat(i % 2) + spellings.get(i % spellings.size()))
                        .collect(Collectors.joining(",\n", "{", "}")));

        for (JsonDocument document : List.of(JsonDocument.parse(file), JsonDocument.parseLeniently(file))) {
            for (int i = 0; i < 60_000; i++) {
                assertThat(document.at("k" + i).source()).isEqualTo(spellings.get(i % spellings.size()));
            }
            assertThat(List.of(
                            document.at("k0"),
                            document.at("k1"),
                            document.at("k2"),
                            document.at("k6", "1"),
                            document.at("k8")))
                    .extracting(JsonDocument::scalar)
                    .containsExactly("plain", "a\"b", "12.5", "x", "");
        }
    }
}
