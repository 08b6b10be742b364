package dev.versionx.inputs;

import static org.assertj.core.api.Assertions.assertThatCode;

import dev.versionx.testing.Sandbox;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The fuzz targets, on their seeds and on what fuzzing has found. {@link SavedFormsTest} has the seeds that are files. */
class FuzzCasesTest {
    @TempDir
    private Path temporary;

    @Test
    void noSeedIsRefused() {
        Sandbox sandbox = new Sandbox(temporary);
        TextTargets.ALL.forEach(target -> target.seeds()
                .forEach(seed -> assertThatCode(() -> target.check().on(sandbox, seed.getBytes(StandardCharsets.UTF_8)))
                        .as(target + ": " + seed)
                        .doesNotThrowAnyException()));
    }

    /** Each is named TARGET/WHAT_IT_SHOWS. */
    static Stream<String> found() throws IOException, URISyntaxException {
        Path top = folder();
        try (Stream<Path> files = Files.walk(top)) {
            return files
                    .filter(Files::isRegularFile)
                    .map(file -> top.relativize(file).toString())
                    .sorted()
                    .toList()
                    .stream();
        }
    }

    @ParameterizedTest
    @MethodSource("found")
    void whatFuzzingFoundStaysMended(String name) throws IOException, URISyntaxException {
        Target target = Target.named(name.substring(0, name.indexOf('/')));
        byte[] input = Files.readAllBytes(folder().resolve(name));

        assertThatCode(() -> target.run(new Sandbox(temporary), input)).doesNotThrowAnyException();
    }

    private static Path folder() throws URISyntaxException {
        return Path.of(FuzzCasesTest.class.getResource("found").toURI());
    }
}
