package dev.versionx.runtime;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.PlanOptions;
import dev.versionx.RuntimeInventory;
import dev.versionx.error.ErrorCode;
import dev.versionx.runtime.catalog.Installers;
import dev.versionx.testing.Loopback;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeclaredTest extends RuntimeCase {
    private static final String RELEASES = "/github/repos/acme/tool/releases";
    private static final String TOOL = """
        github = "acme/tool"
        version_files = [".tool-version"]
        [platforms]
        x86_64-linux-gnu = "linux"
        [download]
        url = "{base}/{tag}/tool-{platform}"
        [env]
        TOOL_HOME = "{install}"
        """;

    @BeforeEach
    void declare() {
        plugin("tool", TOOL);
        box.env().put("VERSIONX_TOOL_MIRROR", mirror.server().url() + "/tool");
    }

    @Test
    void everyPageOfReleasesIsReadWithTheTokenAndWeSortThem() {
        box.env().put("GITHUB_TOKEN", "secret");
        String first = IntStream.range(3, 100)
                .mapToObj("{\"tag_name\": \"v1.%d.0\"}"::formatted)
                .collect(Collectors.joining(",", "[", "]"));
        String second =
                "[{\"tag_name\": \"v2.0.0\"}, {\"tag_name\": \"v3.0.0\", \"prerelease\": true}, {\"tag_name\": \"v4.0.0\", \"draft\": true}, {\"tag_name\": \"docs\"}]";
        mirror.server().handle(RELEASES, exchange -> {
            exchange.getResponseHeaders()
                    .set(
                            "Link",
                            "<%1$s?page=9>; rel=\"last\", <%1$s?page=2>; rel=\"next\""
                                    .formatted(mirror.server().url() + "/github/repositories/7/releases"));
            Loopback.reply(exchange, 200, first.getBytes(StandardCharsets.UTF_8));
        });
        mirror.serve("/github/repositories/7/releases", second);
        RuntimeInventory found = runtimes().available("tool");
        assertThat(found.versions()).hasSize(99).startsWith("3.0.0", "2.0.0", "1.99.0", "1.98.0");
        assertThat(found.latest()).isEqualTo("2.0.0");
        assertThat(mirror.server().requests())
                .allMatch(seen -> seen.path().startsWith("/github")
                        == "Bearer secret".equals(seen.headers().get("authorization")));
    }

    @Test
    void aRateLimitIsNamedAndStopsNothingThatIsInstalledOrLocked() {
        String sha256 = mirror.serve(
                "/tool/v1.0.0/tool-linux", "#!/bin/sh\necho 1.0.0 $TOOL_HOME\n".getBytes(StandardCharsets.UTF_8));
        mirror.serve(RELEASES, "[{\"tag_name\": \"v1.0.0\"}]");
        mirror.serve(
                RELEASES + "/tags/v1.0.0",
                "{\"assets\": [{\"name\": \"tool-linux\", \"digest\": \"sha256:" + sha256 + "\"}]}");
        box.write(".tool-version", "1\n");
        install();
        mirror.server().fail(RELEASES, 403);
        mirror.server().fail(RELEASES + "/tags/v1.0.0", 403);
        assertFails(ErrorCode.NETWORK, () -> runtimes().available("tool"), "rate limit", "GITHUB_TOKEN");
        runtimes().install(List.of(), true, PlanOptions.apply());
        assertThat(run("tool")).isEqualTo("1.0.0 " + data().resolve("installs/tool/1.0.0"));
    }

    @Test
    void aMissingSystemDependencyIsNamedBeforeTheDownload() {
        plugin("tool", "requires = ['no-such-program']\n" + TOOL.replace("[env]", "checksums = 'download'\n[env]"));
        mirror.serve(RELEASES, "[{\"tag_name\": \"v1.0.0\"}]");
        assertFails(ErrorCode.TOOL_FAILED, () -> install("tool@1.0.0"), "needs no-such-program");
        assertThat(mirror.paths()).noneMatch(path -> path.endsWith("tool-linux"));
    }

    @Test
    void aPluginOverridesTheBuiltInOfItsNameOrOfAsdfs() {
        plugin("nodejs", TOOL);
        assertThat(runtimes().installer("node").level()).isEqualTo(RuntimeInstaller.Level.DECLARATIVE);
        assertThat(runtimes().installer("golang").level()).isEqualTo(RuntimeInstaller.Level.BUILT_IN);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        github =|gihtub =|Did you mean github?
        acme/tool|acme|:1:1: github must be OWNER/REPOSITORY
        {platform}|{os}|:6:1: there is no placeholder "os"
        x86_64-linux-gnu|x86_64-linux|Did you mean x86_64-linux-gnu?
        url =|bin =|url under [download]
        [env]|into = '../x'~[env]|a path inside the install
        [env]|[[override]]~versions = '<two'~[env]|is no range
        [env]|[signature]~of = 'archive'~[env]|needs of, suffix and keys
        """)
    void aFaultInThePluginIsNamed(String good, String bad, String words) {
        plugin("tool", TOOL.replace(good, bad.replace('~', '\n')));
        assertFails(ErrorCode.CONFIG_INVALID, () -> runtimes().installer("tool"), Installers.PLUGIN_FILE, words);
    }

    @ParameterizedTest
    @CsvSource({"302, Location, %s", "200, Link, <%s>; rel=next"})
    void theTokenFollowsNoRedirectAndNoLinkToAnotherServer(int status, String header, String value) {
        box.env().put("GITHUB_TOKEN", "secret");
        try (Loopback other = new Loopback()) {
            other.serve("/more", "application/json", "[{\"tag_name\": \"v1.0.0\"}]");
            mirror.server().handle(RELEASES, exchange -> {
                exchange.getResponseHeaders().set(header, value.formatted(other.url() + "/more"));
                Loopback.reply(exchange, status, "[]".getBytes(StandardCharsets.UTF_8));
            });

            assertThat(runtimes().available("tool").versions()).containsExactly("1.0.0");
            assertThat(other.requests())
                    .singleElement()
                    .matches(seen -> !seen.headers().containsKey("authorization"));
        }
    }

    @ParameterizedTest
    @CsvSource({"403", "429"})
    void aSpentRateLimitIsNotAskedAgain(int status) {
        mirror.server().handle(RELEASES, exchange -> {
            exchange.getResponseHeaders().set("X-RateLimit-Remaining", "0");
            exchange.getResponseHeaders()
                    .set("X-RateLimit-Reset", String.valueOf(Instant.now().getEpochSecond() + 3000));
            Loopback.reply(exchange, status, new byte[0]);
        });

        assertFails(
                ErrorCode.NETWORK, () -> runtimes().available("tool"), "asks for a wait of", "rate limit is used up");
        assertThat(mirror.paths()).containsOnlyOnce(RELEASES);
    }

    @Test
    void aSlashInATagIsEncoded() {
        plugin("tool", "tag = 'tool/v{version}'\n" + TOOL);
        String sha256 = mirror.serve(
                "/tool/tool/v1.0.0/tool-linux", "#!/bin/sh\necho 1.0.0\n".getBytes(StandardCharsets.UTF_8));
        mirror.server()
                .handle(
                        RELEASES + "/tags/tool/v1.0.0",
                        exchange -> Loopback.reply(
                                exchange,
                                exchange.getRequestURI().getRawPath().contains("%2F") ? 200 : 404,
                                ("{\"assets\": [{\"name\": \"tool-linux\", \"digest\": \"sha256:" + sha256 + "\"}]}")
                                        .getBytes(StandardCharsets.UTF_8)));

        assertThat(step(install("tool@1.0.0")).sha256()).isEqualTo(sha256);
    }
}
