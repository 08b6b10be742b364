package dev.versionx.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.cli.console.StandardStreams;
import dev.versionx.cli.install.RunningProgram;
import dev.versionx.host.Origin;
import dev.versionx.json.Json;
import dev.versionx.testing.NpmRegistry;
import dev.versionx.testing.Sandbox;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** With the real npm, but in this process, which spares a JVM for each command. */
class DependencyCommandsTest {
    @AutoClose
    private final NpmRegistry registry = new NpmRegistry()
            .publish("ms", "2.1.0")
            .publish("ms", "2.1.3")
            .publish("debug", "4.0.0", "{\"dependencies\": {\"ms\": \"^2.1.3\"}}")
            .publish("debug", "5.0.0", "{}", Instant.now());

    private Sandbox sandbox;

    private record Ended(int status, String out, String err) {}

    @BeforeEach
    void project(@TempDir Path temporary) {
        sandbox = new Sandbox(temporary)
                .needs("npm")
                .write(
                        "package.json",
                        "{\"dependencies\": {\"ms\": \"2.1.0\"}, \"devDependencies\": {\"debug\": \"^4.0.0\"}}\n");
        registry.configure(sandbox);
    }

    @Test
    void whyNamesEachPathAndSaysWhatItCouldNotSearch() {
        assertThat(run("why ms").out())
                .contains("ms  (npm, package.json, not locked)", "package.json > ms (2.1.0)", "has no lockfile");
        sandbox.run("npm", "install", "--package-lock-only");

        assertThat(run("why ms").out()).isEqualTo("""
                ms 2.1.3  (npm, package.json, development only)
                  package.json (dev) > debug 4.0.0 (^4.0.0) > ms 2.1.3 (^2.1.3)

                ms 2.1.0  (npm, package.json)
                  package.json > ms 2.1.0 (2.1.0)
                """);
        assertThat(Json.parse(run("why ms@2.1.0 --json").out()).path("packages"))
                .hasSize(1);
        assertThat(run("why ms@3").err()).contains("2.1.0, 2.1.3");
        sandbox.write("api/requirements.txt", "six==1.0\n").write("Gemfile", "");
        Ended unknown = run("why debgu");
        assertThat(unknown.status()).isEqualTo(1);
        assertThat(unknown.err()).contains("Did you mean debug?", "api/requirements.txt", "Gemfile");
    }

    @Test
    void outdatedFailsOnlyAtItsLevelAndOnlyForWhatAnUpdateCouldTake() {
        Ended patch = run("outdated --fail-on patch");

        assertThat(patch.status()).isEqualTo(3);
        assertThat(patch.out()).contains("2.1.3", "Failed: 1 dependency with a patch or larger update: ms");
        assertThat(run("outdated").status()).isZero();
        assertThat(run("outdated --fail-on minor").status()).isZero();
        assertThat(run("outdated --fail-on major --min-age 0").status()).isEqualTo(3);
        assertThat(run("outdated --fail-on major --min-age 0 --exclude debug").status())
                .isZero();
    }

    @Test
    void oneUndoTakesBackAnUpdateAndItsInstall() {
        sandbox.run("npm", "install");
        Map<String, String> before = Map.of(
                "package.json", sandbox.read("package.json"), "package-lock.json", sandbox.read("package-lock.json"));

        sandbox.write("plan.json", run("update --install --plan").out());
        JsonNode plan = Json.parse(sandbox.read("plan.json"));
        assertThat(plan.at("/steps/1/changes"))
                .isEqualTo(Json.parse("[{\"name\":\"ms\",\"from\":\"2.1.0\",\"to\":\"2.1.3\",\"bump\":\"patch\"}]"));
        JsonNode renewed = Json.parse(run("plan renew plan.json --ttl 1h").out());
        assertThat(renewed.path("renews")).isEqualTo(plan.path("id"));
        assertThat(run("apply " + renewed.path("id").asString()).err()).isEmpty();

        assertThat(sandbox.read("node_modules/ms/index.js")).contains("2.1.3");
        assertThat(sandbox.root().resolve("versionx.lock")).doesNotExist();
        assertThat(run("undo").out()).doesNotContain("Not taken back");
        assertThat(sandbox.read("node_modules/ms/index.js")).contains("2.1.0");
        before.forEach((path, text) -> assertThat(sandbox.read(path)).isEqualTo(text));
    }

    @Test
    void acrossMembersEachInstallsAndTheUndoReinstallsWhereThereWasALockfile() {
        String manifest = "{\"dependencies\": {\"ms\": \"2.1.0\"}}\n";
        sandbox.write("package.json", "{}")
                .write("../locked/package.json", manifest)
                .write("../bare/package.json", manifest)
                .write(
                        "versionx.toml",
                        "[workspace]\ntopology = \"virtual\"\n[members]\nlocked = { path = \"../locked\" }\nbare = { path = \"../bare\" }\n");
        sandbox.run("sh", "-ec", "cd ../locked; npm install");
        assertThat(run("trust").status()).isZero();
        assertThat(run("outdated --fail-on patch").status()).isEqualTo(3);
        assertThat(run("why ms").out()).contains("== locked", "ms 2.1.0", "== bare");

        assertThat(run("update --install").err()).isEmpty();

        assertThat(sandbox.read("../locked/node_modules/ms/index.js")).contains("2.1.3");
        assertThat(sandbox.read("../bare/node_modules/ms/index.js")).contains("2.1.3");
        assertThat(run("undo").err()).isEmpty();
        assertThat(sandbox.read("../locked/node_modules/ms/index.js")).contains("2.1.0");
        assertThat(sandbox.root().resolve("../bare/package-lock.json")).doesNotExist();
    }

    private Ended run(String line) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int status = new Cli(
                        sandbox.context().withOrigin(Origin.CLI),
                        new StandardStreams(InputStream.nullInputStream(), out, err, false, false),
                        new RunningProgram(Path.of("/"), "", ""))
                .run(List.of(line.split(" ", -1)));
        return new Ended(status, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
    }
}
