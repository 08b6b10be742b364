package dev.versionx.apply;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.Core;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.testing.Errand;
import dev.versionx.testing.Loopback;
import dev.versionx.testing.Mirror;
import dev.versionx.testing.Playground;
import dev.versionx.testing.Trial;
import dev.versionx.testing.Trial.Ending;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each kind of plan with a database, a clock or a registry that fails it. Kills and full disks are in CrashIT. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class FaultsIT {
    private static final long SEED = Long.getLong("faults.seed", 2);
    private static final int PAGE = 4096;

    private final Map<Errand, Trial> trials = new EnumMap<>(Errand.class);
    private Playground ground;

    enum Outage {
        TOO_MANY_REQUESTS,
        SERVER_ERROR,
        HALF_A_BODY,
        SILENCE
    }

    @BeforeAll
    void build(@TempDir Path temporary) {
        ground = new Playground(temporary, SEED);
        ground.save("base");
    }

    @AfterAll
    void stopServers() {
        if (ground != null) {
            ground.close();
        }
    }

    private Trial trial(Errand errand) {
        Trial trial = trials.computeIfAbsent(errand, unused -> Trial.of(ground, "base", errand));
        trial.reset();
        return trial;
    }

    private Context with(Map<String, String> variables) {
        Map<String, String> env = new HashMap<>(ground.sandbox().env());
        env.putAll(variables);
        return ground.context().withEnv(env);
    }

    private Path database() {
        return ground.context().directories().data().resolve("state.db");
    }

    @EnumSource
    @ParameterizedTest
    void aLockedDatabaseStopsAPlanBeforeItsFirstWrite(Errand errand) throws SQLException {
        Trial trial = trial(errand);
        try (Connection other = DriverManager.getConnection("jdbc:sqlite:" + database());
                Statement statement = other.createStatement()) {
            statement.execute("BEGIN IMMEDIATE");
            Core impatient = Core.open(with(Map.of("VERSIONX_STATE_TIMEOUT", "0s")), trial.plan());

            assertFails(ErrorCode.IO, () -> impatient.apply(trial.plan()), "state.db", "locked", "Another program");
            trial.assertIs(trial.before(), "while the database is locked");
        }
        assertThat(trial.settle("a locked database")).isEqualTo(Ending.OLD);
    }

    @EnumSource
    @ParameterizedTest
    void aDamagedDatabaseLeavesNoMixtureAndTheHintIsAWayOut(Errand errand) throws IOException {
        Random random = new Random(SEED + errand.name().hashCode());
        for (int round = 0; round < Integer.getInteger("faults.rounds", 1); round++) {
            Trial trial = trial(errand);
            byte[] bytes = Files.readAllBytes(database());
            int at = random.nextInt(bytes.length / PAGE) * PAGE;
            Arrays.fill(bytes, at, at + PAGE, (byte) 'x');
            Files.write(database(), random.nextInt(4) == 0 ? Arrays.copyOf(bytes, at + PAGE / 2) : bytes);
            try {
                trial.core().apply(trial.plan());
            } catch (VersionxException e) {
                assertThat(e.getMessage() + e.hint()).as("page %d", at / PAGE).contains("state.db", "Move it away");
                if (e.code() != ErrorCode.APPLY_PARTIAL && !ground.picture().equals(trial.after())) {
                    trial.assertIs(trial.before(), "after page " + at / PAGE + ": " + e.getMessage());
                    Files.delete(database());
                    trial.core().apply(trial.plan());
                }
            }
            trial.assertIs(trial.after(), "with page " + at / PAGE + " damaged");
        }
    }

    @EnumSource
    @ParameterizedTest
    void aClockThatJumpsRefusesAPlanOrLetsItFinish(Errand errand) {
        Trial trial = trial(errand);
        for (int years : List.of(10, -10)) {
            Core late = Core.open(jumping(0, years), trial.plan());
            assertFails(ErrorCode.PLAN_EXPIRED, () -> late.apply(trial.plan()));
        }
        trial.assertIs(trial.before(), "after two refusals");

        Random random = new Random(SEED + errand.name().hashCode());
        try {
            Core.open(jumping(1 + random.nextInt(6), random.nextBoolean() ? 10 : -10), trial.plan())
                    .apply(trial.plan());
            assertThat(trial.settle("a jump")).isEqualTo(Ending.NEW);
        } catch (VersionxException e) {
            assertThat(e.code()).as(e.getMessage()).isEqualTo(ErrorCode.PLAN_EXPIRED);
            assertThat(trial.settleAndFinish("a jump")).isEqualTo(Ending.OLD);
        }
    }

    /** Its clock is right for so many readings, and then years off. */
    private Context jumping(int readings, int years) {
        AtomicInteger left = new AtomicInteger(readings);
        InstantSource clock = () -> Instant.now().plus(Duration.ofDays(left.getAndDecrement() > 0 ? 0 : 365L * years));
        return ground.context().withClock(clock.withZone(ZoneOffset.UTC));
    }

    @EnumSource
    @ParameterizedTest
    void aRegistryThatFailsGivesNoPlanThoughItsLastAnswerIsCached(Outage outage) throws IOException {
        Errand errand = outage == Outage.SERVER_ERROR ? Errand.UPDATE_MEMBERS : Errand.UPDATE;
        Trial trial = trial(errand);
        during(
                outage,
                ground.registry(),
                "/left",
                context -> assertFails(ErrorCode.NETWORK, () -> errand.plan(context), "left"));
        trial.assertIs(trial.before(), errand + " planned during " + outage);
        assertThat(errand.plan(ground.context()).files()).isEqualTo(trial.plan().files());
    }

    @EnumSource
    @ParameterizedTest
    void aDownloadThatFailsTakesBackThePinAndTheNextApplyFetchesAfresh(Outage outage) throws IOException {
        Trial trial = trial(Errand.USE);
        during(
                outage,
                ground.mirror(),
                Mirror.nodeArchive("22.2.0"),
                context ->
                        assertFails(ErrorCode.NETWORK, () -> Core.open(context).apply(trial.plan()), "rolled back"));

        trial.assertIs(trial.before(), "after " + outage);
        assertThat(trial.settleAndFinish(outage.name())).isEqualTo(Ending.OLD);
    }

    @EnumSource
    @ParameterizedTest
    void soDoesAPackageManagersInstall(Outage outage) throws IOException {
        Trial trial = trial(Errand.SYNC_AND_INSTALL);
        String tarball = trial.after().get("project/package-lock.json").replaceFirst("(?s).*?(/left/-/[^\"]+).*", "$1");
        during(
                outage,
                ground.registry(),
                tarball,
                context -> assertFails(
                        ErrorCode.TOOL_FAILED, () -> Core.open(context).apply(trial.plan()), "npm"));

        assertThat(ground.sandbox().root().resolve("package-lock.json")).doesNotExist();
        trial.core().apply(trial.plan());
        trial.assertIs(trial.after(), "applied again after " + outage);
    }

    private interface Attempt {
        void make(Context impatient);
    }

    private void during(Outage outage, Loopback server, String path, Attempt attempt) throws IOException {
        byte[] body;
        try (InputStream in = URI.create(server.url() + path).toURL().openStream()) {
            body = in.readAllBytes();
        }
        Runnable release = outage == Outage.SILENCE ? server.hold(path) : () -> {};
        if (outage == Outage.HALF_A_BODY) {
            server.handle(path, exchange -> {
                exchange.sendResponseHeaders(200, body.length);
                exchange.getResponseBody().write(body, 0, body.length / 2);
                exchange.getResponseBody().flush();
                throw new IOException("This makes the server hang up");
            });
        } else if (outage != Outage.SILENCE) {
            server.handle(path, exchange -> {
                exchange.getResponseHeaders().set("Retry-After", "0");
                Loopback.reply(exchange, outage == Outage.SERVER_ERROR ? 500 : 429, new byte[0]);
            });
        }
        try {
            attempt.make(with(Map.of(
                    "VERSIONX_HTTP_TIMEOUT",
                    "1s",
                    "npm_config_fetch_retries",
                    "0",
                    "npm_config_fetch_timeout",
                    "500")));
        } finally {
            release.run();
            server.serve(path, "application/octet-stream", body);
        }
    }
}
