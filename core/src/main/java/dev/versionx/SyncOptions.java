package dev.versionx;

import dev.versionx.plan.Terms;
import dev.versionx.sync.SyncRequest;

/** The options of {@link Core#sync}. */
public final class SyncOptions extends Options<SyncOptions> {
    final SyncRequest request;

    private SyncOptions(boolean applies, Terms terms, SyncRequest request) {
        super(applies, terms);
        this.request = request;
    }

    public static SyncOptions planOnly() {
        return new SyncOptions(false, Terms.DEFAULT, SyncRequest.DEFAULT);
    }

    /** Plans, and applies the plan at once. */
    public static SyncOptions apply() {
        return new SyncOptions(true, Terms.DEFAULT, SyncRequest.DEFAULT);
    }

    /** Fails with {@link dev.versionx.error.PrerequisitesChangedException} where a lockfile would have to change. */
    public SyncOptions frozen() {
        return request(new SyncRequest(true, request.install(), request.scripts(), request.reinstall()));
    }

    public SyncOptions withoutInstall() {
        return request(new SyncRequest(request.frozen(), false, request.scripts(), request.reinstall()));
    }

    public SyncOptions withoutScripts() {
        return request(new SyncRequest(request.frozen(), request.install(), false, request.reinstall()));
    }

    public SyncOptions request(SyncRequest request) {
        return new SyncOptions(applies, terms, request);
    }

    @Override
    public SyncOptions terms(Terms terms) {
        return new SyncOptions(applies, terms, request);
    }
}
