package dev.versionx.saga;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.json.Json;
import dev.versionx.json.OmitEmpty;
import dev.versionx.plan.FleetStep;
import dev.versionx.plan.FollowUp;
import dev.versionx.plan.Kind;
import dev.versionx.plan.PlanDraft;
import dev.versionx.policy.OnFailure;
import dev.versionx.state.StateStore;
import dev.versionx.text.Digest;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import dev.versionx.workspace.PlanProposal;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A saga's journal, as it is stored and shown: the overall status, and the stage that each member has reached. */
public record Progression(
        Digest id,
        String summary,
        Standing status,
        Instant updatedAt,
        @Nullable String error,
        List<Entry> members,

        @JsonPropertyDescription("By member. The action follow_up plans them.") @OmitEmpty
        Map<String, FollowUp> followUps) {
    public enum Standing {
        /** Under way, or cut short. */
        RUNNING,
        RELEASED,
        COMPENSATING,
        COMPENSATED,
        COMPENSATION_FAILED;

        public boolean isOpen() {
            return this != RELEASED && this != COMPENSATED;
        }
    }

    /** Each that ends in -ING is written before its work starts. */
    public enum Stage {
        PENDING,
        COMMITTING,
        COMMITTED,
        PUSHING,
        PUSHED,
        COMPENSATING,
        TAKEN_BACK,
        REVERTED,
        TAGS_DELETED,
        MARKED_FAILED
    }

    public record Entry(
            String name,

            @JsonPropertyDescription("Its remote and branch, without credentials.")
            String target,

            OnFailure onFailure,
            Stage step,
            @Nullable Offer offer,

            @JsonPropertyDescription("Whether a push began whose end nobody saw.")
            boolean inDoubt,

            @Nullable String note,

            @JsonPropertyDescription("What was public and what was done about it, in words.") @Nullable
            String report) {
        /** With no report, as in an older journal, the step gives one. */
        public Entry {
            report = UntrustedText.line(
                    report != null ? report : MemberReports.of(step, offer, RemoteBranch.nameIn(target), inDoubt),
                    1500);
        }

        public Entry(
                String name,
                String target,
                OnFailure onFailure,
                Stage step,
                @Nullable Offer offer,
                boolean inDoubt,
                @Nullable String note) {
            this(name, target, onFailure, step, offer, inDoubt, note, null);
        }

        Entry at(Stage next) {
            return new Entry(
                    name,
                    target,
                    onFailure,
                    next,
                    offer,
                    next == Stage.PUSHING || (inDoubt && next == Stage.TAKEN_BACK),
                    null);
        }

        Entry offering(Offer made) {
            return new Entry(name, target, onFailure, Stage.COMMITTED, made, false, null);
        }

        Entry under(OnFailure policy) {
            return new Entry(name, target, policy, step, offer, inDoubt, note, report);
        }

        /** Whether its compensation is over. */
        boolean isSettled() {
            return !inDoubt && step.compareTo(Stage.TAKEN_BACK) >= 0;
        }

        Entry noting(@Nullable String text) {
            return new Entry(
                    name,
                    target,
                    onFailure,
                    step,
                    offer,
                    inDoubt,
                    text == null ? null : UntrustedText.line(text, 600),
                    report);
        }

        Entry reporting(String text) {
            return new Entry(name, target, onFailure, step, offer, inDoubt, note, text);
        }
    }

    /** What a member pushes. */
    public record Offer(
            String commit,

            @JsonPropertyDescription("Whether the saga made the commit.")
            boolean made,

            @JsonPropertyDescription("The id of each tag.") Map<String, String> tags) {}

    public static Progression of(StateStore state, String id) {
        String digits = id.strip().toLowerCase(Locale.ROOT);
        List<String> found = digits.length() < 4 ? List.of() : state.sagas().find(digits, 2);
        if (found.size() != 1) {
            throw new VersionxException(
                    found.isEmpty() ? ErrorCode.NOT_FOUND : ErrorCode.INVALID_ARGUMENT,
                    (found.isEmpty() ? "No saga has the id " : "Several sagas' ids start with ")
                            + UntrustedText.quote(id),
                    "Give at least 4 digits of an id from: versionx saga status");
        }
        return read(found.get(0));
    }

    public static List<Progression> latest(StateStore state) {
        return state.sagas().find("", 20).stream().map(Progression::read).toList();
    }

    /** Each member, for an error's message. What is public comes before the note, which may quote git at length. */
    static String describe(Collection<Entry> members) {
        return members.stream()
                .map(entry ->
                        "\n- " + entry.name() + ": " + Wording.id(entry.step()).replace('_', ' ') + ": "
                                + entry.report() + (entry.note() == null ? "" : "\n  " + entry.note()))
                .collect(Collectors.joining());
    }

    static Progression read(String json) {
        return Json.bind(Json.parse(json), Progression.class);
    }

    /** The plan that takes it to one of its ends. Compensating again is harmless, and fixes what another runner could not reach. */
    public PlanProposal steer(FleetStep.Course course, boolean sharedStore) {
        requireFit(course);
        FleetStep.Steer step = FleetStep.Steer.of(id, course);
        return new PlanProposal(
                status == Standing.RELEASED
                        ? PlanDraft.of(
                                Kind.SAGA,
                                "The saga " + id.abbreviated() + " is released",
                                // Another runner may have finished it, and left this one's own commits behind.
                                sharedStore ? List.of(step) : List.of(),
                                List.of())
                        : PlanDraft.of(
                                Kind.SAGA,
                                step.description() + ": " + summary,
                                List.of(step),
                                members.stream()
                                        .map(member -> member.name() + ": " + member.report()
                                                + ". Its on_failure is "
                                                + Wording.id(member.onFailure()).replace('_', '-')
                                                + (status == Standing.COMPENSATION_FAILED && !member.isSettled()
                                                        ? ", unless the policy now says otherwise."
                                                        : "."))
                                        .toList()),
                Map.of());
    }

    /** Throws where the saga can no longer take this course. */
    public void requireFit(FleetStep.Course course) {
        if (course == FleetStep.Course.COMPENSATE && status == Standing.RELEASED) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    "The saga " + id.abbreviated() + " was released in every member, so there is nothing to compensate",
                    "Release a fix instead.");
        } else if (course == FleetStep.Course.RESUME && status != Standing.RUNNING && status != Standing.RELEASED) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    "The saga " + id.abbreviated() + " has turned back, and cannot be resumed",
                    status.isOpen()
                            ? "Finish that with: versionx saga compensate " + id.abbreviated()
                            : "Make a new release plan.");
        }
    }
}
