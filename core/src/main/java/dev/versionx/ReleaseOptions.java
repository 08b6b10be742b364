package dev.versionx;

import dev.versionx.plan.Terms;
import dev.versionx.release.ReleaseRequest;
import java.util.List;

/**
 * The options of {@link Core#release}. By default a release is committed and tagged, and neither pushed nor published.
 */
public final class ReleaseOptions extends Options<ReleaseOptions> {
    final ReleaseRequest request;

    private ReleaseOptions(boolean applies, Terms terms, ReleaseRequest request) {
        super(applies, terms);
        this.request = request;
    }

    public static ReleaseOptions planOnly() {
        return new ReleaseOptions(false, Terms.DEFAULT, ReleaseRequest.DEFAULT);
    }

    /** Plans, and applies the plan at once. */
    public static ReleaseOptions apply() {
        return new ReleaseOptions(true, Terms.DEFAULT, ReleaseRequest.DEFAULT);
    }

    /** Only these packages, and those that their release reaches. */
    public ReleaseOptions only(String... names) {
        return request(
                new ReleaseRequest(List.of(names), request.bumps(), request.pre(), request.notes(), request.git()));
    }

    /** Each is {@code NAME=LEVEL} or {@code NAME=VERSION}. */
    public ReleaseOptions bump(String... bumps) {
        return request(
                new ReleaseRequest(request.names(), List.of(bumps), request.pre(), request.notes(), request.git()));
    }

    public ReleaseOptions pre(String label) {
        return request(new ReleaseRequest(request.names(), request.bumps(), label, request.notes(), request.git()));
    }

    /** Prose for the changelogs. Each is {@code NAME=TEXT}, or text for every package. */
    public ReleaseOptions notes(String... notes) {
        return request(
                new ReleaseRequest(request.names(), request.bumps(), request.pre(), List.of(notes), request.git()));
    }

    /** Only changes files. */
    public ReleaseOptions withoutCommit() {
        return git(new ReleaseRequest.Stages(
                false, false, request.git().push(), request.git().publish()));
    }

    /** For a release pull request. A plan after its merge makes the tags. */
    public ReleaseOptions withoutTags() {
        return git(new ReleaseRequest.Stages(
                request.git().commit(),
                false,
                request.git().push(),
                request.git().publish()));
    }

    public ReleaseOptions push() {
        return git(new ReleaseRequest.Stages(
                request.git().commit(), request.git().tag(), true, request.git().publish()));
    }

    public ReleaseOptions publish() {
        return git(new ReleaseRequest.Stages(
                request.git().commit(), request.git().tag(), request.git().push(), true));
    }

    private ReleaseOptions git(ReleaseRequest.Stages stages) {
        return request(new ReleaseRequest(request.names(), request.bumps(), request.pre(), request.notes(), stages));
    }

    public ReleaseOptions request(ReleaseRequest request) {
        return new ReleaseOptions(applies, terms, request);
    }

    @Override
    public ReleaseOptions terms(Terms terms) {
        return new ReleaseOptions(applies, terms, request);
    }
}
