package dev.versionx.conformance.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.host.PrivateFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A user and git's hooks act at random while plans are applied, killed and recovered. The first action of a round comes at
 * each point of faults.c in turn. For a long run set {@code interleaving.rounds}, and for other rounds {@code
 * interleaving.seed}. {@code interleaving.only} repeats the round with that number.
 */
class InterleavingIT {
    private static final long SEED = Long.getLong("interleaving.seed", 1);
    private static final int ROUNDS = Integer.getInteger("interleaving.rounds", 24);
    private static final Integer ONLY = Integer.getInteger("interleaving.only");

    /** One JVM applies this many, and one SIGKILL cuts short those that are held at their points. */
    private static final int BATCH = 100;

    /** By the scenarios' order. A release has the most points. */
    private static final int[] TURNS = {0, 2, 3, 1, 2, 3};

    private final Random random = new Random(SEED);
    private final Map<String, Deque<Integer>> pointsToTry = new HashMap<>();
    private final Set<String> pointsTried = new HashSet<>();
    private final Map<String, Integer> counts = new TreeMap<>();
    private final List<String> failures = new ArrayList<>();

    @Test
    void noCommitOrEditOfTheUsersIsLostAndTheMessageAgreesWithTheState(@TempDir Path temporary) throws IOException {
        Path top = temporary.toRealPath();
        Saboteur saboteur = new Saboteur(top);
        List<Scenario> scenarios = Scenario.all(top, saboteur);
        for (int first = 0; first < ROUNDS; first += BATCH) {
            Map<Round, Integer> rounds = new LinkedHashMap<>();
            for (int number = first; number < Math.min(ROUNDS, first + BATCH); number++) {
                Scenario scenario = scenarios.get(TURNS[number % TURNS.length]);
                int point = nextPoint(scenario);
                long seed = random.nextLong();
                if (ONLY == null || ONLY == number) {
                    Round round = new Round(scenario, top.resolve("round-" + number), seed);
                    round.armApply(saboteur, point);
                    rounds.put(round, point);
                }
            }
            play(saboteur, rounds);
            System.out.printf(
                    "Seed %d, %d rounds, %d failed. The user acted at %d of %d points. %s%n",
                    SEED,
                    Math.min(ROUNDS, first + BATCH),
                    failures.size(),
                    pointsTried.size(),
                    scenarios.stream().mapToInt(Scenario::points).sum(),
                    counts);
        }
        assertThat(failures.size()).as("rounds that failed, as printed above").isZero();
        assertThat(counts).isNotEmpty();
    }

    private int nextPoint(Scenario scenario) {
        Deque<Integer> points = pointsToTry.computeIfAbsent(scenario.name(), unused -> new ArrayDeque<>());
        if (points.isEmpty()) {
            List<Integer> all = new ArrayList<>(
                    IntStream.rangeClosed(1, scenario.points()).boxed().toList());
            Collections.shuffle(all, random);
            points.addAll(all);
        }
        return points.remove();
    }

    private void play(Saboteur saboteur, Map<Round, Integer> rounds) throws IOException {
        if (rounds.isEmpty()) {
            return;
        }
        saboteur.run(rounds.keySet().stream().map(round -> round.lane).toList());
        rounds.forEach((round, point) -> {
            if (round.actedAt(point)) {
                pointsTried.add(round.scenario.name() + " " + point);
            }
        });
        List<Round> killed = rounds.keySet().stream().filter(Round::wasKilled).toList();
        for (Round round : killed) {
            count("applies killed");
            round.armRecovery(saboteur);
        }
        saboteur.run(killed.stream().map(round -> round.lane).toList());
        killed.stream().filter(Round::wasKilled).forEach(round -> count("recoveries killed"));
        for (Round round : rounds.keySet()) {
            try {
                count(round.settle());
            } catch (AssertionError | RuntimeException e) {
                failures.add(round.toString());
                System.out.println("FAILED " + round + "\n  " + e.toString().strip());
            }
            PrivateFiles.deleteTree(round.lane);
        }
    }

    private void count(String what) {
        counts.merge(what, 1, Integer::sum);
    }
}
