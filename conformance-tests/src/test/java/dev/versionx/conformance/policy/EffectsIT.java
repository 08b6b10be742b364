package dev.versionx.conformance.policy;

import static dev.versionx.conformance.policy.GovernedProject.rule;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.json.Json;
import dev.versionx.testing.Loopback;
import dev.versionx.testing.NpmRegistry;
import dev.versionx.testing.PackageIndex;
import dev.versionx.testing.Sandbox;
import dev.versionx.tools.Dispatcher;
import dev.versionx.tools.operation.OperationReply;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What reaches the files and the stores, through the operations that people and agents call. */
class EffectsIT {
    @AutoClose
    private final Dispatcher person = Dispatcher.forUser();

    @AutoClose
    private Agent agent;

    @AutoClose
    private final Loopback mirror = new Loopback();

    private Sandbox sandbox;

    @BeforeEach
    void sandbox(@TempDir Path temporary) {
        sandbox = new Sandbox(temporary).needs("git");
        agent = new Agent(sandbox);
    }

    private OperationReply call(String operation, String arguments) {
        return person.call(operation, Json.parse(arguments), sandbox.context());
    }

    private OperationReply apply(OperationReply planned) {
        return call("apply", "{\"plan_id\": " + planned.orThrow().content().get("plan_id") + "}");
    }

    private String release(String version, String extraFiles) {
        String setting = Json.object()
                .put("key", "release.extra_files")
                .put("value", extraFiles)
                .toString();
        assertThat(agent.planAndApply("config_plan", setting)).isEqualTo("applied");
        return agent.planAndApply("release_plan", "{\"bump\": [\"" + version + "\"], \"commit\": false}");
    }

    @Test
    void aReleasesExtraFilesAreNoWayAroundThePolicy() {
        sandbox.write("package.json", """
                        {"name": "app", "version": "1.0.0", "dependencies": {"alpha": "1.0.0"}}""")
                .write("versionx.toml", "[mirrors]\nnode = \"" + mirror.url() + "/1.0.0/node\"\n")
                .write(".nvmrc", "20.1.0\n")
                .write(
                        "versionx.policy.toml",
                        rule("banned", "deny", "kind='dependencies';deny=['alpha@2']")
                                + rule("node-20", "deny", "kind='runtimes';allow={node=['20']}"));

        assertThat(release("2.0.0", "['package.json']")).isEqualTo("policy_denied");
        assertThat(release("2.0.0", "['versionx.toml']")).isEqualTo("approval_required");
        assertThat(release("20.1.0", "[]")).isEqualTo("applied");
        assertThat(release("23.0.0", "['.nvmrc']")).isEqualTo("policy_denied");
        assertThat(agent.planAndApply("release_plan", "{\"bump\": [\"20.2.0\"], \"commit\": false}"))
                .isEqualTo("applied");

        assertThat(sandbox.read("package.json")).contains("\"alpha\": \"1.0.0\"");
        assertThat(sandbox.read("versionx.toml")).contains("/1.0.0/node");
        assertThat(sandbox.read(".nvmrc")).isEqualTo("20.2.0\n");
    }

    @Test
    void aCelRuleMaySpellAPythonPackageAsTheManifestDoes() {
        sandbox.needs("python3")
                .write("requirements.txt", "PyYAML>=1.0.0\n")
                .write("versionx.policy.toml", rule("d", "deny", "kind='cel';when='step.name == \"PyYAML\"'"));
        try (PackageIndex index = new PackageIndex()) {
            index.publish("pyyaml", "1.0.0");
            index.publish("pyyaml", "1.1.0");
            sandbox.env().put("PIP_INDEX_URL", index.url());

            assertThat(agent.planAndApply("update_plan", "{}")).isEqualTo("policy_denied");
        }
        assertThat(sandbox.read("requirements.txt")).isEqualTo("PyYAML>=1.0.0\n");
    }

    @Test
    void aTokenThatAFailingScriptPrintsIsNeitherShownNorStored() throws IOException {
        sandbox.needs("npm").write("package.json", """
                {"name": "a", "version": "1.0.0", "dependencies": {"alpha": "^1.0.0"},
                 "scripts": {"preinstall": "echo cannot fetch with $NPM_TOKEN >&2; exit 1"}}""");
        sandbox.env().put("NPM_TOKEN", "npm_MADEUP0123456789");
        try (NpmRegistry registry = new NpmRegistry().publish("alpha", "1.0.0").configure(sandbox)) {
            assertThat(apply(call("sync_plan", "{}")).text())
                    .contains("cannot fetch with ***")
                    .doesNotContain("MADEUP");
            assertThat(registry.server().requests()).isNotEmpty();
        }
        sandbox.env().remove("NPM_TOKEN");

        assertThat(agent.call("history", Json.object().put("audit", true)).toString())
                .contains("cannot fetch with ***")
                .doesNotContain("MADEUP");
        try (Stream<Path> stored = Files.walk(sandbox.context().directories().data())) {
            for (Path file : stored.filter(Files::isRegularFile).toList()) {
                assertThat(Files.readString(file, StandardCharsets.ISO_8859_1).contains("MADEUP"))
                        .as(file.toString())
                        .isFalse();
            }
        }
    }

    @Test
    void policyCheckSaysHowManyRulesItChecked() {
        sandbox.write("package.json", "{}");
        OperationReply none = call("policy_check", "{}");
        assertThat(none.content().path("rules_checked").asInt(-1)).isZero();
        assertThat(none.text()).contains("allowed (0 rules checked");

        sandbox.write(
                "versionx.policy.toml",
                rule("banned", "deny", "kind='dependencies';deny=['alpha']")
                        + rule("short", "deny", "kind='max_ttl';ttl='1h'"));
        assertThat(call("policy_check", "{}").text()).contains("allowed (1 rule checked)");
        String plan = "{\"plan_id\": " + call("init_plan", "{}").content().get("plan_id") + "}";
        assertThat(call("policy_check", plan).content().path("rules_checked").asInt())
                .isEqualTo(2);
    }
}
