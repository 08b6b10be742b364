package dev.versionx.ecosystem.python;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.versionx.SyncOptions;
import dev.versionx.config.Target;
import dev.versionx.ecosystem.Resolution;
import dev.versionx.ecosystem.ResolutionConflict;
import dev.versionx.error.ErrorCode;
import dev.versionx.json.Json;
import dev.versionx.plan.Plan;
import dev.versionx.text.TextFile;
import dev.versionx.workspace.OpenProject;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class PipIT extends ManagerContract {
    @BeforeEach
    void useTheIndex() {
        sandbox.write("../home/.config/pip/pip.conf", "[global]\nindex-url = " + index.url() + "\n");
    }

    private String pin(String name, String version, String via) {
        return name + "==" + version + " \\\n    --hash=sha256:" + index.hash(name, version) + "\n"
                + (via.isEmpty() ? "" : "    # via " + via + "\n");
    }

    @Override
    void lockedApp(String... names) {
        sandbox.write(
                "requirements.txt",
                pin("inner", "1.0.0", "outer")
                        + Arrays.stream(names)
                                .map(name -> pin(name, "1.0.0", "-r elsewhere.in"))
                                .collect(Collectors.joining()));
    }

    @Override
    List<String> resolved() {
        String report = sandbox.run(
                "pip",
                "install",
                "-q",
                "--dry-run",
                "--ignore-installed",
                "--require-hashes",
                "--report=-",
                "-r",
                "requirements.txt");
        return Json.parse(report)
                .path("install")
                .valueStream()
                .map(item -> item.at("/metadata/name").asString() + "=="
                        + item.at("/metadata/version").asString())
                .toList();
    }

    @Test
    void compiledFilesFollowTheirSourcesAndEachOtherAndKeepWhatOtherPlatformsNeed() {
        index.publish("tool", "1.0.0", "inner");
        String windows = "winonly==1.0 ; sys_platform == 'win32' \\\n    --hash=sha256:" + "0".repeat(64)
                + "\n    # via outer\n";
        sandbox.write("requirements.in", "outer>=1.0\n")
                .write(
                        "requirements.txt",
                        pin("inner", "1.0.0", "outer") + pin("outer", "1.0.0", "-r requirements.in") + windows)
                .write("requirements-dev.in", "-c requirements.txt\ntool\n")
                .write(
                        "requirements-dev.txt",
                        "inner==1.0.0\n    # via\n    #   -c requirements.txt\n    #   tool\ntool==1.0.0\n    # via -r requirements-dev.in\n");
        index.publish("inner", "1.1.0");
        index.publish("outer", "2.0.0", "inner>=1.1", "winonly; sys_platform == 'win32'");

        core().apply(core().update(LATEST));

        assertThat(sandbox.read("requirements.in")).isEqualTo("outer>=2.0\n");
        assertThat(sandbox.read("requirements.txt"))
                .isEqualTo(pin("inner", "1.1.0", "outer") + pin("outer", "2.0.0", "-r requirements.in") + windows);
        assertThat(sandbox.read("requirements-dev.txt")).startsWith("inner==1.1.0\n");

        sandbox.write("requirements.in", "outer>=2.0\ntool\n");
        core().sync(SyncOptions.apply().withoutInstall());
        assertThat(resolved()).containsExactlyInAnyOrder("inner==1.1.0", "outer==2.0.0", "tool==1.0.0");
    }

    @Test
    void pinsThatBlockEachOtherRiseWithoutASearchBackToSourceReleases() {
        index.publishSource("inner", "0.1.0", mark);
        index.publish("deep", "1.0.0");
        index.publish("gone", "1.0.0");
        sandbox.write(
                "requirements.txt",
                pin("deep", "1.0.0", "inner")
                        + pin("gone", "1.0.0", "outer")
                        + pin("inner", "1.0.0", "outer")
                        + pin("outer", "1.0.0", "-r a.in"));
        index.publish("deep", "2.0.0");
        index.publish("inner", "2.0.0", "deep>=2");
        index.publish("outer", "2.0.0", "inner!=1.0.0");

        core().apply(core().update(LATEST));

        assertThat(resolved()).containsExactlyInAnyOrder("deep==2.0.0", "inner==2.0.0", "outer==2.0.0");
    }

    @Test
    void hashesOnOneLineStayThereWithCrlfAndNoComments() {
        UnaryOperator<String> layout = text -> text.replace(" \\\n    ", " ").replace("\n", "\r\n");
        sandbox.write("requirements.txt", layout.apply(pin("inner", "1.0.0", "") + pin("outer", "1.0.0", "")));
        index.publish("inner", "1.1.0");
        index.publish("outer", "2.0.0", "inner>=1.1");

        core().apply(core().update(LATEST.names("outer")));

        assertThat(sandbox.read("requirements.txt"))
                .isEqualTo(layout.apply(pin("inner", "1.1.0", "") + pin("outer", "2.0.0", "")));
    }

    @Test
    void aPlainFileUsesItsOwnIndexWithAVariableOnceTrusted() {
        index.demand("me:hunter2");
        sandbox.env().put("TOKEN", "hunter2");
        String text = "-i " + index.url().replace("//", "//me:${TOKEN}@")
                + "\nouter[x]==1.0.0 ; python_version >= '3' # why\n";
        sandbox.write("requirements.txt", text);
        index.publish("outer", "2.0.0");

        assertFails(ErrorCode.CONFIG_UNTRUSTED, () -> core().outdated(LATEST), "${VARIABLE} in requirements.txt");
        core().trust();
        Plan plan = core().update(LATEST.minAge(Duration.ofDays(1)));
        core().apply(plan);

        assertThat(sandbox.read("requirements.txt")).isEqualTo(text.replace("==1.0.0", "==2.0.0"));
        assertThat(plan.notes().toString()).contains("minimum age does not hold");
    }

    @Test
    void pinsWithoutALockfileAreCheckedWithTheFilesAroundThemAndPastAnEarlierFault() {
        Stream.of("1.0.0", "2.0.0").forEach(version -> index.publish("style", version));
        index.publish("linter", "1.0.0", "style<2");
        index.publish("broken", "1.0.0", "inner>=7");
        index.publish("outer", "2.0.0");
        index.publish("modern", "1.0.0").put("requires-python", ">=3.99");
        index.publishSource("source", "1.0.0", mark);
        sandbox.write("requirements.txt", "style==1.0.0\nouter==1.0.0\nbroken==1.0.0\nsource==1.0.0\nmodern>=1\n")
                .write("linting.txt", "-r requirements.txt\nlinter==1.0.0\n");

        assertThat(resolve("style 2.0.0").conflicts())
                .extracting(ResolutionConflict::cause)
                .containsExactly("linter 1.0.0 needs style <2");
        Resolution fine = resolve("outer 2.0.0");
        assertThat(fine.conflicts()).isEmpty();
        assertThat(String.join("\n", fine.notes()))
                .contains(
                        "did not resolve before the update either",
                        "broken 1.0.0 needs inner >=7. Not checked: broken\n",
                        "were not checked: source")
                .containsPattern("Needs another Python.*: modern");
        assertThat(mark).doesNotExist();
    }

    @Test
    void aCompiledFileLosesWhatLeavesItsSourceAndKeepsItsCommentsTrue() {
        Stream.of("deep", "shared").forEach(name -> index.publish(name, "1.0.0"));
        index.publish("tool", "1.0.0", "deep", "inner", "shared");
        index.publish("outer", "2.0.0", "shared");
        sandbox.write("requirements.in", "inner\nouter==1.0.0\ntool\n").write("requirements.txt", """
                deep==1.0.0
                    # via tool
                inner==1.0.0
                    # via
                    #   -r requirements.in
                    #   outer
                    #   tool
                outer==1.0.0
                    # via -r requirements.in
                shared==1.0.0             # via tool
                tool==1.0.0
                    # via -r requirements.in
                winonly==1.0 ; sys_platform == 'win32'
                    # via tool
                """);

        core().apply(core().update(LATEST));
        assertThat(sandbox.read("requirements.txt"))
                .contains("#   -r requirements.in\n    #   tool\n", "  # via outer, tool\n");

        OpenProject open =
                OpenProject.open(sandbox.root(), "requirements.in", Map.of()).orElseThrow();
        Resolution edited = open.resolve(
                sandbox.context(),
                Map.of("requirements.in", TextFile.of("requirements.in", "outer==2.0.0\nshared\n")),
                new Resolution.Request(Resolution.Goal.UPDATE, List.of(), List.of(), null, false));
        assertThat(edited.lockfiles()).containsExactly(Map.entry("requirements.txt", """
                outer==2.0.0
                    # via -r requirements.in
                shared==1.0.0             # via -r requirements.in, outer
                """));
    }

    @Test
    void aFileNamedForAnEnvironmentIsUpdatedWithTheExtrasThatItInstalls() {
        index.publish("inner", "2.0.0");
        index.publish("bridge", "1.0.0", "inner<2");
        index.publish("client", "1.0.0", "bridge");
        index.publish("outer", "2.0.0");
        String development = "-r requirements.txt\ninner==1.0.0\nouter==1.0.0\n";
        sandbox.write(
                        "pyproject.toml",
                        "[project]\nname = 'app'\nversion = '1'\n[project.optional-dependencies]\ncli = ['client']\n")
                .write("requirements.txt", "-e .[CLI]\n")
                .write("development.txt", development)
                .write("data/dev.txt", "Not a requirement at all.\n");

        Plan plan = core().update(LATEST);
        core().apply(plan);

        assertThat(sandbox.read("development.txt")).isEqualTo(development.replace("outer==1", "outer==2"));
        assertThat(held(plan)).singleElement().asString().contains("bridge 1.0.0 needs inner <2");
    }

    @Test
    void aRangeThatAllowsWhatAnotherPackageNeedsIsNotCappedByIt() {
        Stream.of("1.5.0", "2.0.0").forEach(version -> index.publish("inner", version));
        index.publish("outer", "1.1.0", "inner>=2");
        sandbox.write("requirements.txt", "inner>=1.0.0,<3\nouter==1.0.0\n");

        Plan plan = core().update(LATEST.to(Target.COMPATIBLE));
        core().apply(plan);

        assertThat(sandbox.read("requirements.txt")).isEqualTo("inner>=1.5.0,<3\nouter==1.1.0\n");
        assertThat(held(plan)).singleElement().asString().contains("a major update");
    }

    @Test
    void anAdditionThatDoesNotInstallIsRefusedWithoutALockfileToo() {
        index.publish("greedy", "1.0.0", "inner>=7");
        sandbox.write("requirements.txt", "outer==1.0.0\n");

        assertThat(resolveAdding("greedy", "requirements.txt", "greedy==1.0.0\nouter==1.0.0\n")
                        .conflicts())
                .singleElement()
                .satisfies(conflict -> assertThat(conflict.cause()).contains("inner"));
    }

    @Test
    void aDependencyIsNeverAnOptionOfPips() {
        sandbox.write(
                        "pyproject.toml",
                        "[project]\nname = 'app'\nversion = '1'\ndependencies = ['--log=" + mark + "']\n")
                .write("requirements.txt", "");

        assertThatThrownBy(() -> core().sync(SyncOptions.apply().withoutScripts()))
                .hasMessageContaining("--log");
        assertThat(mark).doesNotExist();
    }
}
