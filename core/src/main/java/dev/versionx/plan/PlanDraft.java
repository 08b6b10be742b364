package dev.versionx.plan;

import dev.versionx.text.Digest;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A plan's steps and notes, as a planner returns them. It becomes a {@link Plan} once it is bound to a workspace and a
 * time.
 */
public record PlanDraft(
        Kind kind,
        String summary,
        List<Step> steps,
        List<HeldBack> heldBack,
        List<String> notes,
        @Nullable Digest undoes,
        Root root) {
    public PlanDraft(
            Kind kind,
            String summary,
            List<Step> steps,
            List<HeldBack> heldBack,
            List<String> notes,
            @Nullable Digest undoes) {
        this(kind, summary, steps, heldBack, notes, undoes, Root.WORKSPACE);
    }

    public PlanDraft in(Root root) {
        return new PlanDraft(kind, summary, steps, heldBack, notes, undoes, root);
    }

    public static PlanDraft of(Kind kind, String summary, List<? extends Step> steps, List<String> notes) {
        return new PlanDraft(kind, summary, List.copyOf(steps), List.of(), notes, null);
    }
}
