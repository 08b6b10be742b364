package dev.versionx.saga;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One repository that a saga pushes to. */
interface SagaParticipant {
    String name();

    RemoteBranch branch();

    /** The names of the tags that it pushes. */
    List<String> tags();

    /** Makes the checks that need no remote, and gives the commit that the remote's branch must not be ahead of. */
    String check();

    /** Makes what is to be pushed, or finds what an earlier attempt on this machine made. */
    Progression.Offer build(SagaJournal journal);

    /** What {@link #build} has made on this machine, whether or not the journal has heard of it. */
    default Optional<Progression.Offer> built() {
        return Optional.empty();
    }

    /** Undoes {@link #build}, where nothing was pushed. */
    default void takeBack() {}

    /** Drops what this machine built, where another runner pushed a build of its own. */
    default void yieldTo(Progression.Offer pushed) {
        if (built().filter(own -> !own.commit().equals(pushed.commit())).isPresent()) {
            takeBack();
        }
    }

    /** Brings the checkout in line with a push. */
    default void pushed(Progression.Offer offer) {}

    /** Brings the checkout in line with a compensation. {@code revert} is absent where the commit stays. */
    default void compensated(Progression.Offer offer, @Nullable String revert) {}

    /** Each {@code NAME@VERSION} that its push uses up. */
    default List<String> releases() {
        return List.of();
    }
}
