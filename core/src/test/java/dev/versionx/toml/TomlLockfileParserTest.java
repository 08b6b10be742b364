package dev.versionx.toml;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.text.TextFile;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** tomlj is the reference. */
class TomlLockfileParserTest {
    private static final String SAMPLE = """
            # A comment, with ünïcode 😀
            version = 4
            "quoted key".'and'.bare = [1, -2, 0x1F, 1_000, 1.50, inf, true, 1979-05-27T07:32:00Z, 1979-05-27 07:32:00]

            [[package]]
            name = "a" # after a value
            source = { registry = 'C:\\path', deep.er = { a = [] } }
            marker = "extra == \\"😀\\""
            escapes = "\\t\\u00e9\\\\"
            wheels = [
                # inside
                { url = "u", size = 0 },
                [ "nested" ],
            ]

            [package.metadata.requires]
            text = \"""
            two \\
              lines\\\"""\"""
            raw = '''it''s'''

              [ package . metadata ]
            x = false

            [[package]]
            name = ""
            [[package.files]]
            [metadata]
            """;

    private static String described(TomlNode node) {
        String inside = node.isTable() || node.isArray()
                ? (node.isTable() ? node.entries() : node.elements())
                        .stream().map(TomlLockfileParserTest::described).collect(Collectors.joining("\n", "(", ")"))
                : node.value().orElseThrow().getClass().getSimpleName() + " " + node.text();
        return node.dottedPath() + (node.isTable() ? "" : " at " + node.offset()) + ", line " + node.line() + ": "
                + inside;
    }

    private static String read(Function<TextFile, TomlItem> parser, String text) {
        TextFile file = TextFile.of("uv.lock", text);
        try {
            return described(TomlNode.of(file, parser.apply(file)));
        } catch (VersionxException e) {
            return e.code().id();
        }
    }

    @Test
    void itGivesTheSameValuesAtTheSamePlaces() {
        assertThat(read(TomlLockfileParser::parse, SAMPLE))
                .contains("package.metadata.requires.raw")
                .isEqualTo(read(TomljParser::parse, SAMPLE));
    }

    @Test
    void itTakesAndRefusesTheSameDamagedFiles() {
        Random random = new Random(1);
        String marks = "[]{}\"'\\=.,# \n\t\0a1";
        for (int round = 0; round < Integer.getInteger("versionx.rounds", 1000); round++) {
            int[] points = SAMPLE.codePoints().toArray();
            int at = random.nextInt(points.length);
            int cut = Math.min(points.length - at, random.nextInt(4) == 0 ? random.nextInt(30) : random.nextInt(2));
            String put = random.nextInt(4) == 0
                    ? "\n"
                            + SAMPLE.lines().toList().get(random.nextInt((int)
                                    SAMPLE.lines().count())) + "\n"
                    : String.valueOf(marks.charAt(random.nextInt(marks.length())));
            String text = new String(points, 0, at) + put + new String(points, at + cut, points.length - at - cut);

            assertThat(read(TomlLockfileParser::parse, text))
                    .as("round %d", round)
                    .isEqualTo(read(TomljParser::parse, text));
        }
    }

    @Test
    void aLockfilePastTomljsLimitsIsReadAndItsMergeConflictIsPlaced() {
        String packages = "[[package]]\nname = \"a\"\nversion = \"1\"\n".repeat(40_000);

        assertThat(TomlNode.parse(TextFile.of("Cargo.lock", packages))
                        .at("package")
                        .elements())
                .hasSize(40_000);
        assertFails(
                ErrorCode.CONFIG_INVALID,
                () -> TomlNode.parse(TextFile.of("Cargo.lock", packages + "<<<<<<< HEAD\n")),
                "Cargo.lock:120001:1: Unexpected");
    }
}
