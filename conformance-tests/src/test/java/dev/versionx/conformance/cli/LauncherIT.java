package dev.versionx.conformance.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution;
import dev.versionx.conformance.Distribution.Result;
import dev.versionx.conformance.Distribution.Running;
import dev.versionx.testing.Checkout;
import dev.versionx.testing.NpmRegistry;
import dev.versionx.testing.Sandbox;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class LauncherIT {
    private Sandbox sandbox;
    private Distribution versionx;

    @BeforeEach
    void project(@TempDir Path temporary) {
        sandbox = new Sandbox(temporary).write("package.json", "{\"name\": \"app\"}\n");
        versionx = new Distribution(sandbox);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "LC_ALL=C", "LANG=xx_XX.UTF-8"})
    void nonAsciiPathsAndArgumentsWorkInAnyLocaleWithNoPath(String locale) {
        Result result = versionx.shell("""
                name=$(printf 'caf\\303\\251 \\346\\227\\245')
                mkdir "$name" && cp package.json "$name" && cd "$name" &&
                env -i VERSIONX_NO_DAEMON=$VERSIONX_NO_DAEMON HOME="$PWD/../../home/$name" PATH= %s "$(command -v versionx)" config set update.ignore "[\\"$name\\"]" &&
                cat versionx.toml
                """.formatted(locale)).ok();
        assertThat(result.stdout()).contains("/project/café 日").endsWith("ignore = [\"café 日\"]\n");
        assertThat(result.stderr()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"LC_ALL=POSIX", "LC_TIME=POSIX"})
    void childrenGetTheCallersLocaleAndNothingOfTheLaunchers(String locale) {
        sandbox.needs("npm")
                .write(
                        "package.json",
                        "{\"dependencies\": {\"left\": \"1.0.0\"}, \"scripts\": {\"postinstall\": \"env >env.txt\"}}\n");
        sandbox.env().remove("LANG");
        try (NpmRegistry registry = new NpmRegistry()) {
            registry.configure(sandbox).publish("left", "1.0.0");
            versionx.shell(locale + " versionx sync").ok();
        }
        assertThat(sandbox.read("env.txt")
                        .lines()
                        .filter(line -> line.matches("(LC_|LANG|VERSIONX_(?!NO_DAEMON)|vx_|MALLOC_).*")))
                .containsExactly(locale);
    }

    @Test
    void aVariableThatShCannotNameStillArrives() {
        sandbox.needs("npm")
                .write("package.json", "{\"name\": \"app\", \"dependencies\": {\"@acme/kit\": \"^1.0.0\"}}\n");
        try (NpmRegistry usual = new NpmRegistry();
                NpmRegistry scoped = new NpmRegistry()) {
            usual.configure(sandbox);
            sandbox.env()
                    .put(
                            "npm_config_@acme:registry",
                            scoped.publish("@acme/kit", "1.7.0").url());
            assertThat(versionx.run("outdated").ok().stdout()).contains("1.7.0");
        }
    }

    @Test
    void javaIsFoundInSpiteOfAJavaEightEvenWhenTheInstallersIsGone() {
        sandbox.write("../home/java8/release", "JAVA_VERSION=\"1.8.0_402\"\n")
                .write("../home/java8/bin/java", "#!/bin/sh\nexit 99\n");
        versionx.shell("""
                chmod +x ~/java8/bin/java &&
                build=$(dirname "$(realpath "$(command -v versionx)")") && mkdir ~/build && cp "$build"/*.jar "$build/jvm.sh" ~/build &&
                sed 's|^vx_installer_java=.*|vx_installer_java=/gone|' "$build/launcher.sh" >~/build/launcher.sh
                """).ok();
        assertVersion(versionx.shell("JAVA_HOME=~/java8 PATH=~/java8/bin:$PATH versionx version"));
        assertVersion(versionx.shell("JAVA_HOME=~/java8 sh ~/build/launcher.sh version"));

        Result refused = versionx.shell("VERSIONX_JAVA_HOME=~/java8 versionx version");
        assertThat(refused.status()).isEqualTo(4);
        assertThat(refused.stderr()).contains("java8", "Java 17");
    }

    @Test
    void aCollectorChosenForOtherProgramsDoesNotStopIt() {
        assertThat(versionx.shell("JAVA_TOOL_OPTIONS=-XX:+UseG1GC versionx --version")
                        .ok()
                        .stdout())
                .matches("versionx \\S+\n");
    }

    @Test
    void theClassArchiveIsInUseAndADamagedOrMovedOneIsHarmless() {
        assertThat(versionx.shell("VERSIONX_JAVA_OPTS=-Xlog:class+load:stderr versionx --no-daemon status")
                        .ok()
                        .stderr()
                        .lines())
                .filteredOn(
                        line -> line.matches(
                                ".* (dev.versionx.Core|dev.versionx.git.GitIgnores|org.bouncycastle.crypto.digests.Blake3Digest) .*"))
                .isNotEmpty()
                .allMatch(line -> line.contains("shared objects file"));

        assertVersion(versionx.shell(
                "cp -a \"$(dirname \"$(command -v versionx)\")/..\" ~/moved && ~/moved/bin/versionx version"));
        assertVersion(versionx.shell("""
                for archive in ~/moved/lib/versionx/*/versionx.jsa; do rm -f "$archive" && seq 100000 >"$archive"; done
                ~/moved/bin/versionx version
                """));
    }

    @Test
    void anInstallStandsAloneAndCanReplaceItselfWhileItRuns() throws IOException {
        Path prefix = sandbox.home().resolve("it's a $prefix");
        String launcher = prefix.resolve("bin/versionx").toString();
        Path first = install(Distribution.launcher().toString(), prefix);
        assertThat(Path.of(launcher).toRealPath()).startsWith(first);
        assertThat(first.resolve("launcher.sh"))
                .content()
                .doesNotContain(Checkout.top().toString());
        try (Stream<Path> files = Files.list(first)) {
            for (Path jar :
                    files.filter(file -> file.toString().endsWith(".jar")).toList()) {
                try (JarFile entries = new JarFile(jar.toFile())) {
                    assertThat(entries.stream().map(JarEntry::getName)).noneMatch(name -> name.endsWith(".SF"));
                }
            }
        }

        String plan = versionx.run("init", "--plan").ok().stdout();
        try (Running old = new Running(versionx.program(launcher, "apply", "-"))) {
            // More than a pipe holds, so that the old build is running from here on.
            old.process().getOutputStream().write((" ".repeat(1 << 20) + plan).getBytes(StandardCharsets.UTF_8));
            Path second = install(launcher, prefix);
            install(launcher, prefix);
            assertThat(old.finish().ok().stdout()).startsWith("applied");

            // A daemon keeps its build in use.
            versionx.run("daemon", "stop").ok();
            install(launcher, prefix);
            assertThat(List.of(first, second)).noneMatch(Files::exists);
        }
        assertVersion(versionx.shell(
                "cd ~ && mkdir links && ln -s it*/bin/versionx vx && ln -s ../vx links/vx && PATH= links/vx version"));
    }

    @Test
    void withNoCCompilerTheBuildSaysSoAndInstallsTheScript() throws IOException {
        Result built = versionx.shell("CC=false sh '" + Checkout.top() + "/shim/src/main/sh/build.sh' ~/classes");
        assertThat(built.ok().stderr()).contains("no working C compiler");
        assertThat(sandbox.home().resolve("classes/dev/versionx/shim")).isEmptyDirectory();

        versionx.shell("cp -a \"$(dirname \"$(realpath \"$(command -v versionx)\")\")\" ~/build")
                .ok();
        try (DirectoryStream<Path> jars =
                Files.newDirectoryStream(sandbox.home().resolve("build"), "versionx-*.jar")) {
            for (Path jar : jars) {
                try (FileSystem entries = FileSystems.newFileSystem(jar)) {
                    Files.deleteIfExists(entries.getPath("dev/versionx/shim/versionx"));
                }
            }
        }
        assertThat(versionx.shell("~/build/launcher.sh self-install").ok().stderr())
                .contains("no C compiler");
        assertThat(sandbox.read("../home/.local/bin/versionx")).startsWith("#!/bin/sh");
        assertVersion(versionx.shell("~/.local/bin/versionx version"));
        assertThat(versionx.shell("~/.local/bin/versionx exec -- sh -c 'exit 7'")
                        .status())
                .isEqualTo(7);
    }

    @Test
    void aPrefixThatCannotBeWrittenIsAnError() {
        Result result = versionx.run("self-install", "--prefix", "package.json");
        assertThat(result.status()).isEqualTo(4);
        assertThat(result.stderr()).contains("Cannot install", "--prefix");
    }

    private Path install(String launcher, Path prefix) {
        JsonNode result = new Running(
                        versionx.program(launcher, "self-install", "--json", "--prefix", prefix.toString()))
                .finish()
                .ok()
                .json();
        assertThat(result.path("class_archive").asBoolean()).isTrue();
        return Path.of(result.path("library").asString());
    }

    private static void assertVersion(Result result) {
        assertThat(result.ok().stdout()).matches("versionx \\d+\\.\\d+\\.\\d+\\S*\n");
        assertThat(result.stderr()).isEmpty();
    }
}
