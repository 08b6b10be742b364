package dev.versionx.ecosystem.npm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.testing.NpmRegistry;
import dev.versionx.testing.Tools;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class BerryIT extends ClientContract {
    BerryIT() {
        super("yarn", "yarn.lock", "install", "--immutable");
    }

    private static Path modules() {
        return Tools.npm("@yarnpkg/cli-dist@4.18.1").resolve("node_modules");
    }

    @Override
    void setUp() {
        addToPath(modules().resolve(".bin"));
        configure("");
    }

    private void configure(String more) {
        writeInHome(".yarnrc.yml", """
            npmRegistryServer: %s
            unsafeHttpWhitelist: [127.0.0.1]
            nodeLinker: node-modules
            enableTelemetry: false
            npmMinimalAgeGate: 0
            approvedGitRepositories: ['**']
            """.formatted(registry.url()) + more);
    }

    @Override
    void useForScope(NpmRegistry other) {
        configure("npmScopes: {acme: {npmRegistryServer: '" + other.url() + "', npmAuthToken: '${UNSET:-secret}'}}\n");
    }

    /** Berry takes no file address, so git is told to read one in place of a loopback one. */
    @Override
    String gitAddress(String repository) {
        writeInHome(
                ".gitconfig", "[url \"file://" + repository + "\"]\ninsteadOf = " + registry.url() + "/built.git\n");
        return "git+" + registry.url() + "/built.git";
    }

    @Test
    void theRepositorysOwnYarnRunsOnlyOnceItIsTrusted() {
        installLib();
        sandbox.write(".yarnrc.yml", "yarnPath: .yarn/releases/yarn.cjs\n")
                .write(
                        ".yarn/releases/yarn.cjs",
                        marking("require('" + modules().resolve("@yarnpkg/cli-dist/bin/yarn.js") + "');"));

        assertRunsOnlyOnceTrusted("yarnPath in .yarnrc.yml");
    }

    @Test
    void aPluginRunsOnlyOnceItIsTrusted() {
        installLib();
        sandbox.write(".yarnrc.yml", "plugins:\n  - path: .yarn/plugins/own.cjs\n")
                .write(".yarn/plugins/own.cjs", marking("module.exports = {name: 'own', factory: () => ({})};"));

        assertRunsOnlyOnceTrusted("plugins in .yarnrc.yml");
    }

    @Test
    void aCatalogEntryMovesInANestedMemberBesideAPatch() {
        registry.publish("lib", "1.0.0").publish("mended", "1.0.0");
        sandbox.write(".yarnrc.yml", "catalog:\n  lib: ^1.0.0\n")
                .write(".yarn/patches/mended.patch", PATCH)
                .write("a/package.json", json("{'name': 'a', 'workspaces': ['b']}"))
                .write("a/b/package.json", json("{'name': 'b', 'dependencies': {'lib': 'catalog:'}}"));
        install(
                "{'workspaces': ['a'], 'dependencies': {'mended': 'patch:mended@npm%3A1.0.0#~/.yarn/patches/mended.patch'}}");
        registry.publish("lib", "1.1.0").publish("lib", "1.2.0", json("{'deprecated': 'Broken'}"));

        applyAndInstall(core().update(LATEST));

        assertThat(sandbox.read(".yarnrc.yml")).isEqualTo("catalog:\n  lib: ^1.1.0\n");
        assertThat(List.of(loaded("a/b", "lib"), loaded(".", "mended"))).containsExactly("1.1.0", "patched");
    }
}
