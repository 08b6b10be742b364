package dev.versionx.plan;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.json.CanonicalJson;
import dev.versionx.json.Json;
import dev.versionx.text.Digest;
import dev.versionx.text.InputLimits;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * A change that has not been made yet. An instance always has a valid id. It keeps the JSON that it was read from, so
 * writing it again gives the same plan, whichever release made it.
 */
public final class Plan {
    public static final int FORMAT = 1;

    private static final String AGAIN = "Make the plan again, and pass it on unchanged.";

    private final ObjectNode wire;
    private final PlanDocument document;

    private Plan(ObjectNode wire, PlanDocument document) {
        this.wire = wire;
        this.document = document;
    }

    public static Plan of(PlanDraft draft, Prereqs prereqs, Instant now, Duration ttl) {
        ObjectNode wire = Json.tree(new PlanDocument(
                FORMAT,
                Digest.of(""),
                draft.kind(),
                draft.summary(),
                now.truncatedTo(ChronoUnit.SECONDS),
                ttl.toSeconds(),
                draft.undoes(),
                draft.root() == Root.WORKSPACE ? null : draft.root(),
                prereqs,
                draft.steps(),
                draft.heldBack(),
                draft.notes(),
                List.of(),
                null));
        wire.put("id", idOf(wire).hex());
        return new Plan(wire, Json.MAPPER.treeToValue(wire, PlanDocument.class));
    }

    /** Reads a file's content, which a shell may have saved as UTF-16 or with a byte-order mark. */
    public static Plan fromJson(byte[] json) {
        String text;
        try {
            TextFile file = TextFile.decode("plan", json);
            file.requireUnicode();
            text = file.text();
        } catch (VersionxException e) {
            throw e.code() == ErrorCode.TOO_LARGE ? e : invalid(e.getMessage(), AGAIN);
        }
        return fromJson(text);
    }

    /** Reads a plan, bare, in a Markdown code fence or in a comment with a {@link PlanMarkdownBlock}. A fault is a {@code plan_invalid} error. */
    public static Plan fromJson(String json) {
        InputLimits.PLAN.check(json.length(), "The plan");
        String text = json.substring(json.startsWith("\uFEFF") ? 1 : 0).strip();
        if (text.isEmpty()) {
            throw invalid("it is empty", "If it came through a pipe, see why the command before it printed nothing.");
        }
        try {
            return fromJson(Json.parse(PlanMarkdownBlock.find(text).orElse(text)));
        } catch (Json.Mismatch e) {
            throw invalid(e.getMessage(), AGAIN);
        }
    }

    /** Reads a plan, or the result of a planning tool that holds one. */
    public static Plan fromJson(JsonNode json) {
        JsonNode plan = json.has("plan") && !json.has("format") ? json.get("plan") : json;
        if (plan.isString()) {
            return fromJson(plan.asString());
        } else if (!(plan instanceof ObjectNode) || !plan.has("format")) {
            String failure = plan.path("error").path("message").asString("");
            throw invalid(
                    failure.isEmpty()
                            ? "it is not a JSON object with a format"
                            : "it is the error " + UntrustedText.quote(failure),
                    AGAIN);
        } else if (!plan.get("format").canConvertToInt() || plan.get("format").asInt() != FORMAT) {
            throw invalid(
                    "its format is " + UntrustedText.line(plan.get("format").toString(), 20)
                            + ", and this release reads format " + FORMAT,
                    plan.get("format").isNumber()
                            ? "Upgrade Versionx, or make the plan again with this release."
                            : AGAIN);
        }
        ObjectNode wire = ((ObjectNode) plan).deepCopy();
        try {
            if (!idOf(wire).hex().equals(wire.path("id").asString(""))) {
                throw invalid("its content does not match its id, so it was changed or damaged", AGAIN);
            }
            PlanDocument document = Json.bind(wire, PlanDocument.class);
            if (document.ttlSecs() < 0
                    || document.ttlSecs() > Terms.LONGEST_TTL.toSeconds()
                    || document.createdAt().isAfter(Instant.MAX.minus(Terms.LONGEST_TTL))) {
                throw invalid("its created_at or ttl_secs is out of range", AGAIN);
            }
            return new Plan(wire, document);
        } catch (Json.Mismatch e) {
            throw invalid(e.getMessage(), AGAIN);
        }
    }

    private static Digest idOf(ObjectNode wire) {
        ObjectNode content = Json.object().setAll(wire);
        content.remove(List.of("id", "signatures"));
        String canonical = CanonicalJson.of(content);
        // A patch is held line by line.
        long lines = 0;
        for (int at = canonical.indexOf("\\n"); at >= 0; at = canonical.indexOf("\\n", at + 1)) {
            lines++;
        }
        InputLimits.LINES.check(lines, "The plan");
        return Digest.of(canonical);
    }

    /** A {@code plan_invalid} error. */
    public static VersionxException invalid(@Nullable String reason, @Nullable String hint) {
        return new VersionxException(ErrorCode.PLAN_INVALID, "The plan is not valid: " + reason, hint);
    }

    public String toJson() {
        return Json.ascii(wire);
    }

    @JsonValue
    public ObjectNode toTree() {
        return wire.deepCopy();
    }

    public Digest id() {
        return document.id();
    }

    public Kind kind() {
        return document.kind();
    }

    public String summary() {
        return document.summary();
    }

    public Instant createdAt() {
        return document.createdAt();
    }

    public Duration ttl() {
        return Duration.ofSeconds(document.ttlSecs());
    }

    public Instant expiresAt() {
        return createdAt().plus(ttl());
    }

    public Optional<Digest> undoes() {
        return Optional.ofNullable(document.undoes());
    }

    public Root root() {
        return Objects.requireNonNullElse(document.root(), Root.WORKSPACE);
    }

    public Prereqs prereqs() {
        return document.prereqs();
    }

    public List<Step> steps() {
        return List.copyOf(document.steps());
    }

    /** The steps of one type, in their order. */
    public <T extends Step> List<T> steps(Class<T> type) {
        return document.steps().stream()
                .filter(type::isInstance)
                .map(type::cast)
                .toList();
    }

    /** The files that its edits change. */
    public List<String> paths() {
        return steps(Step.Edit.class).stream().map(Step.Edit::path).distinct().toList();
    }

    /** The same, with those whose variables it sets, and those of its members under their names. */
    public List<String> files() {
        return Stream.concat(
                        Stream.concat(
                                        written(),
                                        steps(ShellStep.SetEnv.class).stream().map(ShellStep.SetEnv::file))
                                .distinct(),
                        steps(FleetStep.InMember.class).stream()
                                .flatMap(step -> step.share().written().map(step::place)))
                .toList();
    }

    /** A manifest that holds no version to set stays as it is. */
    private Stream<String> written() {
        return steps(Step.Edit.class).stream()
                .filter(step -> !(step instanceof ReleaseEdit.SetVersion version && version.key() == null))
                .map(Step.Edit::path)
                .distinct();
    }

    public List<JsonNode> signatures() {
        return document.signatures().stream().<JsonNode>map(JsonNode::deepCopy).toList();
    }

    /** The same plan, with these signatures beside its own. */
    public Plan withSignatures(List<? extends JsonNode> more) {
        List<JsonNode> all =
                Stream.concat(signatures().stream(), more.stream()).distinct().toList();
        return all.equals(signatures())
                ? this
                : fromJson(
                        toTree().set("signatures", Json.MAPPER.createArrayNode().addAll(all)));
    }

    /**
     * The same steps with a new life, and with no signatures. It names this plan, so its id differs even within the same
     * second. Members' shares expire too, so they are renewed with it.
     */
    public Plan renewed(Instant now, Duration ttl) {
        ObjectNode next = toTree().put(
                        "created_at", now.truncatedTo(ChronoUnit.SECONDS).toString())
                .put("ttl_secs", ttl.toSeconds())
                .put("renews", id().hex());
        next.remove("signatures");
        for (int at = 0; at < document.steps().size(); at++) {
            if (document.steps().get(at) instanceof FleetStep.InMember member) {
                ((ObjectNode) next.path("steps").path(at))
                        .set("plan", member.share().renewed(now, ttl).toTree());
            }
        }
        return fromJson(next.put("id", idOf(next).hex()));
    }

    public List<HeldBack> heldBack() {
        return List.copyOf(document.heldBack());
    }

    public List<String> notes() {
        return List.copyOf(document.notes());
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Plan plan && id().equals(plan.id());
    }

    @Override
    public int hashCode() {
        return id().hashCode();
    }

    @Override
    public String toString() {
        return "Plan " + id().abbreviated() + ": " + summary();
    }
}
