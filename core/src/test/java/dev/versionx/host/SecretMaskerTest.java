package dev.versionx.host;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.testing.Sandbox;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SecretMaskerTest {
    private static final String SECRET = "MadeUp0123456789";

    private Sandbox sandbox;

    @BeforeEach
    void sandbox(@TempDir Path temporary) {
        sandbox = new Sandbox(temporary);
    }

    private Command printing(String text, int status) {
        return Command.require(sandbox.context(), "sh", "")
                .verbatim(List.of("-c", "t=$(cat); printf %s \"$t\"; printf %s \"$t\" >&2; exit " + status))
                .input(text);
    }

    private String shown(String text) {
        Command.Result result = printing(text, 1).run();
        assertThat(result.stdout()).isEqualTo(result.stderr());
        return result.stderr();
    }

    private static String base64(String text) {
        return Base64.getEncoder().encodeToString(text.getBytes(StandardCharsets.UTF_8));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ~/.npmrc                     | //auth.example:8443/:_authToken=SECRET
            .npmrc                       | //r.example/:_authToken=${ODD_NAME}
            ../.npmrc                    | //r.example/:_auth=PAIR64
            .npmrc                       | //r.example/:_password="SECRET64"
            .yarnrc.yml                  | npmScopes:;  acme:;    npmAuthToken: "${UNSET:-SECRET}"
            ~/.yarnrc.yml                | npmAuthIdent: me:SECRET
            bunfig.toml                  | [install];registry = { url = "https://r.example", token = "$ODD_NAME" }
            ~/.bunfig.toml               | [install.scopes];acme = { username = "me", password = "SECRET" }
            ~/.cargo/credentials.toml    | [registries.own];token = "Bearer SECRET"
            .cargo/config.toml           | [[broken;token = 'SECRET'
            ~/.config/pip/pip.conf       | [global];index-url = https://me:SECRET@r.example/simple
            uv.toml                      | [[index]];url = "https://SECRET@r.example/simple"
            ~/.config/pypoetry/auth.toml | [pypi-token];own = "SECRET"
            ~/.config/pypoetry/auth.toml | [http-basic.own];username = "me";password = "SECRET"
            ~/.pypirc                    | [own];password: SECRET
            requirements.txt             | --index-url https://me:${ODD_NAME}@r.example/simple
            ~/.netrc                     | machine r.example login me password SECRET
            ~/.m2/settings.xml           | <settings><server><password>SECRET</password></server></settings>
            ~/.m2/settings.xml           | <settings><name>Private-Token</name><value>${env.ODD_NAME}</value></settings>
            ~/.gradle/gradle.properties  | ownRepoPassword=SECRET
            .git/config                  | [remote "origin"];url = https://SECRET:x-oauth-basic@forge.example/a.git
            .git/config                  | [http];extraheader = AUTHORIZATION: basic PAIR64
            versionx.toml                | [env];ANYTHING = "SECRET"
            versionx.toml                | [mirrors];node = "https://me:SECRET@mirror.example/node"
            .env                         | export DEPLOY=SECRET
            """)
    void aCredentialInSettingsIsMasked(String path, String text) {
        if (text.contains("ODD_NAME")) {
            sandbox.env().put("ODD_NAME", SECRET);
        }
        assertThat(shown("with " + SECRET + ".")).contains(SECRET);

        sandbox.write(
                path.replace("~", sandbox.home().toString()),
                text.replace(";", "\n")
                        .replace("PAIR64", base64("me:" + SECRET))
                        .replace("SECRET64", base64(SECRET))
                        .replace("SECRET", SECRET));
        assertThat(shown("with " + SECRET + ".")).isEqualTo("with ***.");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            NPM_TOKEN                          | SECRET
            npm_config_//r.example/:_authToken | SECRET
            YARN_NPM_AUTH_IDENT                | me:SECRET
            CARGO_REGISTRIES_OWN_TOKEN         | Bearer SECRET
            POETRY_PYPI_TOKEN_OWN              | SECRET
            UV_INDEX_OWN_PASSWORD              | SECRET
            AWS_SECRET_ACCESS_KEY              | SECRET
            PGPASSWORD                         | SECRET
            GOPROXY                            | https://me:SECRET@r.example,direct
            MAVEN_OPTS                         | -Xmx1g -Drepo.password=SECRET -Da=b
            """)
    void aCredentialInTheEnvironmentIsMasked(String name, String value) {
        sandbox.env().put(name, value.replace("SECRET", SECRET));
        assertThat(shown("with " + SECRET + ".")).isEqualTo("with ***.");
    }

    @Test
    void filesThatVariablesAndSettingsNameAreReadToo() {
        sandbox.write("ci/rc", "_authToken=MadeUpOne111")
                .write("ci/maven.xml", "<settings><password>Made&amp;Up222</password></settings>")
                .write(".mvn/maven.config", "-s ci/maven.xml")
                .write("ci/local", "DB_PASSWORD='Made Up 333'")
                .write("versionx.toml", "env_file = 'ci/local'");
        sandbox.env().put("NPM_CONFIG_USERCONFIG", sandbox.root() + "/ci/rc");

        assertThat(shown("MadeUpOne111, Made&Up222, Made Up 333")).isEqualTo("***, ***, ***");
    }

    @Test
    void encodedFormsAreMasked() {
        String odd = "Made/Up+pass w@rd\"é??>>" + "x1".repeat(100);
        sandbox.env().put("REPO_PASSWORD", odd);
        String escaped = URLEncoder.encode(odd, StandardCharsets.UTF_8);
        byte[] pair = ("me:" + odd).getBytes(StandardCharsets.UTF_8);

        for (String form : List.of(
                odd,
                escaped,
                escaped.replace("+", "%20").replace("%2F", "/").replace("%C3", "%C3".toLowerCase(Locale.ROOT)),
                odd.replace("\"", "\\\"").replace("é", "\\u00e9"),
                base64(odd),
                base64("a:" + odd),
                base64("bob:" + odd + "\n"),
                Base64.getUrlEncoder().encodeToString(pair),
                Base64.getMimeEncoder(76, new byte[] {'\n'}).encodeToString(pair))) {
            assertThat(shown("sent <" + form + ">")).as(form).isEqualTo("sent <***>");
        }
    }

    @Test
    void whatAChildGivesAsDataStaysAsItIs() {
        sandbox.env().put("NPM_TOKEN", SECRET);

        assertThat(printing(SECRET, 0).run()).isEqualTo(new Command.Result(0, SECRET, "***"));
        assertThat(printing(SECRET, 0).maskingStdout().run().stdout()).isEqualTo("***");
        assertThat(printing("MadeUpForOneChild", 1)
                        .env("TWINE_PASSWORD", "MadeUpForOneChild")
                        .run()
                        .stderr())
                .isEqualTo("***");
    }

    @Test
    void ordinaryWordsAreMaskedOnlyWhereTheyStandAsCredentials() {
        sandbox.env().put("POSTGRES_PASSWORD", "postgres");
        sandbox.env().put("SSH_AUTH_SOCK", "/run/agent.sock");
        sandbox.env().put("TOKENIZERS_PARALLELISM", "disabled-here");
        sandbox.write(".npmrc", "always-auth=true\nregistry=https://auth.example:8443/npm/")
                .write("pyproject.toml", "[tool.poetry.dependencies]\njsonwebtoken = '^9.0.2'")
                .write("versionx.toml", "[env]\nNODE_ENV = 'production'\nJDK = '17.0.2-temurin'");
        String conflict = "peer postgres@3.4 from {\"name\":\"postgres\"} org.x:postgres:1.0 true ^9.0.2 production"
                + " 17.0.2-temurin /run/agent.sock disabled-here https://auth.example:8443/npm/";

        assertThat(shown(conflict)).isEqualTo(conflict);
        assertThat(shown("db://me:postgres@host password=postgres Basic " + base64("me:postgres")))
                .isEqualTo("db://me:***@host password=*** Basic ***");
    }
}
