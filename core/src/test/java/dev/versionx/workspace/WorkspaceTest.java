package dev.versionx.workspace;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.versionx.Core;
import dev.versionx.SyncOptions;
import dev.versionx.UpdateOptions;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.Problem;
import dev.versionx.files.FileSnapshot;
import dev.versionx.testing.Sandbox;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WorkspaceTest {
    private Sandbox sandbox;

    @BeforeEach
    void setUp(@TempDir Path temporary) {
        sandbox = new Sandbox(temporary);
    }

    private void packages(String... directories) {
        Arrays.stream(directories)
                .forEach(directory -> sandbox.write(
                        directory + "/package.json",
                        "{\"name\": \"" + FileSnapshot.fileName(directory) + "\", \"version\": \"1.0.0\"}"));
    }

    private Core in(String directory) {
        return Core.open(sandbox.context().withCwd(sandbox.root().resolve(directory)));
    }

    @Test
    void findsProjectsButNotIgnoredVendoredOrTestOnes() {
        packages(
                "apps/web",
                "apps/größe",
                "build/out",
                "apps/web/node_modules/dep",
                "test/fixtures/broken",
                "apps/tmp",
                "other");
        sandbox.write(".gitignore", "/build\n")
                .write("apps/.gitignore", "tmp/\n")
                .write("other/.git/HEAD", "ref: refs/heads/main\n");
        assertThat(in(".").status().packages()).extracting(Status.Node::name).containsExactly("größe", "web");
    }

    @Test
    void aPackageUsesTheCrateThatNapiOrWasmPackBuildsForIt() {
        sandbox.write("addon/package.json", "{\"name\": \"addon\", \"napi\": {}}")
                .write("addon/Cargo.toml", "[package]\nname = 'native'")
                .write("wasm/Cargo.toml", "[package]\nname = 'wasm'")
                .write("web/package.json", "{\"name\": \"web\", \"dependencies\": {\"w\": \"file:../wasm/pkg\"}}");
        assertThat(in(".").status().packages())
                .extracting(node -> node.name() + node.dependsOn())
                .containsExactly("native[]", "addon[native]", "wasm[]", "web[wasm]");
    }

    @Test
    void anUpdateThatFindsNoManifestSaysSo() {
        assertThat(in(".").update(UpdateOptions.planOnly()).notes())
                .containsExactly("No manifest was found in this workspace.");
    }

    @Test
    void membersAndExcludeNarrowIt() {
        packages("apps/web", "apps/old", "tools/x");
        sandbox.write("versionx.toml", "[workspace]\nmembers = ['apps/*']\nexclude = ['apps/old']");
        assertThat(in("apps/web").status().packages())
                .extracting(Status.Node::name)
                .containsExactly("web");
        assertThat(in("tools/x").root()).isEqualTo(sandbox.root());
    }

    @Test
    void aMemberBelongsToItsManagersWorkspaceAndAStrangerDoesNot() {
        packages("packages/a", "example");
        sandbox.write(
                        "package.json",
                        "{\"name\": \"top\", \"workspaces\": [\"packages/*\"], \"dependencies\": {\"a\": \"^1.0.0\"}}")
                .write("packages/a/src/a.js", "");
        assertThat(in("packages/a/src").root()).isEqualTo(sandbox.root());
        assertThat(in("example").root()).isEqualTo(sandbox.root().resolve("example"));
        Status status = in(".").status();
        assertThat(status.packages())
                .extracting(Status.Node::name, Status.Node::dependsOn)
                .containsExactly(tuple("top", List.of("a")), tuple("a", List.of()));
        assertThat(status.skipped()).extracting(Workspace.Skipped::manifest).containsExactly("example/package.json");
    }

    @Test
    void anUnreadableSampleOfAnyEcosystemIsSkippedWithANote() {
        sandbox.write("package.json", "{\"name\": \"top\"}")
                .write("assets/syntax/requirements.txt", "--allow-external\n")
                .write("tests/highlighted/go.mod", "\u001b[0mmodule x\n");
        assertThat(in(".").update(UpdateOptions.planOnly()).notes())
                .anyMatch(note -> note.contains("assets/syntax/requirements.txt"))
                .anyMatch(note -> note.contains("tests/highlighted/go.mod"));

        sandbox.write("api/requirements.txt", "--allow-external\n");
        assertFails(ErrorCode.CONFIG_INVALID, () -> in(".").update(UpdateOptions.planOnly()), "api/requirements.txt");
    }

    @Test
    void statusReportsAroundABrokenManifestAndUpdateStopsAtIt() {
        packages("packages/a");
        sandbox.write("package.json", "{\"name\": \"top\", \"workspaces\": [\"packages/*\"]}")
                .write("packages/b/package.json", "{\n  \"name\": \"b\",,\n}");
        Status status = in("packages/b").status();
        assertThat(status.packages()).extracting(Status.Node::name).containsExactly("top", "a");
        assertThat(status.problems())
                .singleElement()
                .extracting(Problem::message)
                .asString()
                .startsWith("packages/b/package.json:2:");
        assertFails(
                ErrorCode.CONFIG_INVALID, () -> in(".").update(UpdateOptions.planOnly()), "packages/b/package.json:2:");
    }

    @Test
    void theHomeDirectoryIsNeverTakenForAProject() {
        assertFails(ErrorCode.INVALID_ARGUMENT, () -> in("../home"), "is not a project");
        sandbox.write("../home/package.json", "{}").write("../home/notes/todo.txt", "");
        assertThat(in("../home/notes").root()).isEqualTo(sandbox.home().resolve("notes"));
        assertFails(ErrorCode.NOT_FOUND, () -> in("absent"), "absent");
    }

    @Test
    void trustEndsWhenTheSettingChanges() {
        packages(".");
        sandbox.write(".npmrc", "git=./one\n");
        assertThat(in(".").status().untrusted()).containsExactly("git in .npmrc");
        in(".").trust();
        assertThat(in(".").status().untrusted()).isEmpty();
        sandbox.write(".npmrc", "git=./two\n");
        assertFails(
                ErrorCode.CONFIG_UNTRUSTED,
                () -> in(".").sync(SyncOptions.planOnly()),
                "changed since it was trusted",
                "git in .npmrc");
        assertThat(in(".").revokeTrust().trusted()).isFalse();
        sandbox.env()
                .put(
                        "VERSIONX_TRUSTED_CONFIG_PATHS",
                        "/nowhere:" + sandbox.root().getParent());
        assertThat(in(".").status().untrusted()).isEmpty();
    }
}
