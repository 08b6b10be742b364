package dev.versionx.saga;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.PlanOptions;
import dev.versionx.ReleaseOptions;
import dev.versionx.error.ErrorCode;
import dev.versionx.plan.FleetStep;
import dev.versionx.plan.Plan;
import dev.versionx.testing.Estate;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Steps that do their work and then fail, and other people's pushes: in each member, under each policy. */
class MishapsIT {
    private static final String LOST = "git \"$@\"; exit 128";

    enum Mishap {
        COMMITS_AND_FAILS,
        TAGS_AND_FAILS,
        ANSWER_LOST,
        ANSWER_LOST_AND_REMOTE_AWAY,
        THEIR_PUSH_FIRST,
        THEIR_PUSH_ON_A_LOST_ANSWER,
        THEIR_PUSH_WHILE_IN_DOUBT
    }

    record Case(Mishap mishap, String member, String onFailure) {}

    /** By default, one of each mishap. */
    static Stream<Case> cases() {
        List<Case> all = new ArrayList<>();
        for (Mishap mishap : Mishap.values()) {
            List<Case> own = new ArrayList<>(Estate.ORDER.stream()
                    .flatMap(member -> Estate.POLICIES.stream().map(policy -> new Case(mishap, member, policy)))
                    .toList());
            Collections.rotate(own, all.size() * 4);
            all.addAll(Estate.sample(own, 1));
        }
        return all.stream();
    }

    @ParameterizedTest
    @MethodSource("cases")
    void everyRemoteEndsReleasedOrAsThePolicySays(Case given, @TempDir Path temporary) {
        Estate estate = new Estate(temporary).chain();
        estate.onFailure(given.onFailure());
        String member = given.member();
        int before = Estate.ORDER.indexOf(member);
        String remote = estate.address(member);
        Plan plan = estate.fleet().release(ReleaseOptions.planOnly().ttl(Duration.ofHours(1)));
        Consumer<String> fails =
                words -> assertFails(ErrorCode.SAGA_FAILED, () -> estate.core().apply(plan), "Member " + member, words);

        switch (given.mishap()) {
            case COMMITS_AND_FAILS, TAGS_AND_FAILS -> {
                estate.trap(member, given.mishap() == Mishap.TAGS_AND_FAILS ? "tag" : "commit", LOST);
                fails.accept("was compensated");
                estate.assertChainCompensated(0, given.onFailure());
            }
            case ANSWER_LOST -> {
                estate.trap(member, "push", LOST);
                estate.core().apply(plan);
                estate.assertChainReleased();
            }
            case THEIR_PUSH_FIRST -> {
                estate.trap(member, "push", estate.theirPush(member));
                fails.accept("was compensated");
                estate.assertChainAround(member, before, given.onFailure());
            }
            case THEIR_PUSH_ON_A_LOST_ANSWER -> {
                estate.trap(member, "push", "git \"$@\"; " + estate.theirPush(member) + "; exit 128");
                estate.core().apply(plan);
                estate.assertChainAround(member, 3, "released");
            }
            case ANSWER_LOST_AND_REMOTE_AWAY, THEIR_PUSH_WHILE_IN_DOUBT -> {
                boolean theirs = given.mishap() == Mishap.THEIR_PUSH_WHILE_IN_DOUBT;
                estate.trap(member, "push", "git \"$@\"; mv " + remote + " " + remote + ".away; exit 128");
                fails.accept("has stopped");
                estate.sh(
                        ".", "mv " + remote + ".away " + remote + "; " + (theirs ? estate.theirPush(member) : "true"));
                estate.fleet().steer(plan.id().hex(), FleetStep.Course.COMPENSATE, PlanOptions.apply());
                if (theirs) {
                    estate.assertChainAround(member, before + 1, given.onFailure());
                } else {
                    estate.assertChainCompensated(before + 1, given.onFailure());
                }
            }
        }
        assertThat(estate.fleet().sagas(null).get(0).status().isOpen()).isFalse();
    }
}
