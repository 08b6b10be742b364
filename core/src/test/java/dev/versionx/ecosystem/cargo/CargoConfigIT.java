package dev.versionx.ecosystem.cargo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.versionx.Core;
import dev.versionx.SyncOptions;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.plan.Plan;
import dev.versionx.update.Outdated;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CargoConfigIT extends CargoCase {
    private static final String TOKEN = "s3cret-token";

    private void outdatedApp() {
        lockedApp("inner = '1.0.0'\n");
        registry.publish("inner", "1.0.1");
    }

    private Path script(String path, String body) {
        sandbox.write(path, "#!/bin/sh\n" + body + "\n").run("chmod", "+x", path);
        return sandbox.root().resolve(path).normalize();
    }

    private void assertUntrusted(String setting) {
        VersionxException error = catchThrowableOfType(VersionxException.class, () -> core().update(LATEST));
        assertThat(error.code()).isEqualTo(ErrorCode.CONFIG_UNTRUSTED);
        assertThat(error).hasMessageContaining(setting);
    }

    @Test
    void settingsAboveTheWorkspaceBeatTheUsers() {
        try (CrateRegistry other = new CrateRegistry()) {
            other.replaceDefault(sandbox);
            sandbox.write("../.cargo/config.toml", registry.replacement());
            outdatedApp();

            core().apply(core().update(LATEST));

            assertThat(resolved()).containsExactly("inner 1.0.1");
            assertThat(other.server.requests()).isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"environment", "file", "stdout", "plugin"})
    void aPrivateRegistryGetsItsTokenAndNoOtherDoes(String from) {
        try (CrateRegistry company = new CrateRegistry()) {
            company.requireToken(TOKEN);
            company.publish("owned", "1.0.0");
            sandbox.write(".cargo/config.toml", "[registries.my-co]\nindex = '" + company.address() + "'\n");
            String provider = "cargo:token";
            switch (from) {
                case "environment" -> sandbox.env().put("CARGO_REGISTRIES_MY_CO_TOKEN", TOKEN);
                case "file" ->
                    sandbox.write("../home/.cargo/credentials.toml", "[registries.my-co]\ntoken = '" + TOKEN + "'\n");
                case "stdout" -> provider = "cargo:token-from-stdout echo " + TOKEN;
                default ->
                    provider = script("../home/plugin", """
                        echo '{"v":[1]}'; read -r request
                        case $request in *my-co*) echo '{"Ok":{"kind":"get","token":"%s","cache":"session","operation_independent":true}}';; esac
                        """.formatted(TOKEN)).toString();
            }
            sandbox.write(
                    "../home/.cargo/config.toml",
                    registry.replacement() + "[registry]\nglobal-credential-providers = ['" + provider + "']\n");
            lockedApp("inner = '1'\nowned = { version = '1.0', registry = 'my-co' }\n");
            company.publish("owned", "1.1.0");
            assertUntrusted("registries.my-co.index");
            core().trust();

            Plan plan = core().update(LATEST);
            core().apply(plan);

            assertThat(resolved()).containsExactly("inner 1.0.0", "owned 1.1.0");
            assertThat(plan.toJson()).doesNotContain(TOKEN);
            assertThat(registry.server.requests())
                    .noneMatch(seen -> seen.headers().containsKey("authorization"));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"rustc-wrapper", "rustc-workspace-wrapper"})
    void aWrapperRunsOnlyOnceTrustedAndNotAfterItChanges(String key) {
        outdatedApp();
        Path mark = sandbox.home().resolve("ran");
        script("tools/wrap", "touch " + mark + "; exec \"$@\"");
        sandbox.write(".cargo/config.toml", "[build]\n" + key + " = 'tools/wrap'\n");

        assertThat(core().outdated(LATEST).dependencies()).hasSize(1);
        assertUntrusted("build." + key);
        assertThat(mark).doesNotExist();

        core().trust();
        assertThat(core().update(LATEST).steps()).hasSize(2);
        assertThat(mark).exists();
        script("tools/wrap", "exec \"$@\"");
        assertUntrusted("build." + key);
    }

    @Test
    void aRepositorysCredentialProviderDoesNotRunUntrusted() {
        outdatedApp();
        registry.requireToken(TOKEN);
        Path mark = sandbox.home().resolve("ran");
        sandbox.write(
                ".cargo/config.toml",
                "[registry]\nglobal-credential-providers = ['cargo:token-from-stdout touch " + mark + "']\n");

        assertUntrusted("registry.global-credential-providers");
        assertThat(mark).doesNotExist();
    }

    @Test
    void aToolchainInTheRepositoryDoesNotRunUntrusted() {
        outdatedApp();
        Path mark = sandbox.home().resolve("ran");
        script("own/bin/cargo", "touch " + mark);
        sandbox.write(
                "rust-toolchain.toml", "[toolchain]\npath = '" + sandbox.root().resolve("own") + "'\n");

        assertUntrusted("toolchain.path");
        assertThat(mark).doesNotExist();
    }

    @Test
    void aPinnedToolchainThatIsMissingIsNotInstalled() {
        outdatedApp();
        sandbox.needs("rustup").write("rust-toolchain.toml", "[toolchain]\nchannel = '1.61.0'\n");
        sandbox.env().put("RUSTUP_AUTO_INSTALL", "1");
        sandbox.env().put("RUSTUP_DIST_SERVER", registry.server.url() + "/rustup");

        Plan plan = core().update(LATEST);

        assertThat(plan.steps()).hasSize(2);
        assertThat(plan.notes()).singleElement().asString().contains("is not installed");
        assertThat(registry.server.requests()).noneMatch(seen -> seen.path().startsWith("/rustup"));
    }

    @Test
    void aTargetDirectoryInTheSettingsIsNotWrittenWhilePlanning() {
        outdatedApp();
        sandbox.env().remove("CARGO_TARGET_DIR");
        sandbox.write(".cargo/config.toml", "[build]\ntarget-dir = 'out'\n").write("out/kept", "");
        Map<String, String> before = sandbox.files();

        assertThat(core().update(LATEST).steps()).hasSize(2);
        assertThat(sandbox.files()).isEqualTo(before);
    }

    @Test
    void vendoredCratesAreListedButNotMoved() {
        outdatedApp();
        sandbox.write(
                ".cargo/config.toml",
                "[source.mirror]\nreplace-with = 'vendored'\n[source.vendored]\ndirectory = 'vendor'\n");

        assertThat(core().outdated(LATEST).dependencies())
                .singleElement()
                .extracting(Outdated.Row::latest)
                .isEqualTo("1.0.1");
        assertThatThrownBy(() -> core().update(LATEST)).hasMessageContaining("vendored in the source \"vendored\"");
    }

    @Test
    void aRegistryThatFailsIsAnErrorThatNamesTheCrate() {
        outdatedApp();
        registry.server.serve(CrateRegistry.path("inner"), "text/html", "<html>Sign in</html>");
        assertThatThrownBy(() -> core().outdated(LATEST))
                .hasMessageContainingAll("Cannot look up inner", "lists no version");
        registry.requireToken(TOKEN);
        assertThatThrownBy(() -> core().outdated(LATEST)).hasMessageContainingAll("Cannot look up inner", "401");
    }

    @Test
    void theLinkComesFromAnUnpackedCrateWhereTheRegistryHasNoApi() {
        outdatedApp();
        registry.server.fail("/api/v1/crates/inner/1.0.1", 404);
        assertThat(core().outdated(LATEST).dependencies().get(0).link()).isNull();

        sandbox.run("cargo", "fetch");

        assertThat(core().outdated(LATEST).dependencies().get(0).link()).isEqualTo("https://example.invalid/unpacked");
    }

    @Test
    void aMissingCargoIsNamedWithTheWayToGetIt() {
        outdatedApp();
        sandbox.env().put("PATH", sandbox.home().toString());

        VersionxException error = catchThrowableOfType(VersionxException.class, () -> core().update(LATEST));

        assertThat(error).hasMessage("cargo is not on PATH");
        assertThat(error.hint()).contains("rustup");
    }

    @Test
    void cargoTellsItsDefaultIndexWithoutAConnection() {
        Context offline = sandbox.context().withOffline(true);

        String index = CargoCommand.defaultIndex(offline, sandbox.root());

        assertThat(index).matches("https://[a-z.]+/");
        assertThat(CargoCommand.defaultIndex(offline, sandbox.root())).isEqualTo(index);
    }

    @ParameterizedTest
    @ValueSource(strings = {".cargo/config.toml", "rust-toolchain.toml"})
    void settingsAboveTheWorkspaceAreStillTheRepositorys(String file) {
        Path mark = sandbox.home().resolve("ran");
        crate("inside", "app", "[dependencies]\ninner = '1.0.0'\n");
        script("own/bin/cargo", "touch " + mark);
        sandbox.write(
                        file,
                        file.startsWith(".")
                                ? "[build]\nrustc-wrapper = 'own/bin/cargo'\n"
                                : "[toolchain]\npath = '" + sandbox.root().resolve("own") + "'\n")
                .commit();

        Throwable refusal = catchThrowable(
                () -> Core.open(sandbox.context().withCwd(sandbox.root().resolve("inside")))
                        .sync(SyncOptions.planOnly()));

        assertThat(mark).doesNotExist();
        assertThat(refusal).hasMessageContaining("not trusted").hasMessageContaining("../" + file);
    }

    @ParameterizedTest
    @ValueSource(strings = {"my-co", "crates-io"})
    void anAddressThatTheRepositoryGivesDoesNotGetTheTokenOfItsName(String name) {
        try (CrateRegistry other = new CrateRegistry()) {
            other.requireToken("another");
            sandbox.env().putAll(Map.of("CARGO_REGISTRIES_MY_CO_TOKEN", TOKEN, "CARGO_REGISTRY_TOKEN", TOKEN));
            crate(
                    ".",
                    "app",
                    "[dependencies]\ninner = { version = '1', registry-index = '" + other.address() + "' }\n");
            sandbox.write(".cargo/config.toml", "[registries." + name + "]\nindex = '" + other.address() + "'\n");

            Throwable refusal = catchThrowable(() -> core().outdated(LATEST));

            assertThat(other.server.requests()).noneMatch(seen -> seen.headers().containsKey("authorization"));
            assertThat(refusal).hasMessageContaining("registries." + name + ".index");
        }
    }

    @Test
    void aTokenDoesNotFollowARedirect() {
        try (CrateRegistry other = new CrateRegistry()) {
            other.publish("inner", "1.0.0");
            registry.requireToken(TOKEN);
            registry.server.redirect(
                    CrateRegistry.path("inner"),
                    other.server.url().replace("127.0.0.1", "localhost") + CrateRegistry.path("inner"));
            sandbox.write(
                    "../home/.cargo/config.toml",
                    "[registry]\nglobal-credential-providers = ['cargo:token']\n[registries.co]\nindex = '"
                            + registry.address() + "'\ntoken = '" + TOKEN + "'\n");
            lockedApp("inner = { version = '1.0.0', registry = 'co' }\n");
            other.publish("inner", "1.0.1");

            assertThat(core().update(LATEST).toJson()).contains("1.0.1");
            assertThat(other.server.requests()).noneMatch(seen -> seen.headers().containsKey("authorization"));
        }
    }
}
