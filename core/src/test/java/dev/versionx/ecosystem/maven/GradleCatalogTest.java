package dev.versionx.ecosystem.maven;

import static dev.versionx.ecosystem.maven.Poms.*;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.error.ErrorCode;
import dev.versionx.http.Request;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GradleCatalogTest extends MavenFixture {
    private static final String CATALOG = "gradle/libs.versions.toml";
    private static final List<String> NOTATIONS = List.of(
            "[libraries]\nx = \"g:a:@\"",
            "[libraries]\nx = 'g:a:@!!'",
            "[libraries]\nx = 'g:a:[1,3[!!@'",
            "[libraries]\nx = { module = \"g:a\", version = \"@\" }",
            "[libraries]\nx = { group = 'g', name = 'a', version = '''@''' }",
            "[libraries]\nx.module = 'g:a'\nx.version.strictly = '@'",
            "[libraries.x]\nmodule = 'g:a'\nversion = { require = '@', reject = ['1.1'] }",
            "[versions]\nx = '@'\n[libraries]\ny = { module = 'g:a', version.ref = 'x' }",
            "[versions]\nx = { strictly = '[1, 3[', prefer = '@' }\n[libraries]\ny = { module = 'g:a', version = { ref = 'x' } }",
            "[plugins]\nx = 'my.plugin:@'",
            "[plugins]\nx = { id = 'my.plugin', version = '@' }",
            "[versions]\nx_y = '@'\n[plugins]\ny = { id = 'my.plugin', version.ref = 'x-y' }");

    @BeforeEach
    void publish() {
        central.publish("g:a", "1.0", "1.1", "2.0").publish("my.plugin:my.plugin.gradle.plugin", "1.0", "2.0");
        company.publish("g:a", "1.0", "2.1");
        sandbox.write(CATALOG, "[libraries]\nx = 'g:a:1.0'\n");
    }

    @Test
    void everyNotationMovesAndOnlyTheVersionsBytesChange() {
        Random random = new Random(4);
        for (String notation : NOTATIONS) {
            String text = (random.nextBoolean() ? "\uFEFF" : "") + "# 1.0 😀\n"
                    + notation.replace(" = ", random.nextBoolean() ? "\t=\t" : "=") + " # 1.0"
                    + "\n".repeat(random.nextInt(3));
            String template = random.nextBoolean() ? text.replace("\n", "\r\n") : text;
            sandbox.write(CATALOG, template.replace("@", "1.0"));

            core().apply(core().update(LATEST));
            assertThat(sandbox.read(CATALOG)).isEqualTo(template.replace("@", "2.0"));
            core().apply(core().undo());
            assertThat(sandbox.read(CATALOG)).isEqualTo(template.replace("@", "1.0"));
        }
    }

    @Test
    void boundsRejectionsAndSharedVersionsLimitAMove() {
        central.publish("g:b", "1.0", "1.1");
        sandbox.write(CATALOG, """
                [versions]
                shared = "1.0"
                sdk = "34"
                [libraries]
                one = { module = "g:a", version.ref = "shared" }
                two = { module = "g:b", version.ref = "shared" }
                bounded = { module = "g:a", version = { strictly = "[1.0, 2.0[", prefer = "1.0" } }
                choosy = { module = "g:a", version = { require = "1.0", reject = ["2.+"] } }
                both = { module = "g:a", version = { require = "1.0", prefer = "1.1" } }
                dynamic = "g:a:1.+"
                newest = "g:unknown:latest.release"
                managed = { module = "g:unknown" }
                [bundles]
                all = ["one", "two"]
                """);

        assertThat(update())
                .containsExactly(
                        CATALOG + " versions shared 1.1",
                        CATALOG + " libraries bounded 1.1",
                        CATALOG + " libraries choosy 1.1");
        assertThat(heldBack())
                .map(held -> held.replaceFirst(":.*", ""))
                .containsExactly("shared 2.0", "bounded 2.0", "both 2.0", "dynamic 2.0");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "x = { module = 'g:a', version.ref = 'nowhere' } | there is no \"nowhere\"",
                "x = 'nogroup' | needs a group and a name",
                "x = { module = 'g:a', version = 1.0 } | must be a string",
                "x = 3 | must be a string or a table",
                "x = { | :"
            })
    void aBrokenCatalogIsAnErrorWithItsLine(String entry, String message) {
        sandbox.write(CATALOG, "[libraries]\n" + entry);

        assertFails(ErrorCode.CONFIG_INVALID, CATALOG + ":2:", message);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "repositories { maven { url = uri(\"@\") } } | 2.1",
                "repositories { mavenCentral(); maven { url '@' } } | 2.1",
                "dependencyResolutionManagement { repositories { maven(url = \"@\") } } | 2.1",
                "repositories.maven(\"@\") { content { includeGroupByRegex(\"g.*\") } } | 2.1",
                "repositories { mavenCentral(); maven(\"@\") { content { includeGroup(\"other\") } } } | 2.0",
                "repositories { mavenCentral(); exclusiveContent { forRepository { maven(\"@\") }; filter { includeGroup 'other' } } } | 2.0",
                "repositories { mavenCentral(); maven(\"@\") { mavenContent { snapshotsOnly() } } } | 2.0",
                "repositories { /* maven(\"@\") */ google(); mavenCentral() } // maven(\"@\") | 2.0",
                "repositories { maven { url = \"@/$path\" } } | 2.0",
                "publishing { repositories { maven { url = '@' } } } | 2.0"
            })
    void repositoriesAreReadFromTheScriptsAndOtherwiseAreMavens(String script, String wanted) {
        sandbox.write("build.gradle.kts", script.replace("@", company.url()));

        assertThat(wanted()).containsExactly(wanted);
    }

    @Test
    void aNamedRepositoryGetsMavensCredentialsOnceItIsTrusted() {
        settings(server("company", "s3cret"));
        sandbox.write("settings.gradle", "repositories { maven { name = 'company'; url '" + company.url() + "' } }");

        assertFails(ErrorCode.CONFIG_UNTRUSTED, "repository company in settings.gradle");
        assertThat(company.server().requests()).isEmpty();
        core().trust();
        assertThat(wanted()).containsExactly("2.1");
        assertThat(company.server().requests().get(0).headers())
                .containsEntry("authorization", Request.basic("me:s3cret"));
    }

    @Test
    void theAddressBehindAShorthandIsReadFromAnInstalledGradle() throws IOException {
        sandbox.write("settings.gradle", "repositories { google() }");
        assertFails(ErrorCode.TOOL_FAILED, "g:a", "[google]", "Gradle, which is not installed");

        Path source = Files.writeString(
                sandbox.home().resolve("Constants.java"),
                "interface Constants { long A = 5; String OTHER = \"x\"; String GOOGLE_URL = \"" + company.url()
                        + "\"; }");
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, "-proc:none", source.toString()))
                .isZero();
        sandbox.write(
                "../home/.gradle/wrapper/dists/gradle-9.0-bin/hash/gradle-9.0/lib/gradle-core-api-9.0.jar",
                MavenRepository.jar(Map.of(
                        "org/gradle/api/artifacts/ArtifactRepositoryContainer.class",
                        Files.readAllBytes(source.resolveSibling("Constants.class")))));

        assertThat(wanted()).containsExactly("2.1");
    }

    @Test
    void thePlanSaysThatGradlesOwnLockfileIsLeft() {
        sandbox.write("gradle.lockfile", "g:a:1.0=runtimeClasspath\n");

        assertThat(core().update(LATEST).notes())
                .satisfiesExactly(
                        note -> assertThat(note).startsWith("Gradle was not run"),
                        note -> assertThat(note).startsWith("gradle.lockfile is not updated"));
    }

    @Test
    void withoutGradleTheRestMovesAndThePlanNamesWhatWasNotChecked() {
        sandbox.write("settings.gradle", "repositories { google(); mavenCentral() }");
        sandbox.write(CATALOG, "[libraries]\nx = 'g:a:1.0'\nandroid = 'g:elsewhere:1.0'\n");

        assertThat(update()).containsExactly(CATALOG + " libraries x 2.0");
        assertThat(core().outdated(LATEST).notes())
                .satisfiesExactly(
                        note -> assertThat(note)
                                .startsWith("Looked up, but not in google (")
                                .endsWith(": x"),
                        note -> assertThat(note)
                                .startsWith("Not checked")
                                .contains("./gradlew")
                                .endsWith(": android"));
    }

    @Test
    void aBrokenCatalogBesideAPomIsStillAnError() {
        pom();
        sandbox.write("settings.gradle", "").write(CATALOG, "[libraries]\nx = 3");

        assertFails(ErrorCode.CONFIG_INVALID, CATALOG + ":2:");
        assertThat(core().status().packages()).hasSize(1);
    }
}
