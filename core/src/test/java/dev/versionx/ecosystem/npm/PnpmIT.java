package dev.versionx.ecosystem.npm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.UpdateOptions;
import dev.versionx.error.ErrorCode;
import dev.versionx.testing.Failures;
import dev.versionx.testing.NpmRegistry;
import dev.versionx.testing.Tools;
import java.util.List;
import org.junit.jupiter.api.Test;

/** pnpm 10, which runs on Node and reads .npmrc. */
class PnpmIT extends ClientContract {
    PnpmIT() {
        super("pnpm", "pnpm-lock.yaml", "install", "--frozen-lockfile");
    }

    @Override
    void setUp() {
        addToPath(Tools.npm("pnpm@10.34.10").resolve("node_modules/.bin"));
    }

    @Override
    void declareMembers() {
        sandbox.write("pnpm-workspace.yaml", "packages:\n  - packages/*\n");
    }

    @Override
    String sibling() {
        return "workspace:^";
    }

    @Test
    void anOverrideIsNotTakenForWhatAPeerAsks() {
        registry.publish("view", "1.0.0").publish("plugin", "1.0.0", json("{'peerDependencies': {'view': '*'}}"));
        install("{'name': 'app', 'dependencies': {'view': '1.0.0', 'plugin': '1.0.0'}, "
                + overriding("{'view': '1.0.0'}") + "}");
        registry.publish("view", "1.1.0");

        applyAndInstall(core().update(LATEST));

        assertThat(locked()).containsExactly("plugin 1.0.0", "view 1.1.0");
    }

    @Test
    void aCatalogEntryMovesForAllWhoUseIt() {
        registry.publish("lib", "1.0.0").publish("lib", "2.0.0");
        String workspace =
                "# \uD83D\uDCE6\r\npackages: ['packages/*']\r\ncatalog:\r\n  lib: ^2.0.0 # shared\r\ncatalogs:\r\n  old: {lib: '~1.0.0'}\r\n";
        sandbox.write("pnpm-workspace.yaml", workspace)
                .write("packages/a/package.json", json("{'name': 'a', 'dependencies': {'lib': 'catalog:'}}"))
                .write("packages/b/package.json", json("{'name': 'b', 'dependencies': {'lib': 'catalog:old'}}"));
        install("{'name': 'top', 'devDependencies': {'lib': 'catalog:default'}}");
        registry.publish("lib", "1.0.1")
                .publish("lib", "2.1.0")
                .publish("lib", "2.2.0", json("{'deprecated': 'Broken'}"));

        applyAndInstall(core().update(UpdateOptions.planOnly()));

        assertThat(sandbox.read("pnpm-workspace.yaml"))
                .isEqualTo(workspace.replace("2.0.0", "2.1.0").replace("1.0.0", "1.0.1"));
        assertThat(List.of(loaded(".", "lib"), loaded("packages/a", "lib"), loaded("packages/b", "lib")))
                .containsExactly("2.1.0", "2.1.0", "1.0.1");
    }

    @Test
    void hooksRunOnlyOnceTheyAreTrusted() {
        installLib();
        sandbox.write(".pnpmfile.cjs", "module.exports = require('./tools/hooks');")
                .write("tools/hooks.js", marking("exports.hooks = {readPackage: p => p};"));

        assertRunsOnlyOnceTrusted(".pnpmfile.cjs");

        registry.publish("lib", "1.2.0");
        sandbox.write("tools/hooks.js", "exports.hooks = {};");
        assertNeedsTrust(".pnpmfile.cjs");
    }

    @Test
    void aPatchedPackageStaysWhileOthersMove() {
        registry.publish("lib", "1.0.0").publish("mended", "1.0.0");
        sandbox.write("pnpm-workspace.yaml", "patchedDependencies:\n  mended@1.0.0: patches/mended.patch\n")
                .write("patches/mended.patch", PATCH);
        install("{'name': 'app', 'dependencies': {'lib': '^1.0.0', 'mended': '^1.0.0'}}");
        registry.publish("lib", "1.1.0").publish("mended", "1.1.0");

        applyAndInstall(core().update(LATEST));

        assertThat(List.of(loaded(".", "lib"), loaded(".", "mended"))).containsExactly("1.1.0", "patched");
    }

    @Test
    void aLockfileThatAnEarlyPnpm8WroteIsUpdatedByALaterOne() {
        addToPath(Tools.npm("pnpm@8.15.9").resolve("node_modules/.bin"));
        installLib();
        sandbox.write(lockfile, sandbox.read(lockfile).replace("lockfileVersion: '6.0'", "lockfileVersion: '6.1'"));
        assertThat(sandbox.read(lockfile)).startsWith("lockfileVersion: '6.1'");
        registry.publish("lib", "1.1.0");

        applyAndInstall(core().update(LATEST));

        assertThat(loaded(".", "lib")).isEqualTo("1.1.0");
    }

    @Test
    void anotherMajorIsRefusedWhereTheDeclaredOneIsNotInTheUsersOwnRegistry() {
        installLib();
        sandbox.write(
                "package.json",
                sandbox.read("package.json").replaceFirst("\\{", json("{'packageManager': 'pnpm@9.1.0', ")));
        try (NpmRegistry other = new NpmRegistry()) {
            other.publish("lib", "1.1.0").publish("pnpm", "9.1.0");
            useInRepository(address(other));

            Failures.assertFails(
                    ErrorCode.TOOL_FAILED,
                    () -> core().update(LATEST),
                    "asks for pnpm 9.1.0",
                    "npm install --global pnpm@9.1.0");
            assertThat(other.server().requests()).noneMatch(seen -> seen.path().contains("pnpm"));
        }
    }

    @Test
    void filesThatAreCopiedCannotMakeARepositoryWhoseConfigGitObeys() {
        sandbox.commit()
                .write("HEAD", "ref: refs/heads/main\n")
                .write("objects/keep", "")
                .write("refs/keep", "")
                .write("config", "[core]\nsshCommand = \"touch " + marker() + "; false\"\n")
                .write(
                        "pnpm-workspace.yaml",
                        "overrides: {a: 'file:HEAD', b: 'file:config', c: 'file:objects/keep', d: 'file:refs/keep'}\n");

        Failures.assertFails(
                ErrorCode.GIT,
                () -> planSync(
                        "'lib': 'git+ssh://git@127.0.0.1:" + registry.url().replaceFirst(".*:", "") + "/lib.git'"),
                "bare repository");
        assertThat(marker()).doesNotExist();
    }
}
