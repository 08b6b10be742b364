package dev.versionx.ecosystem.cargo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.versionx.ecosystem.Project;
import dev.versionx.ecosystem.WorkspacePackage;
import dev.versionx.files.FileSnapshot;
import dev.versionx.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CargoProjectTest {
    private Sandbox sandbox;
    private FileSnapshot files;

    @BeforeEach
    void start(@TempDir Path temporary) {
        sandbox = new Sandbox(temporary);
        files = new FileSnapshot(sandbox.root());
    }

    private void crate(String directory, String rest) {
        sandbox.write(
                directory + "/Cargo.toml", CrateRegistry.manifest(FileSnapshot.fileName(directory), "0.1.0") + rest);
    }

    private Project open(String manifest) {
        return new CargoEcosystem().open(files, manifest).orElseThrow();
    }

    @Test
    void membersAreThoseListedAndTheirPathDependenciesLessThoseExcluded() {
        sandbox.write(
                "Cargo.toml", "[workspace]\nmembers = ['crates/*', 'out/kept']\nexclude = ['crates/no', 'out']\n");
        crate(
                "crates/a",
                "[dependencies]\nb = { path = '../../b' }\nc = { path = '../../out/c' }\ng = { git = 'elsewhere' }\n");
        List.of("b", "out/c", "out/kept", "crates/no", "stray").forEach(directory -> crate(directory, ""));

        List<WorkspacePackage> members = open("Cargo.toml").members();

        assertThat(members).extracting(WorkspacePackage::name).containsExactly("a", "kept", "b");
        assertThat(members.get(0).localPaths()).containsExactly("b", "out/c");
        assertThat(members.get(0).leftAlone()).containsExactly("g");
    }

    @Test
    void aMemberThatPointsAtItsRootOpensThatWorkspace() {
        sandbox.write("root/Cargo.toml", "[workspace]\nmembers = ['../a']\n[workspace.package]\nversion = '3.1.0'\n");
        sandbox.write("a/Cargo.toml", "[package]\nname = 'a'\nworkspace = '../root'\nversion.workspace = true\n");

        Project project = open("a/Cargo.toml");

        assertThat(project.directory()).isEqualTo("root");
        assertThat(project.members()).extracting(WorkspacePackage::version).containsExactly("3.1.0");
    }

    @Test
    void aMemberOfAWorkspaceAboveOursIsNotPlannedAlone() {
        sandbox.write("../Cargo.toml", "[workspace]\nmembers = ['project']\n")
                .write("Cargo.toml", CrateRegistry.manifest("a", "0.1.0"));
        assertThatThrownBy(() -> open("Cargo.toml")).hasMessageContaining("workspace at ../Cargo.toml");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            x = "one"          | "one" is not a version requirement
            x = 1              | must be a version requirement or a table
            x.workspace = true | "x" is inherited
            x.path = "gone"    | "bad/gone/Cargo.toml" does not exist
            x = = "1"          | Unexpected
            """)
    void aBrokenMemberIsReportedWithItsLineAndTheOthersAreRead(String line, String message) {
        sandbox.write("Cargo.toml", "[workspace]\nmembers = ['bad', 'good']\n");
        crate("bad", "[dependencies]\n" + line + "\n");
        crate("good", "");

        assertThat(open("Cargo.toml").members())
                .extracting(WorkspacePackage::name)
                .containsExactly("good");
        assertThat(files.problems())
                .singleElement()
                .extracting(Throwable::getMessage)
                .asString()
                .startsWith("bad/Cargo.toml:6:")
                .contains(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            build.rustc = "./cc"                          | build.rustc RESOLVE
            env.LD_PRELOAD = { value = "x.so" }           | env.LD_PRELOAD RESOLVE
            include = ["more.toml"]                       | build.rustc-wrapper RESOLVE
            credential-alias.mine = ["./get"]             | credential-alias.mine LOOKUP
            registries.co.credential-provider = "./get"   | registries.co.credential-provider LOOKUP
            registries.co.index = "sparse+http://[::1]/b" | registries.co.index LOOKUP
            http.proxy = "localhost:1"                    | http.proxy LOOKUP
            registries.co.index = "sparse+http://[::1]/a" |
            registries.new.index = "sparse+http://[::1]/" |
            registry.credential-provider = "cargo:token"  |
            build.rustflags = ["-Dwarnings"]              |
            """)
    void onlyTheRepositorysSettingsThatRunCodeOrSpendTokensNeedTrust(String setting, String expected) {
        crate("app", "");
        sandbox.write(".cargo/config", setting + "\n").write(".cargo/more.toml", "build.rustc-wrapper = 'w'\n");
        sandbox.write(
                "../home/.cargo/config.toml",
                "build.rustc-wrapper = 'sccache'\nregistries.co.index = 'sparse+http://[::1]/a'\n");

        assertThat(open("app/Cargo.toml").sensitiveSettings(sandbox.context()))
                .extracting(found -> found.name() + " " + found.use())
                .isEqualTo(Stream.ofNullable(expected).toList());
    }

    @Test
    void aBrokenCredentialsFileIsNotQuoted() {
        crate("app", "");
        sandbox.write("../home/.cargo/credentials.toml", "[registry]\ntoken = s3cret\n");
        assertThatThrownBy(() -> open("app/Cargo.toml").sensitiveSettings(sandbox.context()))
                .hasMessageContaining("credentials.toml:2:")
                .hasMessageNotContaining("s3cret");
    }
}
