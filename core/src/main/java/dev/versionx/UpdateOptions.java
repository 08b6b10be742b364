package dev.versionx;

import dev.versionx.config.Target;
import dev.versionx.plan.Terms;
import dev.versionx.update.UpdateRequest;
import java.time.Duration;
import java.util.List;

/** For {@link Core#update} and {@link Core#outdated}. What is not given comes from versionx.toml. */
public final class UpdateOptions extends Options<UpdateOptions> {
    final UpdateRequest request;

    private UpdateOptions(boolean applies, Terms terms, UpdateRequest request) {
        super(applies, terms);
        this.request = request;
    }

    public static UpdateOptions planOnly() {
        return new UpdateOptions(false, Terms.DEFAULT, UpdateRequest.EVERYTHING);
    }

    /** Plans, and applies the plan at once. */
    public static UpdateOptions apply() {
        return new UpdateOptions(true, Terms.DEFAULT, UpdateRequest.EVERYTHING);
    }

    /** Only these packages or groups. {@code *} matches any text. */
    public UpdateOptions names(String... names) {
        return request(new UpdateRequest(List.of(names), request.to(), request.minAge(), request.ecosystem()));
    }

    public UpdateOptions to(Target to) {
        return request(new UpdateRequest(request.names(), to, request.minAge(), request.ecosystem()));
    }

    /** How long a version must have been published. Zero turns the check off. */
    public UpdateOptions minAge(Duration minAge) {
        return request(new UpdateRequest(request.names(), request.to(), minAge, request.ecosystem()));
    }

    public UpdateOptions ecosystem(String id) {
        return request(new UpdateRequest(request.names(), request.to(), request.minAge(), id));
    }

    public UpdateOptions request(UpdateRequest request) {
        return new UpdateOptions(applies, terms, request);
    }

    @Override
    public UpdateOptions terms(Terms terms) {
        return new UpdateOptions(applies, terms, request);
    }
}
