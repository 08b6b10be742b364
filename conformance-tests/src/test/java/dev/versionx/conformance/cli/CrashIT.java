package dev.versionx.conformance.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution;
import dev.versionx.conformance.Distribution.Result;
import dev.versionx.conformance.Distribution.Running;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Kills the real program at each point where it syncs, renames or removes a file (see crash.c). */
class CrashIT extends WorkspaceFixture {
    private static final int KILLED = 128 + 9;
    private static final int MOST_POINTS = 200;

    private Path library;
    private String plan;
    private Map<String, String> before;
    private Map<String, String> after;

    @BeforeEach
    void compileTheLibrary() {
        library = sandbox.home().resolve("crash.so");
        sandbox.needs("gcc")
                .run(
                        "gcc",
                        "-Wall",
                        "-Wextra",
                        "-Werror",
                        "-shared",
                        "-fPIC",
                        "-o",
                        library.toString(),
                        Distribution.checkout()
                                .resolve("conformance-tests/src/test/c/crash.c")
                                .toString(),
                        "-ldl");
    }

    @Test
    void anUpdateKilledAtAnyPointIsWholeOrAbsentAfterTheNextCommand() {
        prepare("update");
        killAtEveryPoint();
    }

    @Test
    void soIsAPlanThatCreatesItsFiles() {
        versionx.shell("rm package-lock.json").ok();
        prepare("sync", "--no-install");
        assertThat(after.keySet()).hasSize(before.size() + 2);
        killAtEveryPoint();
    }

    @Test
    void aRecoveryKilledAtAnyPointIsFinishedByTheNextCommand() {
        prepare("update");
        applyUntilChanged(3);
        save();
        Set<Long> seen = new TreeSet<>();
        int point = 1;
        for (; isKilled(point, "status"); point++) {
            seen.add(changedFiles());
            assertThat(recover(point)).isFalse();
            restore();
        }
        assertThat(seen).as("numbers of files still to be put back").containsExactly(0L, 1L, 2L, 3L);
        assertThat(sandbox.files()).isEqualTo(before);
        versionx.run("apply", plan).ok();
        assertThat(sandbox.files()).isEqualTo(after);
    }

    private void killAtEveryPoint() {
        long files = after.keySet().stream()
                .filter(path -> !after.get(path).equals(before.get(path)))
                .count();
        Set<Long> seen = new TreeSet<>();
        Set<Boolean> endings = new HashSet<>();
        for (int point = 1; isKilled(point, "apply", plan); point++) {
            seen.add(changedFiles());
            endings.add(recover(point));
            restore();
        }
        assertThat(sandbox.files()).isEqualTo(after);
        assertThat(seen).as("a kill before, between and after the writes").hasSize((int) files + 1);
        assertThat(endings).as("kills on both sides of the commit").hasSize(2);
    }

    /** Runs the next command, checks that it leaves all of the plan or none, and says which. */
    private boolean recover(int point) {
        boolean hadChanges = changedFiles() > 0;
        Result next = versionx.run("history", "--json", "--quiet").ok();
        boolean applied = next.json().at("/runs/0/status").asString("").equals("applied");
        assertThat(sandbox.files()).as("after a kill at point %d", point).isEqualTo(applied ? after : before);
        assertThat(next.json().path("runs").findValuesAsString("status")).doesNotContain("running");
        assertThat(sandbox.root().resolve(".git")).isDirectoryNotContaining("glob:**/*versionx*");
        if (hadChanges && !applied) {
            assertThat(next.stderr()).contains("cut short", "rolled back");
        }
        return applied;
    }

    private void prepare(String... command) {
        plan = workspace.savePlan("plan.json", command);
        before = sandbox.files();
        save();
        versionx.run("apply", plan).ok();
        after = sandbox.files();
        restore();
    }

    private void applyUntilChanged(long files) {
        for (int point = 1; changedFiles() < files; point++) {
            restore();
            assertThat(isKilled(point, "apply", plan)).isTrue();
        }
    }

    private boolean isKilled(int point, String... arguments) {
        assertThat(point).isLessThan(MOST_POINTS);
        ProcessBuilder builder = versionx.command(arguments);
        builder.environment().put("VERSIONX_NO_DAEMON", "1");
        builder.environment().putAll(Map.of("LD_PRELOAD", library.toString(), "CRASH_AT", String.valueOf(point)));
        Result result = new Running(builder).finish();
        assertThat(result.status()).as("%s", result).isIn(0, KILLED);
        return result.status() == KILLED;
    }

    private long changedFiles() {
        Map<String, String> now = sandbox.files();
        return after.keySet().stream()
                .filter(path -> !Objects.equals(now.get(path), before.get(path)))
                .count();
    }

    /** Keeps the project and the state database, so that each kill starts from the same place. */
    private void save() {
        versionx.shell("cd .. && tar -cf saved.tar project home/.local").ok();
    }

    private void restore() {
        versionx.shell("cd .. && rm -r project home/.local && tar -xpf saved.tar")
                .ok();
    }
}
