package dev.versionx.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.ecosystem.Ecosystem;
import dev.versionx.files.FileSnapshot;
import dev.versionx.plan.Bump;
import dev.versionx.plan.Step;
import dev.versionx.registry.Dependency;
import dev.versionx.testing.Sandbox;
import dev.versionx.text.TextFile;
import dev.versionx.version.PackageRelease;
import dev.versionx.version.Version;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What holds for every registered ecosystem. */
class EcosystemsTest {
    /** A manifest's path and text, with one dependency at 1.2.3. A kind of pin keeps its samples with its own tests. */
    private static final Map<String, List<String>> SAMPLES = Map.of(
            "npm", List.of("package.json", "{\"dependencies\": {\"a\": \"^1.2.3\"}}"),
            "cargo",
                    List.of(
                            "Cargo.toml",
                            "[package]\nname = \"x\"\nversion = \"0.1.0\"\n[dependencies]\na = \"1.2.3\"\n"),
            "go", List.of("go.mod", "module example.test/x\n\nrequire example.test/a v1.2.3\n"),
            "maven", List.of("gradle/libs.versions.toml", "[libraries]\na = \"g:a:1.2.3\"\n"),
            "python", List.of("requirements.txt", "a>=1.2.3\n"));

    static Stream<String> all() {
        return Ecosystems.ALL.stream().map(Ecosystem::id);
    }

    static Stream<String> withPackages() {
        return all().filter(id -> Ecosystems.named(id).definesPackages());
    }

    @ParameterizedTest
    @MethodSource("all")
    void itsNamesAreItsOwn(String id) {
        Ecosystem ecosystem = Ecosystems.named(id);
        assertThat(id).matches("[a-z][a-z-]*");
        assertThat(all()).containsOnlyOnce(id);
        assertThat(ecosystem.id()).isEqualTo(id);
        assertThat(ecosystem.otherNames())
                .allMatch(name -> Ecosystems.named(name).equals(ecosystem));
    }

    @ParameterizedTest
    @MethodSource("all")
    void itsSchemeOrdersNumbersAndReadsItsOwnSpelling(String id) {
        Ecosystem ecosystem = Ecosystems.named(id);
        List<Version> versions = Stream.of("1.9", "1.10", "2")
                .map(digits -> ecosystem.bound(digits).orElseThrow())
                .toList();
        assertThat(versions).isSorted().doesNotHaveDuplicates();
        assertThat(versions.get(0).bumpTo(versions.get(1))).isEqualTo(Bump.MINOR);
        assertThat(versions.get(1).bumpTo(versions.get(2))).isEqualTo(Bump.MAJOR);
        versions.forEach(
                version -> assertThat(ecosystem.version(version.toString())).contains(version));
        assertThat(ecosystem.version("")).isEmpty();
    }

    @ParameterizedTest
    @MethodSource("withPackages")
    void whatItExtractsItCanRaiseAndRestore(String id, @TempDir Path temporary) {
        assertThat(SAMPLES).containsKey(id);
        Ecosystem ecosystem = Ecosystems.named(id);
        String path = SAMPLES.get(id).get(0);
        TextFile file = TextFile.of(path, SAMPLES.get(id).get(1));
        assertThat(Ecosystems.reading(path))
                .filteredOn(Ecosystem::definesPackages)
                .containsExactly(ecosystem);

        FileSnapshot files =
                new FileSnapshot(new Sandbox(temporary).write(path, file.text()).root());
        Dependency found = ecosystem
                .open(files, path)
                .orElseThrow()
                .members()
                .get(0)
                .dependencies()
                .get(0);
        assertThat(found.current()).isEqualTo(ecosystem.bound("1.2.3"));

        String to = found.requirement()
                .raisedTo(PackageRelease.of(ecosystem.bound("1.4.5").orElseThrow(), null))
                .orElseThrow();
        Step.SetDependency step = Step.SetDependency.of(
                path,
                found.site().section(),
                found.site().name(),
                found.requirement().text(),
                to,
                null);
        String edited = ecosystem.edit(file, step).orElseThrow();
        assertThat(edited).isEqualTo(file.text().replace("1.2.3", "1.4.5"));
        assertThat(ecosystem.edit(file.withText(edited), step.reversed())).contains(file.text());
        assertThat(ecosystem.edit(file.withText(edited), step)).isEmpty();
    }
}
