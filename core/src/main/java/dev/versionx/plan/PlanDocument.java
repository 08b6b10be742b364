package dev.versionx.plan;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.versionx.json.OmitEmpty;
import dev.versionx.text.Digest;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Format 1 of a plan, key by key. Optional keys may be added; one that is here never changes its meaning. */
public record PlanDocument(
        int format,

        @JsonPropertyDescription("BLAKE3 of the RFC 8785 form of the plan without id and signatures.")
        Digest id,

        Kind kind,
        String summary,
        Instant createdAt,
        long ttlSecs,

        @JsonPropertyDescription("The plan that this one takes back.") @Nullable
        Digest undoes,

        @JsonPropertyDescription("What the paths are relative to. Absent for the workspace.") @Nullable
        Root root,

        Prereqs prereqs,
        List<Step> steps,
        @OmitEmpty List<HeldBack> heldBack,

        @JsonPropertyDescription("What the plan could not check or do.") @OmitEmpty
        List<String> notes,

        @JsonPropertyDescription("Outside the id, and kept as they are.") @OmitEmpty
        List<JsonNode> signatures,

        @JsonPropertyDescription("The plan whose steps this one has, with a new life.") @Nullable
        Digest renews) {}
