package dev.versionx.review;

import dev.versionx.apply.Outcome;
import dev.versionx.policy.Verdict;
import dev.versionx.saga.Progression;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a plan stands at one moment, and what a person can do about it. Its text is free of control characters.
 *
 * @param details the reasons for the state, a sentence each
 * @param next the next step, where that is not just one of the actions
 * @param answer a person's last word on the plan
 * @param error why its last run failed
 * @param verdicts absent where nothing is left to run, or the plan does not fit the workspace
 * @param done what its run has done, once it is applied or partly applied
 * @param saga the journal of the saga that it begins or steers, once there is one
 */
public record PlanStatus(
        State state,
        String headline,
        List<String> details,
        @Nullable String next,
        List<Action> actions,
        @Nullable String answer,
        @Nullable String error,
        @Nullable Verdicts verdicts,
        @Nullable Outcome done,
        @Nullable Progression saga) {

    public enum State {
        READY,
        /** A person or an agent needs an approval to apply it. */
        WAITING_FOR_APPROVAL,
        APPROVED,
        REJECTED,
        /** The policy denies it to a person. */
        DENIED,
        EXPIRED,
        /** The workspace has changed since it was made. */
        STALE,
        /** It was not made in this workspace, and does not fit it. */
        OTHER_WORKSPACE,
        /** Something else is in the way, such as uncommitted changes. */
        BLOCKED,
        RUNNING,
        PARTLY_APPLIED,
        APPLIED,
        /** Its saga failed, and was compensated. */
        COMPENSATED
    }

    public enum Action {
        APPROVE,
        REJECT,
        APPLY,
        RESUME,
        COMPENSATE
    }

    /** An agent's verdict is the strictest of those for each transport of agents. */
    public record Verdicts(Verdict person, Verdict agent) {}

    public boolean allows(Action action) {
        return actions.contains(action);
    }

    public static PlanStatus running(@Nullable Progression saga) {
        return new PlanStatus(State.RUNNING, "Running…", List.of(), null, List.of(), null, null, null, null, saga);
    }
}
