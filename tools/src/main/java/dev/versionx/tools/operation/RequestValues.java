package dev.versionx.tools.operation;

import dev.versionx.PlanOptions;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.plan.Bind;
import dev.versionx.plan.Terms;
import dev.versionx.text.TimeSpan;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The descriptions that many request records share, and how their optional fields are read. */
public final class RequestValues {
    public static final String TTL = "The plan's life, as in 30m. Default: 5m.";
    public static final String BIND = "tree lets the plan outlive a merge or squash. Default: commit.";
    public static final String PLAN = "The plan itself, or its JSON text.";
    public static final String PLAN_ID = "A stored plan's id, or its start.";

    private RequestValues() {}

    public static void exactlyOne(String first, boolean firstGiven, String second, boolean secondGiven) {
        if (firstGiven == secondGiven) {
            throw new VersionxException(ErrorCode.INVALID_ARGUMENT, "Give either " + first + " or " + second);
        }
    }

    public static Terms terms(@Nullable TimeSpan ttl, @Nullable Bind bind) {
        return Terms.of(ttl == null ? null : ttl.duration(), bind);
    }

    public static PlanOptions planOnly(@Nullable TimeSpan ttl, @Nullable Bind bind) {
        return PlanOptions.planOnly().terms(terms(ttl, bind));
    }

    public static int count(@Nullable Integer limit) {
        CallArguments.atLeast("limit", limit, 1);
        return Objects.requireNonNullElse(limit, 20);
    }

    public static boolean isOn(@Nullable Boolean flag) {
        return Boolean.TRUE.equals(flag);
    }

    public static boolean isOff(@Nullable Boolean flag) {
        return Boolean.FALSE.equals(flag);
    }
}
