package dev.versionx.ecosystem.npm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.testing.NpmRegistry;
import dev.versionx.testing.Tools;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BunIT extends ClientContract {
    BunIT() {
        super("bun", "bun.lock", "install", "--frozen-lockfile");
    }

    @Override
    void setUp() {
        addToPath(platformPackage(Tools.npm("bun@1.5.0").resolve("node_modules/@oven"))
                .resolve("bin"));
        // Bun would otherwise believe what it heard of a package for five minutes.
        writeInHome(".bunfig.toml", "[install.cache]\ndisableManifest = true\n");
    }

    @Override
    void useForScope(NpmRegistry other) {
        sandbox.write("bunfig.toml", "[install.scopes]\nacme = { url = '" + other.url() + "/', token = 'secret' }\n");
    }

    @Test
    void aCatalogEntryMovesThoughTheSettingsFreezeTheLockfile() {
        registry.publish("lib", "1.0.0");
        sandbox.write("a/package.json", json("{'name': 'a', 'dependencies': {'lib': 'catalog:'}}"));
        install("{'workspaces': {'packages': ['a'], 'catalog': {'lib': '^1.0.0'}}}");
        sandbox.write("bunfig.toml", "preload = ['./own.js']\n[install]\nfrozenLockfile = true\n")
                .write("own.js", marking(""));
        registry.publish("lib", "1.1.0").publish("lib", "1.2.0", json("{'deprecated': 'Broken'}"));

        applyAndInstall(core().update(LATEST));

        assertThat(sandbox.read("package.json")).contains("^1.1.0");
        assertThat(loaded("a", "lib")).isEqualTo("1.1.0");
        assertThat(marker()).doesNotExist();
    }

    @Test
    void aLockfileWithoutAddressesGetsNoneFromAMirror() {
        registry.publish("lib", "1.0.0").publish("still", "1.0.0");
        install("{'dependencies': {'lib': '^1.0.0', 'still': '^1.0.0'}}");
        sandbox.write("bun.lock", sandbox.read("bun.lock").replaceAll("http://[^\"]*", ""));
        registry.publish("lib", "1.1.0");

        core().apply(core().update(LATEST));

        assertThat(sandbox.read("bun.lock")).contains("lib@1.1.0").doesNotContain("http");
    }

    @Override
    void signIn() {
        writeInHome(
                ".bunfig.toml",
                "[install]\nregistry = { url = '" + registry.url()
                        + "/', token = 'secret' }\n[install.cache]\ndisableManifest = true\n");
    }

    @Override
    void useInRepository(String address) {
        super.useInRepository(address);
        sandbox.write("bunfig.toml", "[install]\nregistry = '" + address + "/'\n");
    }

    @Test
    void aSecurityScannerNeedsTrust() {
        installLib();
        registry.publish("lib", "1.1.0");
        sandbox.write("bunfig.toml", "[install.security]\nscanner = './own.js'\n")
                .write("own.js", marking(""));
        assertNeedsTrust("security in bunfig.toml");
        assertThat(marker()).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource(
            quoteCharacter = '`',
            value = {".npmrc, registry=%s/", ".npmrc, @acme:registry=%s/", "bunfig.toml, install.scopes.acme = '%s/'"})
    void theUsersTokenStaysWhereverTheRepositorySetsARegistry(String file, String setting) {
        try (NpmRegistry other = new NpmRegistry()) {
            other.publish("@acme/lib", "1.0.0");
            registry.publish("@acme/lib", "1.0.0");
            signIn();
            sandbox.write(file, setting.formatted(address(other)));

            planSync("'@acme/lib': '^1.0.0'");
            assertGotNoToken(other);
        }
    }
}
