package dev.versionx.ecosystem.npm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.versionx.Core;
import dev.versionx.UpdateOptions;
import dev.versionx.config.Target;
import dev.versionx.ecosystem.Project;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.json.Json;
import dev.versionx.plan.Plan;
import dev.versionx.testing.NpmRegistry;
import dev.versionx.testing.Sandbox;
import dev.versionx.text.TextFile;
import dev.versionx.workspace.OpenProject;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A real package manager, a project, and a loopback registry. */
abstract class ClientCase {
    static final UpdateOptions LATEST = UpdateOptions.planOnly().to(Target.LATEST);

    /** Fits version 1.0.0 of any package of the registry. */
    static final String PATCH =
            "diff --git a/index.js b/index.js\n--- a/index.js\n+++ b/index.js\n@@ -1 +1 @@\n-module.exports = '1.0.0';\n+module.exports = 'patched';\n";

    @AutoClose
    final NpmRegistry registry = new NpmRegistry();

    Sandbox sandbox;

    final String program;
    final String lockfile;
    final String[] frozen;

    /** {@code frozen} has the arguments of an install that fails where the lockfile does not fit. */
    ClientCase(String program, String lockfile, String... frozen) {
        this.program = program;
        this.lockfile = lockfile;
        this.frozen = frozen;
    }

    void addToPath(Path directory) {
        sandbox.env().merge("PATH", directory.toString(), (old, first) -> first + ":" + old);
    }

    /** The directory of the one package that a native program's npm package installed for this machine. */
    static Path platformPackage(Path scope) {
        try (Stream<Path> packages = Files.list(scope)) {
            return packages.min(Comparator.comparing(Path::toString)).orElseThrow();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void writeInHome(String name, String text) {
        sandbox.write(sandbox.home().resolve(name).toString(), text);
    }

    /** A program that leaves the marker, and then does what {@code rest} says. */
    String marking(String rest) {
        return "require('fs').writeFileSync('" + marker() + "', '');\n" + rest;
    }

    Path marker() {
        return sandbox.home().resolve("ran");
    }

    /** With an update of lib waiting, the setting must stop the plan and run nothing, and once trusted must do its work. */
    void assertRunsOnlyOnceTrusted(String setting) {
        registry.publish("lib", "1.1.0");
        assertNeedsTrust(setting);
        assertThat(marker()).doesNotExist();
        core().trust();
        Plan plan = core().update(LATEST);
        assertThat(marker()).exists();
        applyAndInstall(plan);
        assertThat(loaded(".", "lib")).isEqualTo("1.1.0");
    }

    void installLib() {
        registry.publish("lib", "1.0.0");
        install("{'name': 'app', 'dependencies': {'lib': '^1.0.0'}}\n");
    }

    /** Puts the package manager on the sandbox's PATH, and points it at the registry. */
    abstract void setUp();

    /** Makes every directory under packages/ a member. The top's package.json says so already. */
    void declareMembers() {}

    @BeforeEach
    void createSandbox(@TempDir Path temporary) {
        sandbox = new Sandbox(temporary).needs("node").needs("npm");
        registry.configure(sandbox);
        setUp();
    }

    /** The JSON with {@code '} for its quotes. */
    static String json(String text) {
        return text.replace('\'', '"');
    }

    Core core() {
        return Core.open(sandbox.context());
    }

    void install(String manifest) {
        sandbox.write("package.json", json(manifest)).run(program, "install");
    }

    /** The version that Node loads after a frozen install. {@code chain} leads from the top through its dependencies. */
    String loaded(String directory, String... chain) {
        return sandbox.run(
                        "node",
                        "-p",
                        "require(" + Json.MAPPER.writeValueAsString(chain)
                                + ".reduce((from, name) => module.constructor.createRequire(from).resolve(name), '"
                                + sandbox.root().resolve(directory) + "/package.json'))")
                .strip();
    }

    void applyAndInstall(Plan plan) {
        core().apply(plan);
        String planned = sandbox.read(lockfile);
        sandbox.run(program, frozen);
        assertThat(sandbox.read(lockfile)).isEqualTo(planned);
    }

    void assertNeedsTrust(String setting) {
        assertThatThrownBy(() -> core().update(LATEST)).isInstanceOfSatisfying(VersionxException.class, e -> {
            assertThat(e.code()).isEqualTo(ErrorCode.CONFIG_UNTRUSTED);
            assertThat(e.getMessage()).contains(setting);
        });
    }

    Project project() {
        return OpenProject.open(sandbox.root(), "package.json", Map.of())
                .orElseThrow()
                .project();
    }

    /** Each locked package as its name and version, in order. */
    List<String> locked() {
        return PackageManagerDetector.read(TextFile.of(lockfile, sandbox.read(lockfile))).packages().stream()
                .map(each -> each.name() + " " + each.version())
                .sorted()
                .toList();
    }
}
