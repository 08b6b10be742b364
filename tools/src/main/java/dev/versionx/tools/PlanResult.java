package dev.versionx.tools;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.versionx.json.OmitEmpty;
import dev.versionx.plan.Bump;
import dev.versionx.plan.LockChange;
import dev.versionx.plan.Plan;
import dev.versionx.plan.Step;
import dev.versionx.text.Digest;
import dev.versionx.text.Untrusted;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A plan, or where that is too large a page of its changes and a link to it. */
record PlanResult(
        Digest planId,
        String summary,
        Instant expiresAt,
        @Nullable String workspace,

        @JsonPropertyDescription("As in plan.json. Left out when over 16 KB, unless detail is full.") @Nullable
        Plan plan,

        Totals totals,
        @Nullable List<Change> changes,
        @OmitEmpty List<String> notes,
        @Nullable String link) {

    /** {@code moved}, {@code added} and {@code removed} count packages in lockfiles. */
    record Totals(
            int files, int requirements, int majors, int moved, int added, int removed, int installs, int heldBack) {
        static Totals of(Plan plan) {
            List<Step.SetDependency> set = plan.steps(Step.SetDependency.class);
            List<LockChange> locked = plan.steps(Step.PatchLockfile.class).stream()
                    .flatMap(step -> step.changes().stream())
                    .toList();
            int added = (int)
                    locked.stream().filter(change -> change.from() == null).count();
            int removed =
                    (int) locked.stream().filter(change -> change.to() == null).count();
            return new Totals(
                    (int) plan.steps(Step.Edit.class).stream()
                            .map(Step.Edit::path)
                            .distinct()
                            .count(),
                    set.size(),
                    (int) set.stream()
                            .map(Step.SetDependency::move)
                            .filter(move -> move != null && move.bump() == Bump.MAJOR)
                            .count(),
                    locked.size() - added - removed,
                    added,
                    removed,
                    plan.steps(Step.InstallDependencies.class).size(),
                    plan.heldBack().size());
        }
    }

    static PlanResult of(Plan plan, @Nullable Path workspace) {
        return new PlanResult(
                plan.id(),
                Untrusted.line(plan.summary(), 200),
                plan.expiresAt(),
                workspace == null ? null : workspace.toString(),
                plan,
                Totals.of(plan),
                null,
                List.of(),
                null);
    }

    PlanResult withPatches() {
        return new PlanResult(
                planId,
                summary,
                expiresAt,
                workspace,
                plan,
                totals,
                Change.of(Objects.requireNonNull(plan), true),
                notes,
                link);
    }

    PlanResult page(Window window) {
        return new PlanResult(
                planId,
                summary,
                expiresAt,
                workspace,
                null,
                totals,
                window.take(allChanges()),
                window.take(allNotes()),
                "versionx://plans/" + planId);
    }

    List<Change> allChanges() {
        return changes != null ? changes : Change.of(Objects.requireNonNull(plan), false);
    }

    List<String> allNotes() {
        return plan == null
                ? notes
                : plan.notes().stream().map(note -> Untrusted.line(note, 1200)).toList();
    }
}
