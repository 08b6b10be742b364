package dev.versionx.update;

import dev.versionx.config.Config;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.host.Memo;
import dev.versionx.registry.Registry;
import dev.versionx.workspace.OpenProject;
import dev.versionx.workspace.Workspace;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Each project's registry for one update, and the publish date that the minimum age sets for it. */
final class ProjectRegistries {
    /** Look-ups wait on the network, so far more of them run at once than there are processors. */
    static final int LOOKUPS = 48;

    private final Workspace workspace;
    private final @Nullable Duration minAge;
    private final Instant now;
    private final Memo<String, Registry> byManifest = new Memo<>();

    ProjectRegistries(Context context, Workspace workspace, UpdateRequest request) {
        this.workspace = workspace;
        this.minAge = request.minAge();
        this.now = context.clock().instant();
    }

    Registry of(Context context, OpenProject open) {
        return byManifest.get(open.key(), () -> workspace.registry(context, open));
    }

    /** The latest publish date that the settings and these projects' package managers allow. */
    @Nullable
    Instant cutOff(Context context, Config.Update settings, List<OpenProject> projects) {
        Duration age = minAge != null ? minAge : settings.minimumAge();
        return Stream.concat(
                        age.isZero() ? Stream.empty() : Stream.of(now.minus(age)),
                        projects.stream().flatMap(open -> of(context, open).cutOff().stream()))
                .min(Comparator.naturalOrder())
                .orElse(null);
    }

    /** Whether this is a registry, or a program that asks one, failing to answer. */
    static boolean isLookupFailure(VersionxException e) {
        return e.code() == ErrorCode.NETWORK || e.code() == ErrorCode.TOOL_FAILED || e.code() == ErrorCode.TOO_LARGE;
    }

    /** For what only sharpens a choice that the package manager checks anyway. */
    static <T> Optional<T> ifAnswered(Supplier<Optional<T>> lookup) {
        try {
            return lookup.get();
        } catch (VersionxException e) {
            if (isLookupFailure(e)) {
                return Optional.empty();
            }
            throw e;
        }
    }
}
