package dev.versionx;

import dev.versionx.plan.Terms;

/** The options of the operations that have none of their own. */
public final class PlanOptions extends Options<PlanOptions> {
    private PlanOptions(boolean applies, Terms terms) {
        super(applies, terms);
    }

    public static PlanOptions planOnly() {
        return new PlanOptions(false, Terms.DEFAULT);
    }

    /** Plans, and applies the plan at once. */
    public static PlanOptions apply() {
        return new PlanOptions(true, Terms.DEFAULT);
    }

    @Override
    public PlanOptions terms(Terms terms) {
        return new PlanOptions(applies, terms);
    }
}
