package dev.versionx.conformance.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution;
import dev.versionx.conformance.Distribution.Result;
import dev.versionx.conformance.faults.Saboteur.Fault;
import dev.versionx.conformance.faults.Saboteur.Shot;
import dev.versionx.plan.Kind;
import dev.versionx.testing.Errand;
import dev.versionx.testing.Playground;
import dev.versionx.testing.Trial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Each kind of plan is applied while faults.c watches, kills it or fills its disk. For a long run, set {@code faults.kills}
 * or {@code faults.disks} to a number, and {@code faults.seed} for other workspaces and another order.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class CrashIT {
    private static final long SEED = Long.getLong("faults.seed", 1);

    private final Map<Errand, Trial> trials = new EnumMap<>(Errand.class);
    private final Map<Errand, Trace> traces = new EnumMap<>(Errand.class);
    private Saboteur saboteur;

    @BeforeAll
    void planAndTrace(@TempDir Path temporary) throws IOException {
        Path top = temporary.toRealPath();
        saboteur = new Saboteur(top);
        Random seeds = new Random(SEED);
        for (Errand errand : Errand.values()) {
            Playground ground = new Playground(top.resolve(errand.name()), seeds.nextLong());
            ground.save("base");
            trials.put(errand, Trial.of(ground, "base", errand));
        }
        List<Shot> shots =
                trials.values().stream().map(trial -> new Shot(trial, 0)).toList();
        trials.values().forEach(Trial::reset);
        saboteur.fire(Fault.LOG, false, shots);
        for (Shot shot : shots) {
            shot.trial().assertIs(shot.trial().after(), shot.trial().errand() + " with no fault " + shot.error());
            traces.put(shot.trial().errand(), shot.trace());
        }
    }

    @AfterAll
    void stopServers() {
        trials.values().forEach(trial -> trial.ground().close());
    }

    @Test
    void everyKindOfPlanButTheSagaIsTried() {
        assertThat(trials.values().stream().map(trial -> trial.plan().kind()))
                .containsAll(EnumSet.complementOf(EnumSet.of(Kind.SAGA)));
    }

    @EnumSource
    @ParameterizedTest
    void theJournalIsSyncedBeforeTheFilesAndTheFilesBeforeTheyCountAsWritten(Errand errand) {
        traces.get(errand).assertJournalledFirst(ours(trials.get(errand)));
        traces.get(errand).assertSyncedBeforeTheLastEntry(ours(trials.get(errand)));
    }

    /** What a package manager installs is its own to keep safe. */
    private static List<String> ours(Trial trial) {
        return trial.changed().stream()
                .filter(path -> !path.contains("node_modules"))
                .toList();
    }

    @Test
    void aPlanKilledAtAnyPointOfItsApplyOrItsRecoveryIsWholeOrAbsentAfterTheNextCommand() throws IOException {
        Campaign campaign = new Campaign(SEED, trials, traces);
        Random random = new Random(SEED);
        int kills = 0;
        while (kills < Integer.getInteger("faults.kills", 60)) {
            List<Shot> shots = campaign.nextRound();
            saboteur.fire(Fault.HOLD, false, shots);
            List<Shot> killed =
                    shots.stream().filter(shot -> shot.reached(Fault.HOLD)).toList();
            // A recovery passes about as many points as the apply had come to.
            List<Shot> again = killed.stream()
                    .filter(shot -> random.nextInt(3) > 0)
                    .map(shot -> new Shot(shot.trial(), 1 + random.nextInt(shot.point())))
                    .toList();
            saboteur.fire(Fault.HOLD, true, again);
            List<Shot> twice =
                    again.stream().filter(shot -> shot.reached(Fault.HOLD)).toList();
            for (Shot shot : killed) {
                campaign.settle(
                        shot,
                        "a kill at point " + shot.point()
                                + twice.stream()
                                        .filter(second -> second.trial().errand()
                                                == shot.trial().errand())
                                        .map(second -> " and at point " + second.point() + " of its recovery")
                                        .collect(Collectors.joining()));
            }
            assertThat(killed).isNotEmpty();
            kills += killed.size() + twice.size();
            campaign.count("applies killed", killed.size());
            campaign.count("recoveries killed", twice.size());
            campaign.count("SIGKILLs", 2);
            campaign.report();
        }
        campaign.assertNoFailure();
    }

    @Test
    void soIsOneWhoseDiskFillsAtAnyPoint() throws IOException {
        Campaign campaign = new Campaign(SEED + 1, trials, traces);
        for (int disks = 0; disks < Integer.getInteger("faults.disks", 30); disks += trials.size()) {
            List<Shot> shots = campaign.nextRound();
            saboteur.fire(Fault.FULL, false, shots);
            for (Shot shot : shots) {
                String error = shot.error();
                String fault = "a full disk from point " + shot.point() + ": " + error;
                campaign.check(shot, fault, () -> {
                    if (error.isEmpty()) {
                        shot.trial().assertIs(shot.trial().after(), "a success");
                    } else {
                        assertThat(error)
                                .matches(
                                        "(?is)(io|git|tool_failed|apply_partial): .*(space|ENOSPC|disk is full|couldn't write).*");
                    }
                });
                campaign.settle(shot, fault);
                campaign.count("full disks", shot.reached(Fault.FULL) ? 1 : 0);
            }
            campaign.report();
        }
        campaign.assertNoFailure();
    }

    @Test
    void theNextCommandOfTheRealProgramRollsBackAndSaysSo() {
        Trial trial = trials.get(Errand.UPDATE);
        int point = traces.get(Errand.UPDATE).pointsBeforeAChangeTo(ours(trial));
        do {
            trial.reset();
            assertThat(saboteur.killsTheProgram(new Shot(trial, ++point))).isTrue();
        } while (ours(trial).stream()
                .allMatch(path ->
                        trial.before().get(path).equals(trial.ground().picture().get(path))));

        Result next = new Distribution(trial.ground().sandbox()).run("history").ok();

        assertThat(next.stderr()).contains("cut short", "rolled back");
        trial.assertIs(trial.before(), next.toString());
    }

    @ParameterizedTest
    @EnumSource
    void aReadOnlyFileOrDirectoryStopsAnUnprivilegedUserWithNothingChanged(Errand errand) {
        Trial trial = trials.get(errand);
        Playground ground = trial.ground();
        trial.reset();
        List<String> changed = ours(trial);
        // The last, so that an apply which looks too late has changed the others. A store's entries move as a whole.
        Path locked = Stream.iterate(
                        ground.top()
                                .resolve(changed.get(changed.size() - 1)
                                        .replaceFirst("(installs/node|plugins)/.*", "$1")),
                        Path::getParent)
                .filter(Files::exists)
                .findFirst()
                .orElseThrow();
        // Root may write anything, and the checkout may lie where nobody else can read.
        Result result = new Distribution(ground.sandbox().needs("setpriv"))
                .shell("""
                [ "$(id -u)" = 0 ] && user=65534 && as="setpriv --reuid=$user --regid=$user --clear-groups"
                program=$(command -v versionx)
                $as test -x "$program" || program=../../../dist/bin/versionx
                [ -x "$program" ] || versionx self-install --quiet --prefix ../../../dist
                mode=$(stat -c %%a %1$s) && chmod a-w %1$s && chmod a+x ../.. ../../.. && chown -hR "${user:-$(id -u)}" ..
                VERSIONX_NO_DAEMON=1 $as "$program" apply %2$s
                status=$?
                chown -hR "$(id -u)" .. && chmod "$mode" %1$s && exit $status
                """.formatted(locked, trial.plan().id().hex()));
        assertThat(result.stderr()).containsPattern("(?is)error\\[(io|git)].*(permission denied|not have permission)");
        trial.assertIs(trial.before(), result.toString());
        assertThat(trial.settleAndFinish("a read-only " + locked)).isEqualTo(Trial.Ending.OLD);
    }
}
