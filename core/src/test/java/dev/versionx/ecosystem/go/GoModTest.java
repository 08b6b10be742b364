package dev.versionx.ecosystem.go;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.Core;
import dev.versionx.UpdateOptions;
import dev.versionx.ecosystem.WorkspacePackage;
import dev.versionx.error.ErrorCode;
import dev.versionx.files.FileSnapshot;
import dev.versionx.plan.Step;
import dev.versionx.registry.Dependency;
import dev.versionx.registry.LockedPackage;
import dev.versionx.testing.Sandbox;
import dev.versionx.text.TextFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GoModTest {
    private final GoEcosystem go = new GoEcosystem();
    private final Random random = new Random(11);
    private Sandbox sandbox;

    @BeforeEach
    void start(@TempDir Path temporary) {
        sandbox = new Sandbox(temporary);
    }

    @Test
    void anEditChangesNothingButTheValueAndItsReverseGivesBackEveryByte() {
        for (int round = 0; round < 500; round++) {
            String line = any("a.test/m", "\"a.test/m\"")
                    + any(" ", "\t", "   ")
                    + any("@", "\"@\"")
                    + any("", " ", "// v1.0.0", "\t// indirect; (why)");
            String template = (any("", "\uFEFF") + "// require a.test/m v1.0.0 \uD83D\uDC39\nmodule a.test/app\n"
                            + any(
                                    "",
                                    "exclude a.test/m v1.0.0\n",
                                    "replace (\na.test/m v1.0.0 => a.test/m v1.0.0\n)\n",
                                    "require ()\n")
                            + any(
                                    "require " + line,
                                    "require(\n" + line + "\n)",
                                    "require ( // a\n\ta.test/m/sub v1.0.0\n\n  " + line + "\n) // b")
                            + any("", "\n", "\n\nretract [v1.0.0, v1.0.0]\n"))
                    .replace("\n", any("\n", "\r\n"));
            TextFile file = TextFile.of("go.mod", template.replace("@", "v1.0.0"));
            String to = any("v1.10.3", "v3.0.0+incompatible", "v1.0.1-0.20210101000000-abcdefabcdef");
            Step.SetDependency step = Step.SetDependency.of("go.mod", "require", "a.test/m", "v1.0.0", to, null);

            TextFile edited = file.withText(go.edit(file, step).orElseThrow());
            TextFile restored = edited.withText(go.edit(edited, step.reversed()).orElseThrow());

            assertThat(edited.bytes()).isEqualTo(template.replace("@", to).getBytes(StandardCharsets.UTF_8));
            assertThat(restored.bytes()).isEqualTo(file.bytes());
        }
    }

    @ParameterizedTest
    @CsvSource({"v1.0.0, master", "v1.0.0, v2.0.0", "v1.0.0, v1.2.0 // x", "v1.0.0, v1.1.0", "v1.0.1, v1.2.0"})
    void aStepThatIsNoReversibleMoveWithinThePathDoesNotFit(String from, String to) {
        TextFile file = TextFile.of("go.mod", "module app\nrequire a.test/m v1.0.0\nrequire a.test/m v1.1.0\n");
        assertThat(go.edit(file, Step.SetDependency.of("go.mod", null, "a.test/m", from, to, null)))
                .isEmpty();
    }

    @Test
    void aPatchOfGoModCannotHideAReplacement() {
        assertThat(go.locked(TextFile.of("go.mod", "module app\nreplace a.test/m => b.test/m v1.0.0\n")))
                .contains(new LockedPackage("replace directive", "a.test/m => b.test/m v1.0.0"));
    }

    @Test
    void whatGoChangesIsCarriedIntoAFileOfAnotherFormatWithoutItsToolchain() {
        GoModFile before = GoModFile.parse(
                TextFile.of(
                        "go.mod",
                        "module  app\ngo 1.21\nrequire (\n  z v1.0.0 // indirect; why\n  b v1.0.0 //indirect\n  gone v1.0.0\n)\nrequire  d v1.0.0"));
        GoModFile after = GoModFile.parse(
                TextFile.of(
                        "go.mod",
                        "module app\ngo 1.22\ntoolchain go1.23.1\nrequire (\nb v1.1.0 // indirect\nc v1.0.0 // indirect\nd v1.0.0\nzz v1.0.0\nz v1.0.0 // why\n)\n"));

        assertThat(GoModFormatKeeper.keep(before, after, () -> true))
                .isEqualTo(
                        "module  app\ngo 1.22\nrequire (\n  z v1.0.0 // why\n  b v1.1.0 //indirect\n  c v1.0.0 // indirect\n)\nrequire  d v1.0.0\nrequire  zz v1.0.0");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            requier a.test/m v1.0.0    | go.mod:2:1  | requier
            require a.test/m           | go.mod:2:1  | a module and a version
            require a.test/m 1.0.0     | go.mod:2:18 | 1.0.0
            require a.test/m v2.0.0    | go.mod:2:18 | does not fit
            require -x v1.0.0          | go.mod:2:9  | not a module path
            require (                  | go.mod:2:1  | never closed
            replace a.test/m => m      | go.mod:2:1  | a directory
            go 1.x                     | go.mod:2:1  | 1.x
            <<<<<<< HEAD               | go.mod:2:1  | no directive
            """)
    void aBrokenGoModIsAnErrorWithItsPlace(String line, String place, String words) {
        sandbox.write("go.mod", "module app\n" + line + "\n");
        assertFails(
                ErrorCode.CONFIG_INVALID,
                () -> Core.open(sandbox.context()).update(UpdateOptions.planOnly()),
                place,
                words);
    }

    @Test
    void aBrokenModuleOfAGoWorkLeavesTheOthersReadable() {
        sandbox.write("go.work", "use ./a\nuse ./b\nuse ./c\nuse ./absent\nreplace x.test/y => ../y\n")
                .write(
                        "a/go.mod",
                        "module a\nrequire b v0.0.0\nrequire x.test/y v1.0.0\nrequire x.test/z v1.0.0\nrequire x.test/i v1.0.0 // indirect\n")
                .write("b/go.mod", "module b\n")
                .write("c/go.mod", "module c\n")
                .write("c/go.sum", "\n=======\n");
        FileSnapshot files = new FileSnapshot(sandbox.root());

        List<WorkspacePackage> members =
                go.open(files, "a/go.mod").orElseThrow().members();

        assertThat(members).extracting(WorkspacePackage::name).containsExactly("a", "b");
        assertThat(members.get(0).localPaths()).containsExactly("b");
        assertThat(members.get(0).leftAlone()).containsExactly("x.test/y");
        assertThat(members.get(0).dependencies())
                .extracting(Dependency::packageName)
                .containsExactly("x.test/z");
        assertThat(files.problems())
                .extracting(problem -> problem.getMessage().split(" ", 2)[0])
                .containsExactly("c/go.sum:2:1:", "go.work:4:1:");
    }

    @Test
    void aMissingGoIsNamedWithTheWayToGetIt() {
        sandbox.write("go.mod", "module app\nrequire a.test/m v1.0.0\n")
                .env()
                .put("PATH", sandbox.home().toString());
        assertFails(
                ErrorCode.TOOL_FAILED,
                () -> Core.open(sandbox.context()).outdated(UpdateOptions.planOnly()),
                "go is not on PATH",
                "Install Go");
    }

    @Test
    void aGoModThatReadsAsEmptyIsAnErrorUnlessItOnlyMarksADirectory() {
        Core core = Core.open(sandbox.write("go.mod", "// Not Go.\n").context());
        assertThat(core.update(UpdateOptions.planOnly()).steps()).isEmpty();
        sandbox.write("go.mod", "// App.\rmodule app\r");
        assertFails(
                ErrorCode.CONFIG_INVALID, () -> core.update(UpdateOptions.planOnly()), "go.mod:1:8", "carriage return");
        sandbox.write("go.mod", "").write("go.sum", "");
        assertFails(ErrorCode.CONFIG_INVALID, () -> core.update(UpdateOptions.planOnly()), "no module directive");
    }

    private String any(String... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
