package dev.versionx;

import dev.versionx.config.RangeStrategy;
import dev.versionx.config.Target;
import dev.versionx.plan.Bump;
import dev.versionx.plan.Terms;
import dev.versionx.update.UpdateRequest;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The options of {@link Core#update} and {@link Core#outdated}. What is not given comes from versionx.toml. */
public final class UpdateOptions extends Options<UpdateOptions> {
    final UpdateRequest request;
    final @Nullable Bump failOn;

    private UpdateOptions(boolean applies, Terms terms, UpdateRequest request, @Nullable Bump failOn) {
        super(applies, terms);
        this.request = request;
        this.failOn = failOn;
    }

    public static UpdateOptions planOnly() {
        return new UpdateOptions(false, Terms.DEFAULT, UpdateRequest.EVERYTHING, null);
    }

    /** Plans, and applies the plan at once. */
    public static UpdateOptions apply() {
        return new UpdateOptions(true, Terms.DEFAULT, UpdateRequest.EVERYTHING, null);
    }

    /** Only these packages or groups. {@code *} matches any text. */
    public UpdateOptions names(String... names) {
        return with(changed -> changed.names = List.of(names));
    }

    /** Packages or groups to leave as they are. {@code *} matches any text. */
    public UpdateOptions exclude(String... names) {
        return with(changed -> changed.exclude = List.of(names));
    }

    public UpdateOptions to(Target to) {
        return with(changed -> changed.to = to);
    }

    /** How long a version must have been published. Zero turns the check off. */
    public UpdateOptions minAge(Duration minAge) {
        return with(changed -> changed.minAge = minAge);
    }

    public UpdateOptions ecosystem(String id) {
        return with(changed -> changed.ecosystem = id);
    }

    /** How requirements are rewritten. */
    public UpdateOptions range(RangeStrategy range) {
        return with(changed -> changed.range = range);
    }

    /** Refreshes locked packages within their ranges, and edits no manifest. */
    public UpdateOptions lockfileOnly() {
        return with(changed -> changed.lockfileOnly = true);
    }

    /** Lets {@code NAME@VERSION} name a version that is older than the one in use. */
    public UpdateOptions downgrade() {
        return with(changed -> changed.downgrade = true);
    }

    /** Whether a package whose look-up fails is held back. Otherwise that is an error. */
    public UpdateOptions keepGoing(boolean keepGoing) {
        return with(changed -> changed.keepGoing = keepGoing);
    }

    /** Installs in the same plan, so that one undo takes back both. */
    public UpdateOptions install() {
        return with(changed -> changed.install = true);
    }

    /** For {@link Core#outdated}: its result {@code fails()} where a package could move by this level or more. */
    public UpdateOptions failOn(Bump level) {
        return new UpdateOptions(applies, terms, request, level);
    }

    public UpdateOptions request(UpdateRequest request) {
        return new UpdateOptions(applies, terms, request, failOn);
    }

    @Override
    public UpdateOptions terms(Terms terms) {
        return new UpdateOptions(applies, terms, request, failOn);
    }

    private UpdateOptions with(Consumer<RequestBuilder> change) {
        RequestBuilder builder = new RequestBuilder(request);
        change.accept(builder);
        return request(builder.build());
    }

    private static final class RequestBuilder {
        List<String> names;

        @Nullable
        Target to;

        @Nullable
        Duration minAge;

        @Nullable
        String ecosystem;

        List<String> exclude;

        @Nullable
        RangeStrategy range;

        boolean lockfileOnly;
        boolean downgrade;

        @Nullable
        Boolean keepGoing;

        boolean install;

        RequestBuilder(UpdateRequest request) {
            names = request.names();
            to = request.to();
            minAge = request.minAge();
            ecosystem = request.ecosystem();
            exclude = request.exclude();
            range = request.range();
            lockfileOnly = request.lockfileOnly();
            downgrade = request.downgrade();
            keepGoing = request.keepGoing();
            install = request.install();
        }

        UpdateRequest build() {
            return new UpdateRequest(
                    names, to, minAge, ecosystem, exclude, range, lockfileOnly, downgrade, keepGoing, install);
        }
    }
}
