package dev.versionx.plan;

import dev.versionx.text.Digest;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a planner decided. It becomes a {@link Plan} once it is bound to a workspace and a time. */
public record Draft(
        Kind kind,
        String summary,
        List<Step> steps,
        List<HeldBack> heldBack,
        List<String> notes,
        @Nullable Digest undoes,
        Root root) {
    public Draft(
            Kind kind,
            String summary,
            List<Step> steps,
            List<HeldBack> heldBack,
            List<String> notes,
            @Nullable Digest undoes) {
        this(kind, summary, steps, heldBack, notes, undoes, Root.WORKSPACE);
    }

    public Draft in(Root root) {
        return new Draft(kind, summary, steps, heldBack, notes, undoes, root);
    }

    public static Draft of(Kind kind, String summary, List<? extends Step> steps, List<String> notes) {
        return new Draft(kind, summary, List.copyOf(steps), List.of(), notes, null);
    }
}
