package dev.versionx.policy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.error.ErrorCode;
import dev.versionx.plan.Plan;
import dev.versionx.testing.Forgery;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.node.ObjectNode;

class LockfileIT extends Governed {
    @Test
    void transitivePackagesAndTheirAddressesAreJudgedFromThePatch() {
        sandbox.needs("npm").run("npm", "install", "--package-lock-only");
        registry.publish("deep", "3.0.0", "{}", Instant.now())
                .publish("b", "1.2.0", "{\"dependencies\": {\"deep\": \"3\"}}");
        Plan plan = update("b");
        rule("deny", "kind='dependencies'\ndeny=['deep']");
        assertRefused(user(), plan, ErrorCode.POLICY_DENIED, "deep 3.0.0 (transitive) is a denied dependency");
        assertRefused(
                user(),
                Forgery.of(plan, json -> Forgery.step(json, 1).putArray("changes")),
                ErrorCode.PLAN_INVALID,
                "its list of changes");
        assertRefused(
                user(),
                Forgery.of(
                        plan,
                        json -> Forgery.step(json, 1).withObject("/changes/0").put("bump", "patch")),
                ErrorCode.PLAN_INVALID,
                "its list of changes");
        rule("deny", "kind='min_age'\nage='1d'");
        assertRefused(user(), plan, ErrorCode.POLICY_DENIED, "deep 3.0.0 (transitive) was published");
        rule("deny", "kind='max_bump'\nlevel='patch'");
        Plan lockOnly = Forgery.of(plan, json -> json.withArray("steps").remove(0));
        assertRefused(user(), lockOnly, ErrorCode.POLICY_DENIED, "b 1.2.0 is a minor change");
        rule("deny", "kind='hosts'\nallow=['127.0.0.1']");
        Plan elsewhere = Forgery.of(plan, json -> {
            ObjectNode step = Forgery.step(json, 1);
            step.put(
                    "patch",
                    step.path("patch")
                            .asString()
                            .replace(
                                    registry.url().replaceFirst("/$", "") + "/deep",
                                    "http://127.0.0.1:1@other.invalid/deep"));
        });
        assertRefused(user(), elsewhere, ErrorCode.POLICY_DENIED, "other.invalid, which is not an allowed host");
        assertThat(user().apply(plan).files()).contains("package-lock.json");
    }
}
