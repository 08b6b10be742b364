package dev.versionx.state;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.Core;
import dev.versionx.PlanOptions;
import dev.versionx.Plans;
import dev.versionx.host.Context;
import dev.versionx.plan.Plan;
import dev.versionx.testing.Sandbox;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PruningTest {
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
        Stream.of("http/a", "downloads/b", "scratch/c/d")
                .forEach(file -> sandbox.write(cache.resolve(file).toString(), ""));
        set(3, 1, PlanOptions.planOnly());
        assertThat(cache.resolve("scratch")).isEmptyDirectory();
        assertThat(cache.resolve("downloads/b")).exists();
        set(31, 1, PlanOptions.planOnly());
        assertThat(cache.resolve("downloads")).isEmptyDirectory();
        assertThat(cache.resolve("http/a")).exists();
    }
}
