package dev.versionx.conformance.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution;
import dev.versionx.conformance.Distribution.Result;
import dev.versionx.plan.Kind;
import dev.versionx.testing.Errand;
import dev.versionx.testing.Playground;
import dev.versionx.testing.Trial;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The real program applies each kind of plan while faults.c watches, kills it or fills the disk. For a long run, set
 * {@code faults.kills} or {@code faults.disks} to a number; {@code faults.seed} and {@code faults.errands} choose others.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class CrashIT {
    private static final long SEED = Long.getLong("faults.seed", 1);

    private final Map<Errand, Subject> subjects = new EnumMap<>(Errand.class);
    private Playground ground;
    private Saboteur saboteur;

    private record Subject(Trial trial, Trace trace) {
        String[] apply() {
            return new String[] {"apply", trial.plan().id().hex()};
        }
    }

    private record Shot(Subject subject, int point) {}

    static List<Errand> errands() {
        String chosen = System.getProperty("faults.errands");
        return chosen == null
                ? List.of(Errand.values())
                : Stream.of(chosen.split(",")).map(Errand::valueOf).toList();
    }

    @BeforeAll
    void build(@TempDir Path temporary) {
        ground = new Playground(temporary, SEED);
        saboteur = new Saboteur(ground, temporary);
        // Each copy then has SQLite's library in its cache.
        saboteur.trace("history");
        ground.save("base");
    }

    @AfterAll
    void stopServers() {
        if (ground != null) {
            ground.close();
        }
    }

    private Subject subject(Errand errand) {
        return subjects.computeIfAbsent(errand, unused -> {
            Trial trial = Trial.of(ground, "base", errand);
            trial.reset();
            Trace trace = saboteur.trace("apply", trial.plan().id().hex());
            trial.assertIs(trial.after(), errand + " with no fault");
            return new Subject(trial, trace);
        });
    }

    @Test
    void everyKindOfPlanButTheSagaIsTried() {
        assertThat(Stream.of(Errand.values())
                        .map(errand -> subject(errand).trial().plan().kind()))
                .containsAll(EnumSet.complementOf(EnumSet.of(Kind.SAGA)));
    }

    @ParameterizedTest
    @MethodSource("errands")
    void theJournalIsSyncedBeforeTheFilesAndTheFilesBeforeTheyCountAsWritten(Errand errand) {
        Subject subject = subject(errand);
        // What a package manager installs is its own to keep safe.
        List<String> changed = subject.trial().changed().stream()
                .filter(path -> !path.contains("node_modules"))
                .toList();
        subject.trace().assertJournalledFirst(changed);
        subject.trace().assertSyncedBeforeTheLastEntry(changed);
    }

    @Test
    void aPlanKilledAtAnyPointOfItsApplyOrItsRecoveryIsWholeOrAbsentAfterTheNextCommand() {
        Random random = new Random(SEED);
        int wanted = Integer.getInteger("faults.kills", errands().size() + 4);
        Map<String, Integer> tally = new TreeMap<>();
        List<String> failures = new ArrayList<>();
        int kills = 0;
        int reported = 0;
        for (Shot shot : shots(random, wanted)) {
            Trial trial = shot.subject().trial();
            trial.reset();
            if (kills >= wanted) {
                break;
            } else if (!saboteur.kills(shot.point(), shot.subject().apply())) {
                continue;
            }
            kills++;
            tally.merge("kills of an apply", 1, Integer::sum);
            String fault = "a kill at point " + shot.point();
            if (!ground.picture().equals(trial.before()) && random.nextBoolean()) {
                int point = 1
                        + random.nextInt(Math.max(
                                8, shot.point() - shot.subject().trace().pointsBeforeTheJournal()));
                if (saboteur.kills(
                        point, "history", "--cwd", trial.core().root().toString())) {
                    kills++;
                    tally.merge("kills of a recovery", 1, Integer::sum);
                    fault += " and at point " + point + " of its recovery";
                }
            }
            settle(trial, fault, tally, failures);
            if (kills >= reported + 50) {
                reported = kills;
                System.out.println(kills + " kills so far: " + tally);
            }
        }
        System.out.println("Seed " + SEED + ", " + kills + " kills: " + tally);
        assertThat(failures).isEmpty();
        assertThat(kills).isGreaterThanOrEqualTo(wanted);
    }

    @Test
    void soIsOneWhoseDiskFillsAtAnyPoint() {
        int wanted = Integer.getInteger("faults.disks", errands().size());
        Map<String, Integer> tally = new TreeMap<>();
        List<String> failures = new ArrayList<>();
        for (Shot shot : shots(new Random(SEED + 1), wanted).subList(0, wanted)) {
            Trial trial = shot.subject().trial();
            trial.reset();
            Result result = saboteur.fillsTheDisk(shot.point(), shot.subject().apply());
            String fault = "a full disk from point " + shot.point() + ": " + result;
            if (result.status() != 0
                    && !result.stderr()
                            .matches("(?is).*error\\[(io|git|tool_failed|apply_partial)].*(space|ENOSPC).*")) {
                failures.add(trial.errand() + " does not name the cause of " + fault);
            }
            settle(trial, fault, tally, failures);
            if (result.status() == 0) {
                assertThat(trial.settle(fault)).isEqualTo(Trial.Ending.NEW);
            }
        }
        System.out.println("Seed " + SEED + ", " + wanted + " full disks: " + tally);
        assertThat(failures).isEmpty();
    }

    @ParameterizedTest
    @MethodSource("errands")
    void aReadOnlyFileOrDirectoryStopsAnUnprivilegedUserWithNothingChanged(Errand errand) {
        Trial trial = subject(errand).trial();
        trial.reset();
        List<String> changed = trial.changed().stream()
                .filter(path -> !path.contains("node_modules"))
                .toList();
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
                $as test -x "$program" || program=../../dist/bin/versionx
                [ -x "$program" ] || versionx self-install --quiet --prefix ../../dist
                mode=$(stat -c %%a %1$s) && chmod a-w %1$s && chmod a+x ../.. && chown -hR "${user:-$(id -u)}" ..
                VERSIONX_NO_DAEMON=1 $as "$program" apply %2$s
                status=$?
                chown -hR "$(id -u)" .. && chmod "$mode" %1$s && exit $status
                """.formatted(locked, trial.plan().id().hex()));
        assertThat(result.stderr()).containsPattern("(?is)error\\[(io|git)].*(permission denied|not have permission)");
        trial.assertIs(trial.before(), result.toString());
        assertThat(trial.settleAndFinish("a read-only " + locked)).isEqualTo(Trial.Ending.OLD);
    }

    /** A long run goes on after a failure, so that it shows them all. */
    private static void settle(Trial trial, String fault, Map<String, Integer> tally, List<String> failures) {
        try {
            tally.merge("ended " + trial.settleAndFinish(fault), 1, Integer::sum);
        } catch (AssertionError | RuntimeException e) {
            failures.add(trial.errand() + " after " + fault);
            System.out.println(trial.errand() + " after " + fault + ": " + e);
        }
    }

    /** The errands take turns, each through its own points in a random order, and every point comes before any comes twice. */
    private List<Shot> shots(Random random, int wanted) {
        List<Shot> shots = new ArrayList<>();
        while (shots.size() < 2 * wanted) {
            List<List<Shot>> decks = errands().stream()
                    .map(errand -> deck(subject(errand), random))
                    .toList();
            int longest = decks.stream().mapToInt(List::size).max().orElseThrow();
            IntStream.range(0, longest)
                    .forEach(at ->
                            decks.stream().filter(deck -> at < deck.size()).forEach(deck -> shots.add(deck.get(at))));
            System.out.println(decks.stream().mapToInt(List::size).sum() + " points in " + decks.size() + " plans");
        }
        return shots;
    }

    private static List<Shot> deck(Subject subject, Random random) {
        List<Shot> deck = new ArrayList<>();
        for (int point = subject.trace().pointsBeforeTheJournal() + 1;
                point <= subject.trace().points();
                point++) {
            deck.add(new Shot(subject, point));
        }
        Collections.shuffle(deck, random);
        return deck;
    }
}
