package dev.versionx.tools.operation;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import java.nio.file.InvalidPathException;
import org.jspecify.annotations.Nullable;

/** The arguments that every operation accepts. A tool's schema lists those that mean something to it. */
public record CommonArguments(
        @JsonPropertyDescription("In the project. Default: the server's directory.") @Nullable
        String cwd,

        @JsonPropertyDescription("Use only cached answers.") @Nullable
        Boolean offline,

        @JsonPropertyDescription("full: all of it, unpaged.") @Nullable
        Detail detail,

        @JsonPropertyDescription("Where the page starts.") @Nullable
        Integer offset,

        @JsonPropertyDescription("workspace, fleet or members:a,b.") @Nullable
        String scope,

        @JsonPropertyDescription("Part of the members, as in 2/8.") @Nullable
        String shard) {

    enum Detail {
        SUMMARY,
        FULL
    }

    Context applyTo(Context context) {
        try {
            return context.withCwd(
                            cwd == null ? context.cwd() : context.directories().resolve(cwd))
                    .withOffline(context.offline() || Boolean.TRUE.equals(offline));
        } catch (InvalidPathException e) {
            throw new VersionxException(ErrorCode.INVALID_ARGUMENT, "cwd is not a path: " + e.getReason(), null, e);
        }
    }
}
