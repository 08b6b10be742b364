package dev.versionx.ecosystem.npm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.files.FileSnapshot;
import dev.versionx.http.Request;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** In the tables, {@code ~} is a line end, and a semicolon parts files. A file that starts with {@code HOME/} is the user's, and {@code $} a variable. */
class NpmSettingsTest extends NpmCase {
    private void given(String manager, String files) {
        json("package.json", "{'packageManager': '" + manager + "'}");
        writeInHome(".npmrc", "registry=http://user.test/\n");
        sandbox.env().put("TOKEN", "t");
        for (String file : files.split(" ; ", -1)) {
            String[] parts = file.replace('~', '\n').split(" +", 2);
            if (parts[0].startsWith("$")) {
                sandbox.env().put(parts[0].substring(1), parts[1]);
            } else {
                sandbox.write(parts[0].replace("HOME", sandbox.home().toString()), parts[1]);
            }
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        npm@11.0.0   | .npmrc # nothing                                                           | user |
        npm@11.0.0   | .npmrc registry = "http://own.test"~[section]~registry=http://no.test      | own  |
        npm@11.0.0   | .npmrc registry=http://own.test ; $NPM_CONFIG_REGISTRY http://env.test     | env  |
        npm@11.0.0   | .npmrc @s:registry=http://s.test/~//s.test/:_authToken=${TOKEN} # why      | s    | Bearer t
        npm@11.0.0   | .npmrc @s:registry=http://s.test/a/~//s.test/:_auth=x~//s.test/a/:_auth=y  | s    | Basic y
        npm@11.0.0   | .npmrc //user.test/:username=u~//user.test/:_password=cA==                 | user | Basic dTpw
        npm@11.0.0   | .npmrc registry=http://own.test ; HOME/.npmrc _authToken=t~//own.tes/:_auth=x | own |
        pnpm@10.0.0  | .npmrc registry=http://own.test ; pnpm-workspace.yaml registry: http://ws.test | own |
        pnpm@11.0.0  | .npmrc registry=http://own.test ; pnpm-workspace.yaml registry: http://ws.test | ws  |
        pnpm@11.0.0  | $npm_config_registry http://env.test ; HOME/.config/pnpm/auth.ini //user.test/:@s:_authToken=s | user | Bearer s
        pnpm@12.0.0  | pnpm-workspace.yaml registries: {'http://s.test/': {scopes: ['@s']}}       | s    |
        pnpm@12.0.0  | $pnpm_config__auth {"http://s.test": {"@s": {"authToken": "s"}}}           | s    | Bearer s
        yarn@1.22.0  | .yarnrc registry "http://own.test"                                         | user |
        yarn@1.22.0  | .yarnrc "@s:registry" "http://s.test" ; .npmrc //s.test/:_authToken=s      | s    | Bearer s
        yarn@4.0.0   | .yarnrc.yml npmRegistryServer: http://own.test ; HOME/.yarnrc.yml npmRegistries: {//own.test: {npmAuthIdent: 'u:p'}} | own | Basic dTpw
        yarn@4.0.0   | .yarnrc.yml npmScopes: {s: {npmRegistryServer: 'http://s.test'}} ; HOME/.yarnrc.yml npmScopes: {s: {npmAuthToken: '${TOKEN}'}} | s | Bearer t
        yarn@4.0.0   | .yarnrc.yml npmRegistryServer: http://own.test ; $YARN_NPM_REGISTRY_SERVER http://env.test | env |
        bun@1.5.0    | .npmrc registry=http://own.test ; bunfig.toml install.registry = {url = 'http://b.test', token = '$TOKEN'} | b | Bearer t
        bun@1.5.0    | HOME/.bunfig.toml install.scopes.'@s' = {username = 'u', password = 'p'}   | user | Basic dTpw
        bun@1.5.0    | $NPM_CONFIG_TOKEN e                                                        | user | Bearer e
        """)
    void aPackageIsAskedWhereAndHowItsManagerWould(String manager, String files, String host, String authorization) {
        given(manager, files);
        RegistryAccess access = client().access(sandbox.context());

        Request request = access.authorize(Request.of(access.registry("@s/lib") + "@s%2flib", "@s/lib"), "@s/lib");

        assertThat(request.uri().getHost()).isEqualTo(host + ".test");
        assertThat(request.headers().get("Authorization")).isEqualTo(authorization);
        // A package's publishConfig can name any registry.
        assertThat(access.authorize(Request.of("http://other.test/@s%2flib", "@s/lib"), "@s/lib")
                        .headers())
                .doesNotContainKey("Authorization");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        {npmRegistryServer: 'http://a.test', npmScopes: {s: {npmRegistryServer: 'http://s.test'}}}  | a
        {npmRegistryServer: 'http://a.test', npmPublishRegistry: 'http://p.test'}                   | p
        {npmPublishRegistry: 'http://p.test', npmScopes: {s: {npmPublishRegistry: 'http://s.test'}}} | s
        """)
    void berryPublishesToARegistryOfItsOwn(String settings, String host) {
        given("yarn@4.0.0", ".yarnrc.yml " + settings);
        assertThat(client().access(sandbox.context()).publishRegistry("@s/lib")).isEqualTo("http://" + host + ".test/");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        npm@11.0.0  | .npmrc min-release-age=2                     | 48
        pnpm@10.0.0 | .npmrc minimum-release-age=120               | 2
        pnpm@10.0.0 | .npmrc # nothing                             |
        pnpm@11.0.0 | .npmrc minimum-release-age=120               | 24
        pnpm@11.0.0 | pnpm-workspace.yaml minimumReleaseAge: 0     |
        yarn@4.14.0 | .npmrc # nothing                             |
        yarn@4.15.0 | .npmrc # nothing                             | 24
        yarn@4.15.0 | .yarnrc.yml npmMinimalAgeGate: 1w            | 168
        bun@1.5.0   | bunfig.toml install.minimumReleaseAge = 7200 | 2
        """)
    void aManagersOwnMinimumAgeIsReadInItsUnit(String manager, String files, Long hours) {
        given(manager, files);
        Instant now = Instant.parse("2026-01-01T00:00:00Z");

        assertThat(client().access(sandbox.context().withClock(Clock.fixed(now, ZoneOffset.UTC)))
                        .cutOff())
                .isEqualTo(Optional.ofNullable(hours).map(age -> now.minus(Duration.ofHours(age))));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        npm@11.0.0  | .npmrc registry=http://own.test~save-exact=true             |
        npm@8.0.0   | .npmrc registry=http://own.test ; HOME/.npmrc _authToken=t  | registry LOOKUP
        pnpm@10.0.0 | .npmrc registry=http://own.test ; $npm_config__auth dTpw    | registry LOOKUP
        yarn@4.0.0  | .yarnrc.yml # yarn lockfile v1~a, plugins: own.cjs          | a, plugins LOOKUP
        npm@11.0.0  | .npmrc git=./own.sh                                         | git RESOLVE
        npm@11.0.0  | .npmrc //own.test/:_authToken=${TOKEN}                      | //own.test/:_authToken LOOKUP
        pnpm@10.0.0 | pnpm-workspace.yaml allowBuilds: {a: true}~pmOnFail: error  |
        pnpm@10.0.0 | pnpm-workspace.yaml a: &a {pnpmfile: own.js}~<<: *a         | pnpmfile RESOLVE
        pnpm@10.0.0 | pnpm-workspace.yaml registries: {'http://${TOKEN}.test': {}} | registries LOOKUP
        pnpm@10.0.0 | package.json {"packageManager": "pnpm@10.0.0", "pnpm": {"configDependencies": {"a": "1"}}} | configDependencies RESOLVE
        pnpm@11.0.0 | .pnpmfile.mjs export {}                                     | hooks RESOLVE
        pnpm@11.0.0 | .npmrc //own.test/:tokenHelper=/bin/own                     | //own.test/:tokenHelper LOOKUP
        yarn@1.22.0 | .yarnrc registry "http://own.test"~--add.exact true         |
        yarn@1.22.0 | .yarnrc --install.use-yarnrc other                          | --install.use-yarnrc RESOLVE
        yarn@1.22.0 | .yarnrc env:                                                | env: RESOLVE
        yarn@1.22.0 | .yarnrc registry "http://own.test" ; $NPM_AUTH_TOKEN t      | registry LOOKUP
        yarn@4.0.0  | .yarnrc.yml nodeLinker: pnp~npmRegistryServer: http://own.test |
        yarn@4.0.0  | .yarnrc.yml enableConstraintsChecks: true                   | enableConstraintsChecks RESOLVE
        yarn@4.0.0  | .yarnrc.yml npmRegistryServer: http://own.test ; HOME/.yarnrc.yml npmAuthToken: t | npmRegistryServer LOOKUP
        yarn@4.0.0  | .env.yarn GIT_SSH_COMMAND=./own.sh                          | variables LOOKUP
        bun@1.5.0   | bunfig.toml preload = ['own.js']~install.registry = 'http://own.test' |
        bun@1.5.0   | bunfig.toml install.security.scanner = './own.js'           | security RESOLVE
        bun@1.5.0   | bunfig.toml install.scopes.s = {url = 'http://own.test', token = '$TOKEN'} | scopes LOOKUP
        bun@1.5.0   | .npmrc registry=http://own.test ; $NPM_CONFIG_TOKEN t       | registry LOOKUP
        """)
    void onlySettingsThatRunCodeOrSpendSecretsNeedTrust(String manager, String files, String expected) {
        given(manager, files);

        assertThat(client().sensitiveSettings(sandbox.context()).stream()
                        .map(setting -> setting.name() + " " + setting.use())
                        .distinct())
                .containsExactlyElementsOf(Stream.ofNullable(expected).toList());
    }

    @Test
    void yarnSettingsAboveTheProjectNeedTrustToo() {
        sandbox.write(".yarnrc.yml", "plugins: [own.cjs]");
        json("web/package.json", "{'packageManager': 'yarn@4.0.0'}");

        assertThat(ecosystem
                        .open(new FileSnapshot(sandbox.root()), "web/package.json")
                        .orElseThrow()
                        .sensitiveSettings(sandbox.context()))
                .singleElement()
                .hasToString("plugins in .yarnrc.yml");
    }
}
