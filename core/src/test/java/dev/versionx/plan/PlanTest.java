package dev.versionx.plan;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.error.ErrorCode;
import dev.versionx.json.CanonicalJson;
import dev.versionx.json.Json;
import dev.versionx.testing.Forgery;
import dev.versionx.text.Digest;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.node.ObjectNode;

class PlanTest {
    private static final Plan PLAN = Plan.of(
            PlanDraft.of(
                    Kind.UPDATE,
                    "Update 1 npm dependency: größer",
                    List.of(Step.SetDependency.of("package.json", null, "left-pad", "^1.1.0", "^1.3.0", null)),
                    List.of()),
            new Prereqs(null, null, Digest.of(""), List.of(new Prereqs.File("package.json", Digest.of("{}")))),
            Instant.parse("2026-12-21T10:00:00.123Z"),
            Duration.ofMinutes(5));

    @Test
    void theIdIsTheHashOfTheCanonicalFormWithoutIt() {
        assertThat(PLAN.id())
                .isEqualTo(
                        Digest.of(
                                "{\"created_at\":\"2026-12-21T10:00:00Z\",\"format\":1,\"kind\":\"update\",\"prereqs\":{\"files\":[{\"blake3\":\""
                                        + Digest.of("{}")
                                        + "\",\"path\":\"package.json\"}],\"lock_blake3\":\"" + Digest.of("")
                                        + "\"},\"steps\":[{\"description\":\"Set left-pad to ^1.3.0\","
                                        + "\"effect\":\"Changes ^1.1.0 to ^1.3.0 in package.json\",\"from\":\"^1.1.0\",\"manifest\":\"package.json\",\"name\":\"left-pad\","
                                        + "\"to\":\"^1.3.0\",\"type\":\"set_dependency\"}],\"summary\":\"Update 1 npm dependency: größer\",\"ttl_secs\":300}"));
    }

    @Test
    void theCanonicalFormSortsByUtf16AndEscapesOnlyWhatItMust() {
        assertThat(CanonicalJson.of(Json.parse(
                        "{\"\\ufb33\": 3e2, \"\\ud83d\\ude00\": \"\\u000f\\n\\/\\u00e9\", \"1\": [true, null]}")))
                .isEqualTo("{\"1\":[true,null],\"😀\":\"\\u000f\\n/é\",\"\ufb33\":300}");
    }

    @Test
    void layoutKeyOrderAndTheWayThatItWasSavedDoNotChangeAPlan() {
        assertThat(List.of(
                        Plan.fromJson(CanonicalJson.of(PLAN.toTree())),
                        Plan.fromJson("```json\n" + PLAN.toJson() + "\n```\n"),
                        Plan.fromJson("{\"plan\": " + PLAN.toJson() + "}"),
                        Plan.fromJson(
                                ("\uFEFF" + PLAN.toJson().replace("\n", "\r\n")).getBytes(StandardCharsets.UTF_16LE))))
                .allSatisfy(read -> assertThat(read.steps()).isEqualTo(PLAN.steps()))
                .containsOnly(PLAN);
    }

    @Test
    void signaturesAreOutsideTheIdAndAreKept() {
        ObjectNode signed = PLAN.toTree();
        signed.putArray("signatures").addObject().put("key", "k");
        assertThat(Plan.fromJson(signed).toTree()).isEqualTo(signed);
    }

    @Test
    void damageIsNamed() {
        assertFails(
                ErrorCode.PLAN_INVALID,
                () -> Plan.fromJson(PLAN.toJson().replace("1.3.0", "1.4.0")),
                "does not match its id");
        assertFails(
                ErrorCode.PLAN_INVALID, () -> Plan.fromJson(PLAN.toJson().substring(0, 90)), "invalid JSON at line");
        assertFails(
                ErrorCode.PLAN_INVALID,
                () -> Plan.fromJson(PLAN.toJson().replace("\"kind\"", "\"kind\": \"undo\", \"kind\"")),
                "Duplicate");
        assertFails(ErrorCode.PLAN_INVALID, () -> Plan.fromJson(" "), "empty");
        assertFails(ErrorCode.PLAN_INVALID, () -> Plan.fromJson("[]"), "not a JSON object");
        assertFails(
                ErrorCode.PLAN_INVALID,
                () -> Plan.fromJson("{\"error\": {\"message\": \"no registry\"}}"),
                "no registry");
    }

    @Test
    void aValidIdDoesNotExcuseAWrongShape() {
        assertForged(plan -> plan.put("format", 2), "its format is 2");
        assertForged(plan -> plan.put("ttl_secs", "300"), "ttl_secs must be a whole number");
        assertForged(plan -> plan.put("ttl_secs", -1), "out of range");
        assertForged(plan -> plan.put("created_at", "soon"), "created_at");
        assertForged(plan -> Forgery.step(plan, 0).put("type", "run"), "steps[0].type must be one of");
        assertForged(plan -> Forgery.step(plan, 0).put("command", "x"), "unknown key \"steps[0].command\"");
        assertForged(plan -> Forgery.step(plan, 0).remove("to"), "steps[0].to is missing");
    }

    private static void assertForged(Consumer<ObjectNode> edit, String reason) {
        assertFails(ErrorCode.PLAN_INVALID, () -> Forgery.of(PLAN, edit), reason);
    }
}
