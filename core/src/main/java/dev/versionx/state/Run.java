package dev.versionx.state;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.versionx.text.Digest;
import java.time.Instant;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The record of one attempt to apply a plan. */
public record Run(
        long id,
        String workspace,
        Digest planId,
        String kind,
        String summary,
        Status status,

        @JsonPropertyDescription("How many of the plan's steps that are no edits have finished.")
        int tasksDone,

        String transport,
        @Nullable String client,
        Instant startedAt,
        @Nullable String error) {

    public enum Status {
        /** Under way, or cut short and not yet recovered. */
        RUNNING,
        APPLIED,
        ROLLED_BACK,
        /** Stopped after a step that cannot be rolled back. */
        PARTIAL,
        UNDONE;

        static Status of(String id) {
            return valueOf(id.toUpperCase(Locale.ROOT));
        }
    }
}
