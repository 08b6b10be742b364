package dev.versionx.conformance.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution;
import dev.versionx.conformance.Distribution.Running;
import dev.versionx.testing.Checkout;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Compiles each section of docs/reference/sdk.md, and runs it as a program of its own. */
class SdkExamplesIT extends WorkspaceFixture {
    private static final Pattern APPLIES = Pattern.compile("APPLIED|Options\\.apply\\(|Planning again");

    @TempDir
    static Path classes;

    /** In {@code output}, an ellipsis stands for a digest. */
    record Example(String name, String code, String output) {
        @Override
        public String toString() {
            return name;
        }
    }

    @BeforeAll
    static void compile() throws IOException {
        List<String> preamble = blocks(sections().get(0), "java");
        assertThat(preamble)
                .as("the imports, and the line that opens the workspace")
                .hasSize(2);
        List<String> arguments = new ArrayList<>(List.of(
                "-Xlint:all,-path,-classfile",
                "-Werror",
                "-proc:none",
                "-encoding",
                "UTF-8",
                "-cp",
                classPath(),
                "-d",
                classes.toString()));
        for (Example example : examples()) {
            String source = "%sclass %s { public static void main(String[] arguments) throws Exception {%n%s%s}}"
                    .formatted(preamble.get(0), example.name(), preamble.get(1), example.code());
            arguments.add(Files.writeString(classes.resolve(example.name() + ".java"), source)
                    .toString());
        }
        ByteArrayOutputStream faults = new ByteArrayOutputStream();
        int status = ToolProvider.getSystemJavaCompiler().run(null, faults, faults, arguments.toArray(String[]::new));
        assertThat(status).as(faults.toString(StandardCharsets.UTF_8)).isZero();
    }

    @ParameterizedTest
    @MethodSource("examples")
    void anExamplePrintsWhatThePageShows(Example example) {
        List<String> java = Distribution.java(classes.toString(), example.name());
        String printed = new Running(versionx.program(java.toArray(String[]::new)))
                .finish()
                .ok()
                .stdout();

        assertThat(printed.replaceAll("\\b[0-9a-f]{64}\\b", "…")).isNotEmpty().isEqualTo(example.output());
        if (APPLIES.matcher(example.code() + example.output()).find()) {
            workspace.assertUpdated();
        } else {
            workspace.assertUnchanged();
        }
    }

    static List<Example> examples() throws IOException {
        return sections().stream()
                .skip(1)
                .map(section -> new Example(
                        section.lines().findFirst().orElseThrow().replaceAll("\\W+", "_"),
                        String.join("", blocks(section, "java")),
                        String.join("", blocks(section, "text"))))
                .toList();
    }

    private static List<String> sections() throws IOException {
        return List.of(Files.readString(Checkout.top().resolve("docs/reference/sdk.md"))
                .split("\n## ", -1));
    }

    private static List<String> blocks(String section, String language) {
        return Pattern.compile("(?ms)^```" + language + "\n(.*?)^```$")
                .matcher(section)
                .results()
                .map(block -> block.group(1))
                .toList();
    }

    private static String classPath() {
        return System.getProperty("java.class.path") + File.pathSeparator + classes;
    }
}
