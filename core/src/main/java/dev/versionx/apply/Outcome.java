package dev.versionx.apply;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.versionx.json.OmitEmpty;
import dev.versionx.text.Digest;
import java.util.List;

/** What an apply did. */
public record Outcome(
        Status status,
        Digest planId,
        String summary,
        String workspace,

        @JsonPropertyDescription("The files that the plan changes.")
        List<String> files,

        @JsonPropertyDescription("What the policy warned of.") @OmitEmpty
        List<String> warnings) {
    public enum Status {
        APPLIED,
        /** This plan ran here before and is still in effect, so nothing was done. */
        ALREADY_APPLIED
    }
}
