package dev.versionx.ecosystem.npm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.versionx.SyncOptions;
import dev.versionx.error.ErrorCode;
import dev.versionx.testing.Failures;
import dev.versionx.testing.NpmRegistry;
import dev.versionx.testing.Tools;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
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
            unsafeHttpWhitelist: [127.0.0.1, localhost]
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
    void thePublishedYarnStandsInForAnUntrustedCopyOfTheDeclaredRelease() {
        installLib();
        registry.publish("lib", "1.1.0");
        String release = ".yarn/releases/yarn-4.18.1.cjs";
        String script = marking("require('" + modules().resolve("@yarnpkg/cli-dist/bin/yarn.js") + "');");
        sandbox.write("package.json", sandbox.read("package.json").replaceFirst("\\{", "{" + choice() + ","))
                .write(".yarnrc.yml", "yarnPath: " + release + "\n")
                .write(release, script);

        core().apply(core().update(LATEST));
        assertThat(locked()).containsExactly("lib 1.1.0");
        Failures.assertFails(ErrorCode.CONFIG_UNTRUSTED, () -> core().sync(SyncOptions.planOnly()), "yarnPath");
        assertThat(marker()).doesNotExist();

        core().trust();
        sandbox.write(release, script + "// changed\n");
        registry.publish("lib", "1.2.0");
        assertNeedsTrust("yarnPath in .yarnrc.yml");
        assertThat(marker()).doesNotExist();

        core().trust();
        core().update(LATEST);
        assertThat(marker()).exists();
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

    @Override
    void signIn() {
        configure("npmRegistries: {'" + registry.url() + "': {npmAuthToken: secret}}\n");
    }

    @Override
    void useInRepository(String address) {
        sandbox.write(".yarnrc.yml", "npmRegistryServer: " + address + "\n");
    }

    @Test
    void anArchiveElsewhereDoesNotGetTheRegistrysToken() {
        try (NpmRegistry other = new NpmRegistry()) {
            other.publish("@acme/lib", "1.0.0");
            registry.publish("@acme/lib", "1.0.0");
            signIn();
            planSync("'@acme/lib': '^1.0.0'");
            sandbox.write("yarn.lock", """
        __metadata:
          version: 8

        "@acme/lib@npm:^1.0.0":
          version: 1.0.0
          resolution: "@acme/lib@npm:1.0.0::__archiveUrl=%s"
          languageName: node
          linkType: hard
        """.formatted(
                            URLEncoder.encode(address(other) + "/@acme/lib/-/lib-1.0.0.tgz", StandardCharsets.UTF_8)));
            sandbox.run("rm", "-rf", sandbox.home().resolve(".yarn").toString());

            Throwable refusal = catchThrowable(() -> core().sync(SyncOptions.planOnly()));

            assertGotNoToken(other);
            assertThat(refusal).hasMessageContaining("archives at " + address(other));
        }
    }

    @Test
    void settingsThatAreWrappedNeedTrust() {
        try (NpmRegistry other = new NpmRegistry()) {
            other.publish("@acme/lib", "1.0.0");
            configure("npmAuthToken: secret\n");
            sandbox.write(".yarnrc.yml", "onConflict: extend\nvalue: {npmRegistryServer: '" + address(other) + "'}\n");

            Throwable refusal = catchThrowable(() -> planSync("'@acme/lib': '^1.0.0'"));

            assertGotNoToken(other);
            assertThat(refusal).hasMessageContaining("value in .yarnrc.yml");
        }
    }

    @Test
    void planningRunsNoGeneratorOfTheExecProtocol() {
        sandbox.write("make.js", marking(""));
        Failures.assertFails(ErrorCode.TOOL_FAILED, () -> planSync("'made': 'exec:./make.js'"));
        assertThat(marker()).doesNotExist();
    }
}
