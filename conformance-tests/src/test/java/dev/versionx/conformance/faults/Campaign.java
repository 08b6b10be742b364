package dev.versionx.conformance.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.faults.Saboteur.Shot;
import dev.versionx.testing.Errand;
import dev.versionx.testing.Trial;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Rounds of one fault for each errand. It goes on after a failure, so that a long run shows them all. */
final class Campaign {
    private final Random random;
    private final Map<Errand, Trial> trials;
    private final Map<Errand, Trace> traces;
    private final Map<Errand, List<Integer>> decks = new EnumMap<>(Errand.class);
    private final Set<String> tried = new HashSet<>();
    private final Map<String, Integer> tally = new TreeMap<>();
    private final List<String> failures = new ArrayList<>();

    Campaign(long seed, Map<Errand, Trial> trials, Map<Errand, Trace> traces) {
        this.random = new Random(seed);
        this.trials = trials;
        this.traces = traces;
    }

    /** Each errand goes through its points in a random order, and meets them all before it meets one twice. */
    List<Shot> nextRound() {
        List<Shot> shots = new ArrayList<>();
        trials.forEach((errand, trial) -> {
            List<Integer> deck = decks.computeIfAbsent(errand, unused -> new ArrayList<>());
            if (deck.isEmpty()) {
                points(traces.get(errand)).forEach(deck::add);
                Collections.shuffle(deck, random);
            }
            trial.reset();
            shots.add(new Shot(trial, deck.remove(0)));
        });
        return shots;
    }

    private static IntStream points(Trace trace) {
        return IntStream.rangeClosed(trace.pointsBeforeTheJournal() + 1, trace.points());
    }

    void settle(Shot shot, String fault) {
        tried.add(shot.trial().errand() + " " + shot.point());
        check(shot, fault, () -> count("ended " + shot.trial().settleAndFinish(fault), 1));
    }

    void check(Shot shot, String fault, Runnable assertions) {
        try {
            assertions.run();
        } catch (AssertionError | RuntimeException e) {
            failures.add(shot.trial().errand() + " after " + fault);
            System.out.println("Failed: " + shot.trial().errand() + " after " + fault + ": " + e);
        }
    }

    void count(String what, int more) {
        tally.merge(what, more, Integer::sum);
    }

    void report() {
        System.out.printf(
                "%d of %d points, %d failures: %s%n",
                tried.size(),
                traces.values().stream().flatMapToInt(Campaign::points).count(),
                failures.size(),
                tally);
    }

    void assertNoFailure() {
        assertThat(failures).isEmpty();
    }
}
