package dev.versionx.ecosystem;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.Core;
import dev.versionx.UpdateOptions;
import dev.versionx.ecosystem.cargo.CrateRegistry;
import dev.versionx.ecosystem.go.ModuleProxy;
import dev.versionx.ecosystem.maven.MavenRepository;
import dev.versionx.error.ErrorCode;
import dev.versionx.plan.Plan;
import dev.versionx.policy.Verdict;
import dev.versionx.testing.Failures;
import dev.versionx.testing.NpmRegistry;
import dev.versionx.testing.PackageIndex;
import dev.versionx.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One repository with a project of each ecosystem, each of which has one update. */
class MixedIT {
    @AutoClose
    final NpmRegistry npm = new NpmRegistry();

    @AutoClose
    final CrateRegistry crates = new CrateRegistry();

    @AutoClose
    final PackageIndex index = new PackageIndex();

    @AutoClose
    final ModuleProxy proxy = new ModuleProxy();

    @AutoClose
    final MavenRepository maven = new MavenRepository();

    private Sandbox sandbox;

    @BeforeEach
    void repository(@TempDir Path temporary) {
        sandbox = new Sandbox(temporary).needs("npm").needs("mvn");
        npm.configure(sandbox);
        crates.replaceDefault(sandbox);
        proxy.configure(sandbox);
        sandbox.env().put("PATH", PackageIndex.tools() + ":" + sandbox.env().get("PATH"));
        sandbox.write("../home/.config/uv/uv.toml", "[[index]]\nurl = '" + index.url() + "'\ndefault = true\n")
                .write(
                        "../home/.m2/settings.xml",
                        "<settings><mirrors><mirror><id>all</id><mirrorOf>*</mirrorOf><url>" + maven.url()
                                + "</url></mirror></mirrors></settings>")
                .write("web/package.json", "{\"name\": \"web\", \"dependencies\": {\"base\": \"^1.0.0\"}}\n")
                .write(
                        "engine/Cargo.toml",
                        CrateRegistry.manifest("engine", "0.1.0") + "[dependencies]\nbase = \"1.0.0\"\n")
                .write("engine/src/lib.rs", "")
                .write(
                        "bindings/pyproject.toml",
                        "[project]\nname = 'bindings'\nversion = '0.1.0'\nrequires-python = '>=3.9'\ndependencies = ['base>=1.0.0']\n")
                .write("agent/go.mod", ModuleProxy.manifest("agent", "1.21", "base v1.0.0"))
                .write("agent/p.go", ModuleProxy.code("base"))
                .write("service/pom.xml", """
                        <project><modelVersion>4.0.0</modelVersion><groupId>my</groupId><artifactId>service</artifactId><version>1</version>
                        <dependencies><dependency><groupId>sample</groupId><artifactId>base</artifactId><version>1.0.0</version></dependency></dependencies>
                        </project>
                        """);
        publish("1.0.0");
        sandbox.run("npm", "install", "--prefix", "web", "--package-lock-only");
        sandbox.run("cargo", "generate-lockfile", "--manifest-path", "engine/Cargo.toml");
        sandbox.run("uv", "lock", "--project", "bindings");
        sandbox.run("go", "-C", "agent", "mod", "tidy");
        sandbox.commit();
        publish("1.1.0");
    }

    private void publish(String version) {
        npm.publish("deep", version).publish("base", version, "{\"dependencies\": {\"deep\": \"" + version + "\"}}");
        crates.publish("deep", version);
        crates.publish("base", version, "deep ^" + version);
        index.publish("deep", version);
        index.publish("base", version, "deep>=" + version);
        proxy.publish("deep", "v" + version);
        proxy.publish("base", "v" + version, "deep v" + version);
        maven.publish("sample:base", version);
    }

    @Test
    void onePlanMovesEveryEcosystemAndLandsWholeOrNotAtAll() {
        Core core = Core.open(sandbox.context());
        Map<String, String> before = sandbox.files();
        Plan plan = core.update(UpdateOptions.planOnly());
        assertThat(plan.summary()).isEqualTo("Update 5 dependencies (1 cargo, 1 go, 1 maven, 1 npm, 1 python)");
        assertThat(sandbox.files()).isEqualTo(before);

        String lock = sandbox.read("web/package-lock.json");
        Map<String, String> edited =
                sandbox.write("web/package-lock.json", lock + "\n").files();
        Failures.assertFails(ErrorCode.PREREQUISITES_CHANGED, () -> core.apply(plan), "web/package-lock.json");
        assertThat(sandbox.files()).isEqualTo(edited);
        sandbox.write("web/package-lock.json", lock);

        assertThat(core.apply(Plan.fromJson(plan.toJson())).files())
                .hasSize(9)
                .allSatisfy(file -> assertThat(sandbox.read(file)).contains("1.1.0"));
        sandbox.run("npm", "ci", "--prefix", "web", "--dry-run");
        sandbox.run("cargo", "metadata", "--locked", "--format-version=1", "--manifest-path", "engine/Cargo.toml");
        sandbox.run("uv", "lock", "--project", "bindings", "--check");
        sandbox.run("go", "-C", "agent", "mod", "tidy", "-diff");
        assertThat(core.update(UpdateOptions.planOnly()).steps()).isEmpty();

        core.apply(core.undo());
        assertThat(sandbox.files()).isEqualTo(before);
    }

    @Test
    void aPolicyCanCheckTheAgeAndTheHostOfEveryEcosystemsPackages() {
        Core core = Core.open(sandbox.context());
        Plan plan = core.update(UpdateOptions.planOnly());
        String rules =
                "[[rule]]\nid='age'\nkind='min_age'\naction='deny'\nage='%s'\n[[rule]]\nid='hosts'\nkind='hosts'\naction='deny'\nallow=['%s']\n";
        sandbox.write("versionx.policy.toml", rules.formatted("1d", "127.0.0.1"));
        assertThat(core.policy().check(plan).findings()).isEmpty();
        sandbox.write("versionx.policy.toml", rules.formatted("36000d", "registry.example"));
        List<Verdict.Finding> findings = core.policy().check(plan).findings();
        assertThat(findings)
                .filteredOn(finding -> finding.message().contains("was published at"))
                .hasSize(9);
        assertThat(findings)
                .filteredOn(finding -> finding.message().contains("takes packages from 127.0.0.1"))
                .hasSize(5);
    }
}
