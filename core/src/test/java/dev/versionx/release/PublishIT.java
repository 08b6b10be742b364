package dev.versionx.release;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.error.ErrorCode;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.testing.Failures;
import dev.versionx.testing.Loopback;
import dev.versionx.testing.Served;
import dev.versionx.testing.Tools;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Publishing with the real tools of Python, Maven and Cargo. */
class PublishIT extends ReleaseCase {
    @AutoClose
    private final Loopback crates = new Loopback();

    private void publishesOnce(String bump, String... expected) {
        commit("chore: begin");
        assertThat(core().release(APPLY.bump(bump).publish()).steps(ReleaseTask.Publish.class))
                .extracting(step -> step.name() + " " + step.version())
                .containsExactly(expected);
        assertThat(core().release(PLAN.publish()).steps()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"uv", "poetry", "pip"})
    void pythonPackagesGoToPypiserver(String manager) throws IOException {
        Path tools = Tools.pypi("uv==0.13.15", "poetry==2.5.3", "pypiserver==2.4.3", "build==1.3.0", "twine==6.2.0");
        NpmClients.prepend(sandbox, tools.resolve("bin"));
        Path store = Files.createDirectories(sandbox.home().resolve("store"));
        try (Served server = new Served(
                sandbox,
                tools.resolve("bin/pypi-server").toString(),
                "run",
                "-i",
                "127.0.0.1",
                "-p",
                "PORT",
                "-a",
                ".",
                "-P",
                ".",
                "--disable-fallback",
                store.toString())) {
            String index = server.url() + "/simple";
            sandbox.env()
                    .putAll(Map.of(
                            "UV_DEFAULT_INDEX",
                            index,
                            "UV_PUBLISH_URL",
                            server.url(),
                            "UV_PUBLISH_TOKEN",
                            "any",
                            "PIP_INDEX_URL",
                            index,
                            "TWINE_REPOSITORY_URL",
                            server.url(),
                            "TWINE_USERNAME",
                            "any",
                            "TWINE_PASSWORD",
                            "any",
                            "VERSIONX_POETRY_REPOSITORY",
                            "own",
                            "POETRY_REPOSITORIES_OWN_URL",
                            server.url(),
                            "POETRY_KEYRING_ENABLED",
                            "false"));
            String rest = switch (manager) {
                case "uv" -> "[tool.uv]\n[build-system]\nrequires = ['uv_build']\nbuild-backend = 'uv_build'\n";
                case "poetry" -> "[tool.poetry]\n";
                // Poetry's own back end, taken from the tools, since the server has nothing to install.
                default -> "[build-system]\nrequires = []\nbuild-backend = 'back'\nbackend-path = ['src/my_lib']\n";
            };
            String site = sandbox.run("python", "-c", "import site; print(site.getsitepackages()[0])")
                    .strip();
            sandbox.write("pyproject.toml", "[project]\nname = 'My_Lib'\nversion = '1.0'\n" + rest)
                    .write(".gitignore", "__pycache__\n")
                    .write(
                            "src/my_lib/back.py",
                            "import sys\nsys.path.append('" + site + "')\nfrom poetry.core.masonry.api import *\n")
                    .write("src/my_lib/__init__.py", "");
            publishesOnce("minor", "My_Lib 1.1.0");
            assertThat(store).isDirectoryContaining("glob:**/my_lib-1.1.0-*.whl");
        }
    }

    @Test
    void mavenModulesGoToAFileRepositoryAfterThoseThatTheyNeed() throws IOException {
        String ours = Files.readString(Path.of("../pom.xml"));
        String plugins = Pattern.compile(
                        "<artifactId>maven-(resources|compiler|surefire|jar)-plugin</artifactId>\\s*<version>[^<]+</version>")
                .matcher(ours)
                .results()
                .map(pin -> "<plugin>" + pin.group() + "</plugin>")
                .collect(Collectors.joining());
        for (String plugin : List.of("install", "deploy")) {
            plugins += "<plugin><artifactId>maven-" + plugin + "-plugin</artifactId><version>3.2.0</version></plugin>";
        }
        String running = Tools.mavenPlugins("maven-install-plugin:3.2.0", "maven-deploy-plugin:3.2.0")
                .toUri()
                .toString();
        sandbox.needs("mvn")
                .env()
                .putAll(Map.of(
                        "JAVA_HOME",
                        System.getProperty("java.home"),
                        "MAVEN_SKIP_RC",
                        "true",
                        "MAVEN_OPTS",
                        "-XX:TieredStopAtLevel=1 -Duser.home=" + sandbox.home()));
        Path repository = sandbox.home().resolve("releases");
        String parent =
                "<project><modelVersion>4.0.0</modelVersion><parent><groupId>my</groupId><artifactId>top</artifactId><version>1.0-SNAPSHOT</version></parent>";
        sandbox.write(
                        "../home/.m2/settings.xml",
                        "<settings><mirrors><mirror><id>running</id><mirrorOf>*</mirrorOf><url>" + running
                                + "</url></mirror></mirrors></settings>")
                .write(".gitignore", "target\n")
                .write("pom.xml", """
                        <project><modelVersion>4.0.0</modelVersion><groupId>my</groupId><artifactId>top</artifactId><version>1.0-SNAPSHOT</version>
                        <packaging>pom</packaging><modules><module>app</module><module>lib</module></modules>
                        <distributionManagement><repository><id>own</id><url>%s</url></repository></distributionManagement>
                        <build><pluginManagement><plugins>%s</plugins></pluginManagement></build></project>
                        """.formatted(repository.toUri(), plugins))
                .write("lib/pom.xml", parent + "<artifactId>lib</artifactId></project>")
                .write(
                        "app/pom.xml",
                        parent + "<artifactId>app</artifactId><dependencies><dependency><groupId>my</groupId>"
                                + "<artifactId>lib</artifactId><version>${project.version}</version></dependency></dependencies></project>");
        publishesOnce("patch", "my:top 1.0.0", "my:lib 1.0.0", "my:app 1.0.0");
        assertThat(repository.resolve("my/app/1.0.0/app-1.0.0.jar")).exists();
    }

    @Test
    void aCrateIsBuiltAndUploadedToItsOwnRegistry() {
        sandbox.needs("cargo")
                .env()
                .put("RUSTUP_HOME", System.getenv().getOrDefault("RUSTUP_HOME", System.getenv("HOME") + "/.rustup"));
        crates.serve(
                "/config.json", "application/json", "{\"dl\": \"%1$s/dl\", \"api\": \"%1$s\"}".formatted(crates.url()));
        crates.handle("/api/v1/crates/new", exchange -> {
            Matcher version = Pattern.compile("\"vers\":\"[^\"]*\"")
                    .matcher(new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.ISO_8859_1));
            assertThat(version.find()).isTrue();
            crates.serve(
                    "/mi/ne/mine",
                    "text/plain",
                    "{\"name\":\"mine\"," + version.group()
                            + ",\"deps\":[],\"features\":{},\"yanked\":false,\"cksum\":\"" + "0".repeat(64) + "\"}\n");
            Loopback.reply(exchange, 200, "{}".getBytes(StandardCharsets.UTF_8));
        });
        sandbox.write(
                        "../home/.cargo/config.toml",
                        "[registries.own]\nindex = 'sparse+" + crates.url() + "/'\ntoken = 'any'\n")
                .write(
                        "Cargo.toml",
                        "[package]\nname = 'mine'\nversion = '0.1.0'\nedition = '2021'\npublish = ['own']\n")
                .write("src/lib.rs", "");
        sandbox.run("cargo", "generate-lockfile", "--offline");
        publishesOnce("minor", "mine 0.2.0");
    }

    @Test
    void mavensCredentialsGoToThePomsRepositoryOnlyOnceItIsTrusted() {
        sandbox.write(
                        "../home/.m2/settings.xml",
                        "<settings><servers><server><id>own</id><username>me</username><password>secret</password></server></servers></settings>")
                .write(
                        "pom.xml",
                        "<project><groupId>my</groupId><artifactId>lib</artifactId><version>1.0.0</version><distributionManagement><repository><id>own</id><url>"
                                + crates.url() + "</url></repository></distributionManagement></project>");
        commit("chore: begin");

        Failures.assertFails(
                ErrorCode.CONFIG_UNTRUSTED,
                () -> core().release(PLAN.bump("minor").publish()),
                "sends your credentials");
        assertThat(crates.requests()).isEmpty();

        core().trust();
        core().release(PLAN.bump("minor").publish());
        assertThat(crates.requests())
                .singleElement()
                .matches(seen -> seen.headers().containsKey("authorization"));
    }
}
