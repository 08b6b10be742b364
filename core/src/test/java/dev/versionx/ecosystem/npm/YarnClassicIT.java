package dev.versionx.ecosystem.npm;

import dev.versionx.error.ErrorCode;
import dev.versionx.testing.Failures;
import dev.versionx.testing.Tools;
import java.nio.file.Path;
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

    @Override
    boolean hasCutOff() {
        return false;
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
