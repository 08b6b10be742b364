package dev.versionx;

import dev.versionx.plan.Bind;
import dev.versionx.plan.Terms;
import java.time.Duration;

/**
 * The options that every planning method of {@link Core} takes. Options are immutable: each method returns a changed
 * copy.
 */
public abstract sealed class Options<T extends Options<T>>
        permits PlanOptions, ReleaseOptions, UpdateOptions, SyncOptions {
    final boolean applies;
    final Terms terms;

    Options(boolean applies, Terms terms) {
        this.applies = applies;
        this.terms = terms;
    }

    /** How long the plan may be applied. The default is 5 minutes. */
    public T ttl(Duration ttl) {
        return terms(new Terms(ttl, terms.bind()));
    }

    /** What of git's HEAD the plan depends on. The default is its commit. */
    public T bind(Bind bind) {
        return terms(new Terms(terms.ttl(), bind));
    }

    public abstract T terms(Terms terms);
}
