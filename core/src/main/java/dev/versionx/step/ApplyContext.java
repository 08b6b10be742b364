package dev.versionx.step;

import dev.versionx.host.Context;
import dev.versionx.plan.Plan;
import dev.versionx.state.StateStore;
import java.nio.file.Path;

/** A plan, where it runs, and what carries out its steps. */
public record ApplyContext(Context context, StateStore state, Path root, Plan plan, StepRegistry registry) {
    public ApplyContext with(Context other) {
        return new ApplyContext(other, state, root, plan, registry);
    }

    public ApplyContext with(Plan other) {
        return new ApplyContext(context, state, root, other, registry);
    }

    /** For a member's own plan, with the member as the working directory. */
    public ApplyContext inMember(Path memberRoot, Plan memberPlan) {
        return new ApplyContext(context.withCwd(memberRoot), state, memberRoot, memberPlan, registry);
    }
}
