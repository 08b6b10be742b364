package dev.versionx.step;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.versionx.ecosystem.DependencyEditor;
import dev.versionx.ecosystem.DependencyEditor.Entry;
import dev.versionx.ecosystem.Ecosystem;
import dev.versionx.plan.PatchManifest;
import dev.versionx.text.TextFile;
import dev.versionx.workspace.Ecosystems;
import dev.versionx.workspace.PlannedEdits;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class ManifestPatchesTest {
    private static final String POM = "<project>\n    <artifactId>app</artifactId>\n%s</project>\n";
    private static final String LIBRARY = """
                    <dependency>
                        <groupId>org.example</groupId>
                        <artifactId>lib</artifactId>
                        <version>1.2.0</version>
                        <scope>test</scope>
                    </dependency>
            """;

    static Stream<Arguments> additions() {
        return Stream.of(
                arguments(
                        "package.json",
                        false,
                        "b",
                        "{\n\t\"dependencies\": {\n\t\t\"a\": \"1\",\n\t\t\"c\": \"1\"\n\t}\n}\n",
                        "{\n\t\"dependencies\": {\n\t\t\"a\": \"1\",\n\t\t\"b\": \"^1.2.0\",\n\t\t\"c\": \"1\"\n\t}\n}\n"),
                arguments(
                        "package.json",
                        true,
                        "@x/b",
                        "{\r\n  \"name\": \"app\"\r\n}",
                        "{\r\n  \"name\": \"app\",\r\n  \"devDependencies\": {\r\n    \"@x/b\": \"^1.2.0\"\r\n  }\r\n}"),
                arguments("package.json", false, "b", "{}", "{\n  \"dependencies\": {\n    \"b\": \"^1.2.0\"\n  }\n}"),
                arguments(
                        "Cargo.toml",
                        false,
                        "b",
                        "[package]\nname = 'x'\n\n[dependencies]\na = '1' # why\nc.workspace = true\n",
                        "[package]\nname = 'x'\n\n[dependencies]\na = '1' # why\nb = \"1.2.0\"\nc.workspace = true\n"),
                arguments(
                        "Cargo.toml",
                        true,
                        "b",
                        "[package]\nname = 'x'\n",
                        "[package]\nname = 'x'\n\n[dev-dependencies]\nb = \"1.2.0\"\n"),
                arguments(
                        "pyproject.toml",
                        false,
                        "b[fast]",
                        "[project]\nname = 'x'\ndependencies = [\n    \"a\",  # why\n    \"c\",\n]\n",
                        "[project]\nname = 'x'\ndependencies = [\n    \"a\",  # why\n    \"b[fast]>=1.2.0\",\n    \"c\",\n]\n"),
                arguments(
                        "pyproject.toml",
                        true,
                        "b",
                        "[project]\nname = 'x'\n",
                        "[project]\nname = 'x'\n\n[dependency-groups]\ndev = [\"b>=1.2.0\"]\n"),
                arguments(
                        "pyproject.toml",
                        false,
                        "b",
                        "[tool.poetry.dependencies]\npython = '^3.9'\na = '1'\n",
                        "[tool.poetry.dependencies]\npython = '^3.9'\na = '1'\nb = \"^1.2.0\"\n"),
                arguments("requirements.txt", false, "b", "# pins\na==1", "# pins\na==1\nb==1.2.0\n"),
                arguments(
                        "go.mod",
                        false,
                        "example.com/b",
                        "module x\n\nrequire (\n\texample.com/a v1.0.0\n\texample.com/b v1.0.0 // indirect\n)\n",
                        "module x\n\nrequire (\n\texample.com/a v1.0.0\n\texample.com/b v1.2.0\n)\n"),
                arguments(
                        "pom.xml",
                        true,
                        "org.example:lib",
                        POM.formatted(""),
                        POM.formatted("    <dependencies>\n" + LIBRARY + "    </dependencies>\n")));
    }

    private static PlannedEdits editsOf(String path, String text) {
        return new PlannedEdits(
                Map.of(path, Optional.of(TextFile.decode(path, text.getBytes(StandardCharsets.UTF_8)))));
    }

    private static String text(PlannedEdits edits, String path) {
        return new String(edits.file(path).orElseThrow().bytes(), StandardCharsets.UTF_8);
    }

    private static void reverseLast(PlannedEdits edits) {
        edits.add(((PatchManifest) edits.steps().get(edits.steps().size() - 1)).reversed(), new ManifestPatches());
    }

    @ParameterizedTest
    @MethodSource("additions")
    void anEntryIsAddedInTheFilesOwnStyleAndEachStepCanBeReversed(
            String path, boolean dev, String name, String before, String after) {
        Ecosystem ecosystem = Ecosystems.ofManifest(path).orElseThrow();
        DependencyEditor editor = ecosystem.dependencyEditor().orElseThrow();
        PlannedEdits edits = editsOf(path, before);
        String section = editor.section(edits.file(path).orElseThrow(), dev).orElseThrow();
        Entry entry = new Entry(
                section,
                name,
                editor.requirement(section, name, ecosystem.bound("1.2.0").orElseThrow()));

        assertThat(ManifestPatches.add(edits, path, entry)).isTrue();
        assertThat(text(edits, path)).isEqualTo(after);
        reverseLast(edits);
        assertThat(text(edits, path)).isEqualTo(before);

        PlannedEdits removal = editsOf(path, after);
        assertThat(ManifestPatches.remove(removal, path, entry)).isTrue();
        assertThat(text(removal, path)).doesNotContain("1.2.0");
        reverseLast(removal);
        assertThat(text(removal, path)).isEqualTo(after);
    }

    @Test
    void nothingButARegistryDependencyCanBeAdded() {
        assertThat(ManifestPatches.add(
                        editsOf("package.json", "{}"), "package.json", new Entry("scripts", "postinstall", "run")))
                .isFalse();
        assertThat(ManifestPatches.add(
                        editsOf("package.json", "{}"), "package.json", new Entry("dependencies", "a", "github:x/y")))
                .isFalse();
        assertThat(ManifestPatches.add(
                        editsOf("Cargo.toml", "[package]\n"), "Cargo.toml", new Entry("package", "build", "1")))
                .isFalse();
        assertThat(ManifestPatches.add(
                        editsOf("requirements.txt", ""),
                        "requirements.txt",
                        new Entry("requirements", "a", "==1\n-i x")))
                .isFalse();
    }
}
