package dev.versionx.apply;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.versionx.json.OmitEmpty;
import dev.versionx.text.Digest;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What an apply did. For a plan that was already applied, it is what the earlier run did. */
public record Outcome(
        Status status,
        Digest planId,
        String summary,
        String workspace,

        @JsonPropertyDescription("The files that the plan changes.")
        List<String> files,

        @JsonPropertyDescription("The id of the commit that it made.") @Nullable
        String commit,

        @OmitEmpty List<String> tags,

        @JsonPropertyDescription("Each as BRANCH to REMOTE.") @OmitEmpty
        List<String> pushed,

        @OmitEmpty List<String> published,

        @JsonPropertyDescription("Runtimes, plugins and projects' dependencies.") @OmitEmpty
        List<String> installs,

        @JsonPropertyDescription("Whatever else it did, in words.") @OmitEmpty
        List<String> other,

        @JsonPropertyDescription("The members in which it did more than change files.") @OmitEmpty
        List<Member> members,

        @JsonPropertyDescription("What the policy warned of.") @OmitEmpty
        List<String> warnings) {
    public enum Status {
        APPLIED,
        /** This plan ran here before and is still in effect, so nothing was done. */
        ALREADY_APPLIED
    }

    /** What a plan across members did in one of them. */
    public record Member(
            String name,
            @Nullable String commit,
            @OmitEmpty List<String> tags,
            @OmitEmpty List<String> pushed,
            @OmitEmpty List<String> installs) {}

    /** An apply that changed only files. */
    public Outcome(
            Status status, Digest planId, String summary, String workspace, List<String> files, List<String> warnings) {
        this(
                status, planId, summary, workspace, files, null, List.of(), List.of(), List.of(), List.of(), List.of(),
                List.of(), warnings);
    }
}
