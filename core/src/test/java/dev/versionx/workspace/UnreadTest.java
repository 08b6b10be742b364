package dev.versionx.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.Core;
import dev.versionx.UpdateOptions;
import dev.versionx.plan.Plan;
import dev.versionx.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UnreadTest {
    private Sandbox sandbox;

    @BeforeEach
    void setUp(@TempDir Path temporary) {
        sandbox = new Sandbox(temporary).write("versionx.toml", "");
    }

    @Test
    void eachManifestThatIsRecognisedAndNotReadIsListedAndNoOtherFileIs() {
        List<String> unread = List.of(
                "Gemfile",
                "src/App/App.csproj",
                ".github/workflows/ci.yml",
                ".github/actions/setup/action.yaml",
                "Dockerfile",
                "ops/Dockerfile.dev",
                "ops/api.Dockerfile",
                "compose.yaml",
                "docker-compose.test.yml",
                "infra/main.tf",
                ".pre-commit-config.yaml",
                "composer.json",
                "android/build.gradle.kts",
                "Pipfile",
                "setup.py",
                "pubspec.yaml",
                "mix.exs",
                "Package.swift",
                "chart/Chart.yaml",
                "deno.json",
                ".gitlab-ci.yml",
                ".circleci/config.yml",
                ".devcontainer/devcontainer.json");
        unread.forEach(path -> sandbox.write(path, ""));
        List.of(
                        "node_modules/x/Gemfile",
                        "out/Dockerfile",
                        "fixtures/Gemfile",
                        "Dockerfile.dockerignore",
                        "docs/Dockerfile.md",
                        ".github/dependabot.yml",
                        ".cache/Gemfile",
                        "app/forms/__init__.py",
                        "app/forms/setup.py",
                        "composer.yaml")
                .forEach(path -> sandbox.write(path, ""));
        sandbox.write(".gitignore", "out/\n").write(".github/actions/setup/package.json", "{}");

        Status status = Core.open(sandbox.context()).status();

        assertThat(status.unread()).flatMap(Unread::files).containsExactlyInAnyOrderElementsOf(unread);
        assertThat(status.unread()).map(Unread::kind).doesNotHaveDuplicates();
        assertThat(status.packages()).isEmpty();
    }

    @Test
    void outdatedAndUpdateGiveOneLineForAKindAndNoAllClear() {
        for (int at = 0; at < 25; at++) {
            sandbox.write("service-" + at + "/Gemfile", "");
        }
        Core core = Core.open(sandbox.context());
        assertThat(core.update(UpdateOptions.planOnly()).summary()).isEqualTo("No manifest here can be updated");
        sandbox.write("package.json", "{}");

        Plan plan = core.update(UpdateOptions.planOnly());

        assertThat(plan.summary()).isEqualTo("Nothing to update in the files that were read");
        assertThat(plan.notes())
                .containsExactly(
                        "Not read, so not checked: Ruby (service-0/Gemfile, service-1/Gemfile, service-10/Gemfile and 22 more)");
        assertThat(core.outdated(UpdateOptions.planOnly()).unread())
                .map(Unread::count)
                .containsExactly(25);
        assertThat(core.outdated(UpdateOptions.planOnly().ecosystem("npm")).unread())
                .isEmpty();
    }
}
