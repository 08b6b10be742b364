package dev.versionx.ecosystem.npm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.error.ErrorCode;
import dev.versionx.files.FileSnapshot;
import dev.versionx.plan.Plan;
import dev.versionx.testing.Failures;
import dev.versionx.testing.Tools;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class YarnClassicIT extends ClientContract {
    YarnClassicIT() {
        super("yarn", "yarn.lock", "install", "--frozen-lockfile");
    }

    private static Path modules() {
        return Tools.npm("yarn@1.22.22").resolve("node_modules");
    }

    @Override
    void setUp() {
        addToPath(modules().resolve(".bin"));
        sandbox.env()
                .put("YARN_CACHE_FOLDER", sandbox.home().resolve("yarn-cache").toString());
    }

    @Test
    void aSecondCopyThatWillNotLinkAndATransitiveEngineAreHeldBack() {
        String program = json("{'bin': {'build': 'index.js'}}");
        // Yarn fails only where the copy that runner cannot reach is installed for someone else.
        String usesBuild = json("{'dependencies': {'build': '^1.0.0'}}");
        registry.publish("build", "1.0.0", program).publish("lib", "1.0.0").publish("plain", "1.0.0", usesBuild);
        registry.publish(
                "runner", "1.0.0", json("{'dependencies': {'build': '^1.0.0'}, 'peerDependencies': {'build': '*'}}"));
        install(
                "{'name': 'app', 'dependencies': {'build': '^1.0.0', 'runner': '1.0.0', 'lib': '^1.0.0', 'plain': '^1.0.0'}}");
        registry.publish("build", "1.1.0", program)
                .publish("build", "2.0.0", program)
                .publish("plain", "1.1.0", usesBuild);
        registry.publish("modern", "1.0.0", json("{'engines': {'node': '>=999'}}"));
        registry.publish("lib", "1.1.0", json("{'dependencies': {'modern': '1'}}"));

        Plan plan = core().update(LATEST);
        applyAndInstall(plan);

        assertThat(plan.heldBack().toString())
                .contains("modern 1.0.0 (through lib) needs node >=999", "Yarn 1 cannot link");
        assertThat(locked()).containsExactly("build 1.0.0", "lib 1.0.0", "plain 1.1.0", "runner 1.0.0");
    }

    @Test
    void twoProjectsFillAnEmptyCacheWithoutCorruptingIt() {
        List<String> names = IntStream.range(0, 12).mapToObj(i -> "lib" + i).toList();
        names.forEach(name -> registry.publish(name, "1.0.0"));
        install(names.stream()
                .map(name -> "'" + name + "': '^1.0.0'")
                .collect(Collectors.joining(", ", "{'dependencies': {", "}}")));
        sandbox.write("site/package.json", sandbox.read("package.json"))
                .write("site/yarn.lock", sandbox.read(lockfile));
        names.forEach(name -> registry.publish(name, "1.1.0"));
        sandbox.env().put("YARN_CACHE_FOLDER", sandbox.home().resolve("empty").toString());

        core().apply(core().update(LATEST));

        assertThat(locked()).hasSameSizeAs(names).allMatch(each -> each.endsWith(" 1.1.0"));
        assertThat(sandbox.read("site/yarn.lock")).isEqualTo(sandbox.read(lockfile));
    }

    @Test
    void yarnGetsTimeToUnpackUnlessItsSettingsGiveATimeout() {
        PackageManager client = PackageManagerDetector.at(
                        new FileSnapshot(sandbox.write("package.json", "{}")
                                .write(lockfile, "")
                                .root()),
                        "package.json")
                .orElseThrow();
        sandbox.write("bin/yarn", "#!/bin/sh\ncase $1 in --version) echo 1.22.22 ;; *) echo \"$@\" ;; esac\n")
                .run("chmod", "+x", "bin/yarn");
        addToPath(sandbox.root().resolve("bin"));
        assertThat(client.install(sandbox.context(), true).run().stdout()).contains("--network-timeout=300000 ");

        writeInHome(".yarnrc", "network-timeout 9000\n");
        assertThat(client.install(sandbox.context(), true).run().stdout()).contains("--network-timeout=9000 ");
    }

    @Test
    void theRepositorysOwnYarnRunsOnlyOnceItIsTrusted() {
        installLib();
        sandbox.write(".yarnrc", "yarn-path \"./tools/yarn.js\"\n--install.frozen-lockfile true\n")
                .write("tools/yarn.js", marking("require('" + modules().resolve("yarn/bin/yarn.js") + "');"));

        assertRunsOnlyOnceTrusted("yarn-path in .yarnrc");
    }

    @Test
    void yarnOneIsNeverRunOnABerryLockfile() {
        registry.publish("lib", "1.0.0").publish("lib", "1.1.0");
        sandbox.write("package.json", json("{'dependencies': {'lib': '^1.0.0'}}"))
                .write("yarn.lock", "__metadata:\n  version: 8\n")
                .write(".yarnrc.yml", "npmRegistryServer: " + registry.url());

        Failures.assertFails(
                ErrorCode.TOOL_FAILED,
                () -> core().update(LATEST),
                "needs Yarn 3 or later",
                "1.22.22",
                "npm install --global @yarnpkg/cli-dist");
    }
}
