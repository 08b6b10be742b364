package dev.versionx.review;

import dev.versionx.apply.Outcome;
import dev.versionx.error.VersionxException;
import dev.versionx.saga.Progression;
import dev.versionx.text.UntrustedText;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Gathers the parts of a {@link PlanStatus} as they are found. */
final class PlanStatusBuilder {
    private static final int LONGEST_TEXT = 4000;

    private final List<String> details = new ArrayList<>();
    private final Set<PlanStatus.Action> actions = EnumSet.noneOf(PlanStatus.Action.class);

    @Nullable
    String next;

    @Nullable
    String answer;

    @Nullable
    String error;

    PlanStatus.@Nullable Verdicts verdicts;

    @Nullable
    Outcome done;

    @Nullable
    Progression saga;

    PlanStatusBuilder say(String detail) {
        details.add(UntrustedText.cut(UntrustedText.clean(detail), LONGEST_TEXT));
        return this;
    }

    /** What apply would answer. */
    PlanStatusBuilder say(VersionxException refusal) {
        next = refusal.hint();
        return say(refusal.getMessage());
    }

    PlanStatusBuilder offer(PlanStatus.Action action) {
        actions.add(action);
        return this;
    }

    PlanStatus build(PlanStatus.State state, String headline) {
        return new PlanStatus(
                state,
                headline,
                List.copyOf(details),
                cleaned(next),
                List.copyOf(actions),
                cleaned(answer),
                cleaned(error),
                verdicts,
                done,
                saga);
    }

    private static @Nullable String cleaned(@Nullable String text) {
        return text == null ? null : UntrustedText.line(text, LONGEST_TEXT);
    }
}
