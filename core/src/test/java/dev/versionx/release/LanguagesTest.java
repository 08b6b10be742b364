package dev.versionx.release;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.ReleaseOptions;
import dev.versionx.error.ErrorCode;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.plan.Step;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Where each ecosystem keeps its versions, and how it spells and tags them. */
class LanguagesTest extends ReleaseCase {
    private static final String POM = "<project><groupId>my</groupId><artifactId>%s</artifactId>%s</project>";

    private List<String> tags(ReleaseOptions options) {
        commit("chore: begin");
        return core().release(options).steps(ReleaseTask.Tag.class).stream()
                .map(ReleaseTask.Tag::name)
                .toList();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            [tool.hatch.version]~path = 'lib/about.py' | lib/about.py | __version__: str = "%s"  # here
            [tool.setuptools.dynamic]~version = {attr = 'lib.RELEASE'} | src/lib/__init__.py | version = '0.0.1'~RELEASE = '%s'
            [tool.setuptools.dynamic]~version = {file = ['VERSION']} | VERSION | %s~
            [tool.pdm.version]~source = 'file'~path = 'v.py' | v.py | __version__ = '%s'
            [build-system]~build-backend = 'flit_core.buildapi' | lib.py | __version__ = '%s'
            """)
    void aDynamicPythonVersionIsEditedAtItsSource(String tables, String path, String text) {
        String manifest = "[project]\nname = 'lib'\ndynamic = ['version']\n" + tables.replace('~', '\n');
        sandbox.write("pyproject.toml", manifest)
                .write(path, text.replace('~', '\n').formatted("1.2.3"));
        assertThat(tags(APPLY.bump("minor").pre("beta"))).containsExactly("v1.3.0b0");
        assertThat(sandbox.read(path)).isEqualTo(text.replace('~', '\n').formatted("1.3.0b0"));
        assertThat(sandbox.read("pyproject.toml")).isEqualTo(manifest);
        assertThat(versions(PLAN)).containsExactly("lib 1.3.0");
    }

    @Test
    void aVersionThatComesFromTagsIsOnlyTagged() {
        sandbox.write("pyproject.toml", "[project]\nname = 'lib'\ndynamic = ['version']\n[tool.setuptools_scm]\n");
        commit("feat: begin");
        git("tag", "v2.0.0");
        change(".", "fix: less");
        assertThat(versions(APPLY)).containsExactly("lib 2.0.1");
        assertThat(git("show", "--format=", "--name-only")).isEqualTo("CHANGELOG.md");
        assertNothingToRelease();
    }

    @Test
    void aWheelAndItsCrateShareOneVersionAndOneChangelog() {
        sandbox.write("Cargo.toml", "[package]\nname = 'fast'\nversion = '0.3.0'\n")
                .write(
                        "pyproject.toml",
                        "[project]\nname = 'fast'\ndynamic = ['version']\n[build-system]\nbuild-backend = 'maturin'\n");
        change(".", "feat: more");
        assertThat(tags(APPLY)).containsExactly("cargo/fast@0.4.0", "python/fast@0.4.0");
        assertThat(sandbox.read("CHANGELOG.md")).contains("## cargo:fast 0.4.0", "## python:fast 0.4.0");
        assertNothingToRelease();
    }

    @Test
    void cratesThatInheritTheirVersionMoveTogether() {
        String top =
                "[workspace]\nmembers = ['a', 'b']\n[workspace.package]\nversion = '%1$s' # all\n[workspace.dependencies]\na = { path = 'a', version = '%1$s' }\n";
        sandbox.write("Cargo.toml", top.formatted("0.1.0"))
                .write("a/Cargo.toml", "[package]\nname = 'a'\nversion.workspace = true\n")
                .write(
                        "b/Cargo.toml",
                        "[package]\nname = 'b'\nversion.workspace = true\n[dependencies]\na.workspace = true\n");
        assertThat(tags(APPLY.bump("a=minor"))).containsExactly("a@0.2.0", "b@0.2.0");
        assertThat(sandbox.read("Cargo.toml")).isEqualTo(top.formatted("0.2.0"));
    }

    @Test
    void aMavenVersionInAPropertyIsEditedOnceAndOnlyTakesLabelsThatMavenOrders() {
        String top = POM.formatted(
                "top",
                "<version>${revision}</version><properties><revision>%s</revision></properties><modules><module>a</module></modules>");
        String child = POM.formatted(
                "a",
                "<parent><groupId>my</groupId><artifactId>top</artifactId><version>${revision}</version></parent>");
        sandbox.write("pom.xml", top.formatted("2.1.0-SNAPSHOT")).write("a/pom.xml", child);
        assertThat(tags(APPLY.bump("minor").pre("rc"))).containsExactly("top@2.1.0-rc.0", "a@2.1.0-rc.0");
        assertThat(List.of(sandbox.read("pom.xml"), sandbox.read("a/pom.xml")))
                .containsExactly(top.formatted("2.1.0-rc.0"), child);
        assertFails(
                ErrorCode.INVALID_ARGUMENT, () -> versions(PLAN.bump("major").pre("next")), "alpha, beta");
    }

    @Test
    void aGoModulesMajorMustFitItsPath() {
        sandbox.write("lib/go.mod", "module example.invalid/lib\n");
        commit("feat: begin");
        git("tag", "lib/v1.4.0");
        change("lib", "feat!: break");
        assertFails(ErrorCode.CONFIG_INVALID, () -> versions(PLAN), "example.invalid/lib/v2");
        sandbox.write("lib/go.mod", "module example.invalid/lib/v2\n");
        assertThat(tags(APPLY)).containsExactly("lib/v2.0.0");
        assertNothingToRelease();
    }

    @Test
    void aManifestWithNoVersionIsNotReportedAsChanged() {
        sandbox.write("go.mod", "module example.invalid/lib\n");
        commit("feat: begin");
        assertThat(core().apply(core().release(PLAN)).files()).containsExactly("CHANGELOG.md");
    }

    @Test
    void aGoModuleIsTaggedAfterItsPullRequestFromItsChangelog() {
        sandbox.write("go.mod", "module example.invalid/lib\n");
        commit("feat: begin");
        core().release(APPLY.withoutTags());
        assertThat(core().release(APPLY).steps()).extracting(Step::description).containsExactly("Tag v0.1.0");
        assertNothingToRelease();
    }
}
