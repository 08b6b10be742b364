package dev.versionx.tools;

import static dev.versionx.tools.Requests.BIND;
import static dev.versionx.tools.Requests.TTL;
import static dev.versionx.tools.Requests.isOn;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.versionx.Core;
import dev.versionx.UpdateOptions;
import dev.versionx.config.RangeStrategy;
import dev.versionx.config.Target;
import dev.versionx.json.OmitEmpty;
import dev.versionx.plan.Bind;
import dev.versionx.plan.Bump;
import dev.versionx.plan.Plan;
import dev.versionx.text.TimeSpan;
import dev.versionx.update.UpdateRequest;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The arguments of the operations on dependencies, and what each asks of the SDK. */
final class UpdateRequests {
    private static final String NAMES = "Only these packages or groups: react, react@18.2.0, @types/*.";
    private static final String EXCLUDE = "Packages or groups to leave out.";
    private static final String TO = "How far to go. Default: compatible, which takes no breaking version.";
    private static final String MIN_AGE = "Skip versions younger than this, as in 3d. Default: 24h. 0 turns it off.";
    private static final String ECOSYSTEM = "Only npm, cargo, python, maven or go.";
    private static final String RANGE = "How to rewrite requirements. Default: bump.";
    private static final String KEEP_GOING = "Hold back packages whose look-up fails.";

    private UpdateRequests() {}

    record ListOutdated(
            @JsonPropertyDescription(NAMES) @OmitEmpty List<String> names,
            @JsonPropertyDescription(EXCLUDE) @OmitEmpty List<String> exclude,
            @JsonPropertyDescription(TO) @Nullable Target to,
            @JsonPropertyDescription(MIN_AGE) @Nullable TimeSpan minAge,
            @JsonPropertyDescription(ECOSYSTEM) @Nullable String ecosystem,
            @JsonPropertyDescription(RANGE) @Nullable RangeStrategy range,
            @JsonPropertyDescription(KEEP_GOING) @Nullable Boolean keepGoing,

            @JsonPropertyDescription("Report failure if an update this large is available.") @Nullable
            Bump failOn) {
        UpdateOptions options() {
            return (failOn == null
                            ? UpdateOptions.planOnly()
                            : UpdateOptions.planOnly().failOn(failOn))
                    .request(new UpdateRequest(
                            names, to, duration(minAge), ecosystem, exclude, range, false, false, keepGoing, false));
        }
    }

    record Update(
            @JsonPropertyDescription(NAMES) @OmitEmpty List<String> names,
            @JsonPropertyDescription(EXCLUDE) @OmitEmpty List<String> exclude,
            @JsonPropertyDescription(TO) @Nullable Target to,
            @JsonPropertyDescription(MIN_AGE) @Nullable TimeSpan minAge,
            @JsonPropertyDescription(ECOSYSTEM) @Nullable String ecosystem,
            @JsonPropertyDescription(RANGE) @Nullable RangeStrategy range,
            @JsonPropertyDescription(KEEP_GOING) @Nullable Boolean keepGoing,

            @JsonPropertyDescription("Refresh lockfiles within the ranges; edit no manifest.") @Nullable
            Boolean lockfileOnly,

            @JsonPropertyDescription("Let NAME@VERSION be an older version.") @Nullable
            Boolean downgrade,

            @JsonPropertyDescription("Install too, in the same plan.") @Nullable
            Boolean install,

            @JsonPropertyDescription(TTL) @Nullable TimeSpan ttl,
            @JsonPropertyDescription(BIND) @Nullable Bind bind) {
        Plan plan(Core core) {
            return core.update(options());
        }

        UpdateOptions options() {
            return UpdateOptions.planOnly()
                    .terms(Requests.terms(ttl, bind))
                    .request(new UpdateRequest(
                            names,
                            to,
                            duration(minAge),
                            ecosystem,
                            exclude,
                            range,
                            isOn(lockfileOnly),
                            isOn(downgrade),
                            keepGoing,
                            isOn(install)));
        }
    }

    record Explain(
            @JsonPropertyDescription("A package: ms, ms@2, @types/*.")
            String name) {}

    private static @Nullable Duration duration(@Nullable TimeSpan span) {
        return span == null ? null : span.duration();
    }
}
