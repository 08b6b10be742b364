package dev.versionx.state;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.Core;
import dev.versionx.PlanOptions;
import dev.versionx.Plans;
import dev.versionx.host.Context;
import dev.versionx.host.PrivateFiles;
import dev.versionx.plan.Plan;
import dev.versionx.testing.Sandbox;
import dev.versionx.text.Digest;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Clock;
import java.time.Duration;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StorePrunerTest {
    private Sandbox sandbox;

    @BeforeEach
    void workspace(@TempDir Path temporary) {
        sandbox = new Sandbox(temporary).write("package.json", "{}");
    }

    private Context after(int days) {
        return sandbox.context().withClock(Clock.offset(Clock.systemUTC(), Duration.ofDays(days)));
    }

    private Plan set(int day, int value, PlanOptions options) {
        return Core.open(after(day)).configure("update.min_age", value + "d", options);
    }

    @Test
    void aPlanGoesAMonthAfterItExpiresUnlessItRan() {
        Plan unused = set(0, 1, PlanOptions.planOnly());
        Plan lasting = set(0, 2, PlanOptions.planOnly().ttl(Duration.ofDays(20)));
        Plan applied = set(0, 3, PlanOptions.apply());
        set(29, 4, PlanOptions.planOnly());
        assertThat(Plans.open(after(29)).get(unused.id().hex())).isEqualTo(unused);
        set(31, 4, PlanOptions.planOnly());
        assertThat(Plans.open(after(31)).list(9))
                .extracting(PlanStore.Entry::planId)
                .contains(lasting.id().hex(), applied.id().hex())
                .doesNotContain(unused.id().hex());
    }

    @Test
    void theLastTwentyRunsCanStillBeUndoneAndTheAuditLogIsWhole() {
        IntStream.rangeClosed(1, 22).forEach(value -> set(0, value, PlanOptions.apply()));
        set(89, 0, PlanOptions.planOnly());
        assertThat(Core.open(after(89)).history(99)).hasSize(22);
        Core late = Core.open(after(91));
        late.undo(null, PlanOptions.apply());
        assertThat(sandbox.read("versionx.toml")).contains("21d");
        assertThat(late.history(99)).hasSize(21);
        assertThat(late.audit(new Audit.Filter("applied", null, null, null, null), 99))
                .hasSize(23);
    }

    @Test
    void eachCacheKeepsItsFilesForItsOwnTime() {
        Path cache = sandbox.context().directories().cache();
        Stream.of("http/a", "downloads/b", "scratch/c/d", "shell/e", "plugins/tool/f")
                .forEach(file -> sandbox.write(cache.resolve(file).toString(), ""));
        set(3, 1, PlanOptions.planOnly());
        assertThat(cache.resolve("scratch")).isEmptyDirectory();
        assertThat(cache.resolve("downloads/b")).exists();
        set(31, 1, PlanOptions.planOnly());
        assertThat(cache.resolve("downloads")).isEmptyDirectory();
        assertThat(cache.resolve("shell")).isEmptyDirectory();
        assertThat(cache.resolve("http/a")).exists();
        assertThat(cache.resolve("plugins/tool/f")).exists();
        set(91, 1, PlanOptions.planOnly());
        assertThat(cache.resolve("http")).isEmptyDirectory();
        assertThat(cache.resolve("plugins/tool")).isEmptyDirectory();
    }

    @Test
    void aCacheThatIsTooLargeLosesItsOldestFilesEarly() throws IOException {
        Path downloads =
                Files.createDirectories(sandbox.context().directories().cache().resolve("downloads"));
        for (int age = 0; age < 3; age++) {
            Path file = downloads.resolve("age" + age);
            try (RandomAccessFile sparse = new RandomAccessFile(file.toFile(), "rw")) {
                sparse.setLength(1500L << 20);
            }
            Files.setLastModifiedTime(file, FileTime.from(after(-age).clock().instant()));
        }

        set(0, 1, PlanOptions.planOnly());

        assertThat(downloads.toFile().list()).containsExactlyInAnyOrder("age0", "age1");
    }

    @Test
    void aWorkspaceThatIsGoneLeavesNoJournalAndNoPlan() throws IOException {
        Path job = sandbox.write("../job/package.json", "{}").root().resolveSibling("job");
        Core.open(after(0).withCwd(job)).init(PlanOptions.apply());
        PrivateFiles.deleteTree(job);

        set(89, 1, PlanOptions.planOnly());
        assertThat(rows("journal")).isOne();
        set(91, 1, PlanOptions.planOnly());
        assertThat(rows("journal") + rows("runs") + rows("plans WHERE kind = 'init'"))
                .isZero();
    }

    @Test
    void afterAYearOnlyTheNewestEventsAndTheUnfinishedSagasStay() {
        try (StateStore state = new StateStore(after(0))) {
            state.sagas().write(Digest.of("open"), true, "{}");
            state.sagas().write(Digest.of("ended"), false, "{}");
            state.audit().record("oldest", sandbox.root(), null, null);
            state.shared()
                    .execute(
                            "INSERT INTO audit SELECT 100001, at, 'newest', workspace, plan_id, actor, transport, client, detail FROM audit");
        }

        set(364, 1, PlanOptions.planOnly());
        assertThat(rows("sagas") + rows("audit WHERE event != 'planned'")).isEqualTo(4);
        set(366, 1, PlanOptions.planOnly());
        assertThat(rows("sagas WHERE open = 0") + rows("audit WHERE event = 'oldest'"))
                .isZero();
        assertThat(rows("sagas") + rows("audit WHERE event = 'newest'")).isEqualTo(2);
    }

    private int rows(String which) {
        try (StateStore state = new StateStore(after(0))) {
            return state.shared()
                    .query("SELECT count(*) FROM " + which, row -> row.getInt(1))
                    .get(0);
        }
    }
}
