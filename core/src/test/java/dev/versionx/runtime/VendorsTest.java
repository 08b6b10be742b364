package dev.versionx.runtime;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.error.ErrorCode;
import dev.versionx.json.Json;
import dev.versionx.plan.RuntimeStep;
import dev.versionx.plan.Signing;
import dev.versionx.runtime.catalog.Installers;
import dev.versionx.runtime.declared.DeclaredInstaller;
import dev.versionx.testing.Archive;
import dev.versionx.text.TextFile;
import dev.versionx.workspace.LockedRuntime;
import dev.versionx.workspace.VersionxLock;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.node.ObjectNode;

/** The names here are the vendors' own, as their releases and aqua's registry have them. */
class VendorsTest extends RuntimeCase {
    private static final List<Platform> SEVEN = List.of(
            Platform.LINUX_X64,
            Platform.LINUX_X64_MUSL,
            Platform.LINUX_ARM64,
            Platform.MACOS_X64,
            Platform.MACOS_ARM64,
            Platform.WINDOWS_X64,
            Platform.WINDOWS_ARM64);

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        node|20.11.0|https://nodejs.org/dist/v20.11.0/node-v20.11.0-|linux-x64.tar.gz https://unofficial-builds.nodejs.org/download/release/v20.11.0/node-v20.11.0-linux-x64-musl.tar.gz linux-arm64.tar.gz darwin-x64.tar.gz darwin-arm64.tar.gz win-x64.zip win-arm64.zip
        bun|1.2.0|https://github.com/oven-sh/bun/releases/download/bun-v1.2.0/bun-|linux-x64.zip linux-x64-musl.zip linux-aarch64.zip darwin-x64.zip darwin-aarch64.zip windows-x64.zip -
        deno|2.1.4|https://github.com/denoland/deno/releases/download/v2.1.4/deno-|x86_64-unknown-linux-gnu.zip - aarch64-unknown-linux-gnu.zip x86_64-apple-darwin.zip aarch64-apple-darwin.zip x86_64-pc-windows-msvc.zip -
        uv|0.8.3|https://github.com/astral-sh/uv/releases/download/0.8.3/uv-|x86_64-unknown-linux-gnu.tar.gz x86_64-unknown-linux-musl.tar.gz aarch64-unknown-linux-gnu.tar.gz x86_64-apple-darwin.tar.gz aarch64-apple-darwin.tar.gz x86_64-pc-windows-msvc.zip aarch64-pc-windows-msvc.zip
        go|1.22.5|https://dl.google.com/go/go1.22.5.|linux-amd64.tar.gz linux-amd64.tar.gz linux-arm64.tar.gz darwin-amd64.tar.gz darwin-arm64.tar.gz windows-amd64.zip windows-arm64.zip
        pnpm|9.15.0|https://github.com/pnpm/pnpm/releases/download/v9.15.0/pnpm-|linux-x64 linuxstatic-x64 linux-arm64 macos-x64 macos-arm64 win-x64.exe win-arm64.exe
        pnpm|11.1.0|https://github.com/pnpm/pnpm/releases/download/v11.1.0/pnpm-|linux-x64.tar.gz linux-x64-musl.tar.gz linux-arm64.tar.gz - darwin-arm64.tar.gz win32-x64.zip win32-arm64.zip
        yarn|1.22.22|https://github.com/yarnpkg/yarn/releases/download/v1.22.22/yarn-v1.22.22.tar.|gz gz gz gz gz gz gz
        yarn|4.9.4|https://repo.yarnpkg.com/4.9.4/packages/yarnpkg-cli/bin/yarn.|js js js js js js js
        """)
    void eachPlatformHasTheVendorsAddress(String tool, String version, String start, String ends) {
        DeclaredInstaller installer =
                (DeclaredInstaller) Installers.builtIn(tool).orElseThrow();
        assertThat(SEVEN.stream()
                        .map(platform ->
                                installer.url(version, platform).orElse("-").replace(start, "")))
                .containsExactly(ends.split(" ", -1));
    }

    private List<String> lockedUrls() {
        LockedRuntime locked = VersionxLock.parse(TextFile.of("lock", box.read("versionx.lock")))
                .runtimes()
                .get(0);
        return SEVEN.stream()
                .map(platform -> Optional.ofNullable(locked.platforms().get(platform.id()))
                        .map(LockedRuntime.Address::url)
                        .orElse("-"))
                .toList();
    }

    @Test
    void pythonIsThePlainBuildOfTheNewestRelease() {
        String base = "https://github.com/astral-sh/python-build-standalone/releases/download/";
        List<String> triples = List.of(
                "x86_64-unknown-linux-gnu",
                "x86_64-unknown-linux-musl",
                "aarch64-unknown-linux-gnu",
                "x86_64-apple-darwin",
                "aarch64-apple-darwin",
                "x86_64-pc-windows-msvc",
                "aarch64-pc-windows-msvc");
        String sha256 = mirror.serve(
                "/python/20250712/cpython-3.13.5+20250712-x86_64-unknown-linux-gnu-install_only.tar.gz",
                new Archive()
                        .program("python/bin/python3.13", "Python 3.13.5")
                        .link("python/bin/python3", "python3.13")
                        .tarGz());
        StringBuilder index = new StringBuilder();
        for (String release : List.of("3.14.0b4+20250712", "3.13.5+20250712", "3.13.5+20250612")) {
            ObjectNode line = Json.object().put("version", release);
            for (String triple : Stream.concat(triples.stream(), Stream.of("x86_64_v3-unknown-linux-gnu"))
                    .toList()) {
                for (String variant : List.of("install_only", "freethreaded-install_only", "install_only_stripped")) {
                    line.withArrayProperty("artifacts")
                            .addObject()
                            .put("platform", triple)
                            .put("sha256", sha256)
                            .put(
                                    "url",
                                    base + release.split("\\+", -1)[1] + "/cpython-" + release.replace("+", "%2B") + "-"
                                            + triple + "-" + variant + ".tar.gz");
                }
            }
            index.append(line).append('\n');
        }
        mirror.serve("/python/python-build-standalone.ndjson", index.toString());
        use("python@3");
        assertThat(run("python")).isEqualTo("Python 3.13.5");
        assertThat(lockedUrls())
                .isEqualTo(triples.stream()
                        .map(triple -> base + "20250712/cpython-3.13.5%2B20250712-" + triple + "-install_only.tar.gz")
                        .toList());
    }

    @ParameterizedTest
    @ValueSource(strings = {"21", "temurin-21", "21.0", "lts", "temurin-21.0.10+7.0.LTS", ">=17"})
    void javaIsTemurinsJdk(String pin) {
        String base = "https://github.com/adoptium/temurin21-binaries/releases/download/jdk-21.0.10%2B7/OpenJDK21U-";
        List<String> names = List.of(
                "x64_linux",
                "x64_alpine-linux",
                "aarch64_linux",
                "x64_mac",
                "aarch64_mac",
                "x64_windows",
                "aarch64_windows");
        BiFunction<String, String, String> url = (image, name) ->
                base + image + "_" + name + "_hotspot_21.0.10_7" + (name.endsWith("windows") ? ".zip" : ".tar.gz");
        String sha256 = mirror.serve(
                "/java/temurin21-binaries/releases/download/jdk-21.0.10+7/OpenJDK21U-jdk_x64_linux_hotspot_21.0.10_7.tar.gz",
                new Archive()
                        .program("jdk-21.0.10+7/bin/java", "openjdk version \"21.0.10\"")
                        .tarGz());
        ObjectNode release = Json.object();
        release.putObject("version_data")
                .put("major", 21)
                .put("minor", 0)
                .put("security", 10)
                .put("build", 7);
        names.forEach(name -> List.of("jdk", "jre")
                .forEach(image -> release.withArrayProperty("binaries")
                        .addObject()
                        .put("architecture", name.split("_", -1)[0])
                        .put("os", name.split("_", -1)[1])
                        .put("image_type", image)
                        .putObject("package")
                        .put("link", url.apply(image, name))
                        .put("checksum", sha256)));
        mirror.serve(
                "/java/v3/info/available_releases",
                "{\"available_lts_releases\": [21], \"available_releases\": [21, 22]}");
        mirror.serve("/java/v3/assets/feature_releases/21/ga", "[" + release + "]");
        use("java@" + pin);
        assertThat(runtimes().active(List.of()).env())
                .containsEntry("JAVA_HOME", data() + "/installs/java/temurin-21.0.10+7");
        assertThat(lockedUrls())
                .isEqualTo(names.stream().map(name -> url.apply("jdk", name)).toList());
        assertFails(ErrorCode.NOT_FOUND, () -> install("java@zulu-21"));
    }

    @Test
    void goComesFromGoModAndItsChecksumFromTheIndex() {
        String sha256 = mirror.serve(
                "/go/go1.20.14.linux-amd64.tar.gz",
                new Archive()
                        .program("go/bin/go", "go version go1.20.14 linux/amd64")
                        .tarGz());
        mirror.serve(
                "/go/",
                "[{\"version\": \"go1.21rc2\"}, {\"version\": \"go1.20.14\", \"files\": [{\"filename\": \"go1.20.14.linux-amd64.tar.gz\", \"sha256\": \""
                        + sha256 + "\"}]}, {\"version\": \"go1.20\"}]");
        box.write("go.mod", "module a\n\ngo 1.20\n");
        install();
        assertThat(run("go")).contains("go1.20.14");
        assertThat(runtimes().active(List.of()).env()).containsKey("GOROOT");
    }

    @Test
    void denosChecksumIsReadAsSha256sumOrPowerShellWroteIt() {
        String sha256 = mirror.serve(
                "/deno/v2.1.4/deno-x86_64-unknown-linux-gnu.zip",
                new Archive().program("deno", "deno 2.1.4").zip());
        mirror.serve(
                "/deno/v2.1.4/deno-x86_64-unknown-linux-gnu.zip.sha256sum",
                sha256 + "  deno-x86_64-unknown-linux-gnu.zip\n");
        mirror.serve(
                "/deno/v2.1.4/deno-x86_64-pc-windows-msvc.zip.sha256sum",
                "\r\nAlgorithm : SHA256\r\nHash      : " + "AB".repeat(32)
                        + "\r\nPath      : C:\\a\\deno-x86_64-pc-windows-msvc.zip\r\n");
        use("deno@2.1.4");
        assertThat(run("deno")).isEqualTo("deno 2.1.4");
        assertThat(box.read("versionx.lock")).contains("ab".repeat(32));
    }

    @Test
    void anOldPnpmHasNoPublishedChecksumAndThePlanSaysSo() {
        mirror.serve(
                "/pnpm/releases.json",
                "[{\"tag_name\": \"v9.15.0\", \"assets\": [{\"name\": \"pnpm-linux-x64\", \"digest\": null}]}]");
        String sha256 = mirror.serve(
                "/pnpm/v9.15.0/pnpm-linux-x64", "#!/bin/sh\necho 9.15.0\n".getBytes(StandardCharsets.UTF_8));
        box.write("package.json", "{\"packageManager\": \"pnpm@9.15.0\"}");
        assertThat(step(install()))
                .extracting(RuntimeStep.Install::signing, RuntimeStep.Install::sha256)
                .containsExactly(Signing.FIRST_DOWNLOAD, sha256);
        assertThat(run("pnpm")).isEqualTo("9.15.0");
    }

    @Test
    void bothYarnsInstallAndRunOnTheNodeOfTheSamePlan() {
        box.env().put("PATH", box.home().toString());
        mirror.node("22.1.0", "").serve("/yarn/releases.json", "[{\"tag_name\": \"v1.22.22\"}]");
        mirror.serve("/yarn/tags", "{\"latest\": {\"stable\": \"4.9.4\"}, \"tags\": [\"4.9.4\", \"4.0.0-rc.1\"]}");
        mirror.serve(
                "/yarn/v1.22.22/yarn-v1.22.22.tar.gz",
                new Archive().program("yarn-v1.22.22/bin/yarn", "1.22.22").tarGz());
        mirror.serve("/yarn/4.9.4/packages/yarnpkg-cli/bin/yarn.js", "#!/bin/sh\nnode >/dev/null && echo 4.9.4\n");
        assertFails(ErrorCode.TOOL_FAILED, () -> install("yarn@berry"), "needs node");
        install("yarn@berry", "yarn@classic", "node@22");
        assertThat(folder("yarn")).containsExactly("1.22.22", "4.9.4");
    }

    @Test
    void aPlatformThatTheVendorLacksIsNamed() {
        box.env().put("VERSIONX_PLATFORM", "x86_64-linux-musl");
        assertFails(ErrorCode.NOT_FOUND, () -> install("deno@2.1.4"), "no builds for x86_64-linux-musl");
    }

    @Test
    void aMirrorThatGivesEveryPageOfJavasAlikeIsAskedTwice() {
        mirror.serve("/java/v3/info/available_releases", "{\"available_releases\": [21]}");
        mirror.serve(
                "/java/v3/assets/feature_releases/21/ga",
                IntStream.range(0, 20)
                        .mapToObj("""
      {"version_data": {"major": 21, "security": %d, "build": 1}, "binaries": [
        {"os": "linux", "architecture": "x64", "image_type": "jdk", "package": {"link": "x", "checksum": "SUM"}}]}""".replace("SUM", "a".repeat(64))::formatted)
                        .collect(Collectors.joining(",", "[", "]")));

        assertThat(runtimes().available("java").versions()).hasSize(20);
        assertThat(mirror.paths()).filteredOn(path -> path.endsWith("/ga")).hasSize(2);
    }
}
