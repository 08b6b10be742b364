package dev.versionx.conformance.mcp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution;
import dev.versionx.testing.Sandbox;
import dev.versionx.testing.Tools;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One repository in five ecosystems, released by an agent to a bare remote and checked by each real manager. */
class MixedReleaseIT {
    private static final String PYTHON = """
            [project]
            name = "%s"
            version = "1.0.0"
            requires-python = ">=3.8"
            dependencies = [%s]
            """;

    private Sandbox sandbox;

    private String sh(String script) {
        return sandbox.run("sh", "-ec", script).strip();
    }

    @BeforeEach
    void create(@TempDir Path temporary) {
        sandbox = new Sandbox(temporary).needs("npm").needs("cargo").needs("go").needs("mvn");
        sandbox.env()
                .merge(
                        "PATH",
                        Tools.pypi("uv==0.13.15").resolve("bin").toString(),
                        (rest, first) -> first + ":" + rest);
        sandbox.env()
                .putAll(Map.of(
                        "RUSTUP_HOME",
                        System.getenv().getOrDefault("RUSTUP_HOME", System.getenv("HOME") + "/.rustup"),
                        "JAVA_HOME",
                        System.getProperty("java.home"),
                        "MAVEN_OPTS",
                        "-XX:TieredStopAtLevel=1 -Duser.home=" + sandbox.home(),
                        "npm_config_offline",
                        "true",
                        "CARGO_NET_OFFLINE",
                        "true",
                        "UV_OFFLINE",
                        "1",
                        "GOPROXY",
                        "off",
                        "GOTOOLCHAIN",
                        "local"));
        String parent =
                "<project><modelVersion>4.0.0</modelVersion><parent><groupId>my</groupId><artifactId>jvm</artifactId><version>1.0.0</version></parent>";
        sandbox.write(
                        "../home/.gitconfig",
                        "[user]\nname = Ada\nemail = ada@example.invalid\n[init]\ndefaultBranch = main\n")
                .write("versionx.policy.toml", "[agents]\npush = true\n")
                .write("versionx.toml", "[release.packages.py-wheel]\ndepends_on = [\"rs-core\"]\n")
                .write("js/package.json", "{\"private\": true, \"workspaces\": [\"core\", \"app\"]}\n")
                .write(
                        "js/core/package.json",
                        "{\n\t\"name\": \"js-core\", \"files\": [\"a\", \"b\"],\n\t\"version\": \"1.0.0\"\n}")
                .write(
                        "js/app/package.json",
                        "{\"name\": \"js-app\", \"version\": \"1.0.0\", \"dependencies\": {\"js-core\": \"~1.0.0\"}}\n")
                .write("rs/Cargo.toml", "[workspace]\nresolver = '2'\nmembers = ['core', 'app']\n")
                .write("rs/core/Cargo.toml", "[package]\nname = 'rs-core'\nversion = '0.1.0'\n")
                .write(
                        "rs/app/Cargo.toml",
                        "[package]\nname = 'rs-app'\nversion = '0.1.0'\n[dependencies]\nrs-core = { path = '../core', version = '0.1' }\n")
                .write("rs/core/src/lib.rs", "")
                .write("rs/app/src/lib.rs", "")
                .write(
                        "py/pyproject.toml",
                        PYTHON.formatted("py-app", "\"py-wheel==1.0.0\"")
                                + "[tool.uv.workspace]\nmembers = ['wheel']\n[tool.uv.sources]\npy-wheel = { workspace = true }\n")
                .write(
                        "py/wheel/pyproject.toml",
                        PYTHON.formatted("py-wheel", "")
                                + "[build-system]\nrequires = ['uv_build']\nbuild-backend = 'uv_build'\n")
                .write(
                        "jvm/pom.xml",
                        "<project><modelVersion>4.0.0</modelVersion><groupId>my</groupId><artifactId>jvm</artifactId>"
                                + "<version>1.0.0</version><packaging>pom</packaging><modules><module>core</module></modules></project>")
                .write("jvm/core/pom.xml", parent + "<artifactId>jvm-core</artifactId></project>")
                .write("go/core/go.mod", "module example.invalid/r/go/core\n\ngo 1.21\n")
                .write("go/core/core.go", "package core\n")
                .write(
                        "go/app/go.mod",
                        "module example.invalid/r/go/app\n\ngo 1.21\n\nrequire example.invalid/r/go/core v0.0.0\n\nreplace example.invalid/r/go/core => ../core\n")
                .write("go/app/app.go", "package app\n\nimport _ \"example.invalid/r/go/core\"\n");
        sh("""
                (cd js && npm install --package-lock-only); (cd rs && cargo generate-lockfile); (cd py && uv lock)
                git init -q; git add -A; git commit -qm 'chore: begin'
                touch js/core/new rs/core/new jvm/core/new go/core/new; git add -A; git commit -qm 'feat: more'
                git init -q --bare ../origin.git; git remote add origin ../origin.git; git push -qu origin main
                """);
    }

    @Test
    void everyLockedCheckPassesOnTheTaggedCommitAndASecondPlanIsEmpty() {
        try (McpClient client = McpClient.stdio(Distribution.warm(sandbox))) {
            ToolResult planned =
                    client.call("release_plan", Map.of("push", true, "notes", List.of("js-core=Now with more.")));
            assertThat(planned.text()).contains("Now with more.", "depends on rs-core", "cannot be rolled back");
            client.apply(planned).ok();
            assertThat(client.call("release_plan", Map.of("push", true))
                            .ok()
                            .at("/plan/steps")
                            .toString())
                    .isEqualTo("[]");
        }
        assertThat(sh("git -C ../origin.git tag --points-at main").lines())
                .containsExactlyInAnyOrder(
                        "js-core@1.1.0",
                        "js-app@1.0.1",
                        "rs-core@0.2.0",
                        "rs-app@0.1.1",
                        "py-wheel@1.0.1",
                        "py-app@1.0.1",
                        "jvm@1.1.0",
                        "jvm-core@1.1.0",
                        "go/core/v0.1.0",
                        "go/app/v0.0.1");
        assertThat(sh("""
                git clone -q --branch js-core@1.1.0 ../origin.git ../clone; cd ../clone
                { (cd js && npm ci && npm install --package-lock-only); (cd rs && cargo metadata --locked --format-version 1)
                  (cd py && uv lock --check); (cd jvm && mvn -o -q validate); (cd go/app && go mod tidy && go build ./...); } >&2
                git diff --stat
                """)).isEmpty();
    }

    @Test
    void theCommandLineOnlyPrintsAPlanWhichApplyTakes() {
        Distribution versionx = Distribution.warm(sandbox);
        versionx.run("changeset", "add", "--bump", "js-core=patch", "--bump", "rs-app=minor", "--summary", "Mend it.")
                .ok();
        assertThat(versionx.run("release", "plan", "--output", "human").ok().stdout())
                .contains("js-core", "1.0.1", "+- Mend it.");
        assertThat(sh("git tag")).isEmpty();
        versionx.shell("versionx release plan | versionx apply -").ok();
        assertThat(sh("git tag")).isEqualTo("js-core@1.0.1\nrs-app@0.2.0");
    }

    @Test
    void theCommandAfterAKillDuringTheCommitRollsTheReleaseBack() {
        Distribution versionx = Distribution.warm(sandbox);
        String before = sh("git show-ref");
        sh(
                "mkfifo ../reached; printf '#!/bin/sh\\necho > ../reached; sleep 600' > .git/hooks/post-commit; chmod +x .git/hooks/post-commit");
        String plan = versionx.run("release", "plan").ok().json().path("id").asString();
        try (Distribution.Running apply = versionx.start("--no-daemon", "apply", plan)) {
            sh("cat ../reached");
            assertThat(sh("git show-ref")).isNotEqualTo(before);
            List<ProcessHandle> children = apply.process().descendants().toList();
            apply.process().destroyForcibly().onExit().join();
            children.forEach(ProcessHandle::destroyForcibly);
        }
        assertThat(versionx.run("status").ok().stderr()).contains("rolled back");
        assertThat(sh("git show-ref; git status --porcelain")).isEqualTo(before);
    }
}
