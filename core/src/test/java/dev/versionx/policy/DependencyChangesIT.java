package dev.versionx.policy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.Core;
import dev.versionx.PlanOptions;
import dev.versionx.error.ErrorCode;
import dev.versionx.plan.Bind;
import dev.versionx.plan.Kind;
import dev.versionx.plan.Plan;
import dev.versionx.plan.PlanDraft;
import dev.versionx.plan.Step;
import dev.versionx.text.TextFile;
import dev.versionx.update.AddRemoveRequest;
import dev.versionx.workspace.Prerequisites;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** Adding, removing, renewing and widening are no ways around a rule. */
class DependencyChangesIT extends Governed {
    private Plan adding(String word) {
        return agent().dependencies(
                        new AddRemoveRequest(List.of(word), List.of(), false, "apps/web", null),
                        PlanOptions.planOnly());
    }

    private Plan removing(String name) {
        return agent().dependencies(
                        new AddRemoveRequest(List.of(), List.of(name), false, "apps/web", null),
                        PlanOptions.planOnly());
    }

    @Test
    void anAdditionIsJudgedByItsNameAndItsAgeAlsoWhenItIsRenewed() {
        Plan plan = adding("b");

        rule("deny", "kind='dependencies'\ndeny=['b@1.1']");
        assertRefused(agent(), plan, ErrorCode.POLICY_DENIED, "b 1.1.0 is a denied dependency");
        assertRefused(agent(), agent().renew(plan), ErrorCode.POLICY_DENIED, "b 1.1.0 is a denied dependency");
        rule("deny", "kind='min_age'\nage='36000d'");
        assertRefused(agent(), plan, ErrorCode.POLICY_DENIED, "less than 36000d ago");
        rule("deny", "kind='max_ttl'\nttl='1h'");
        assertRefused(agent(), agent().renew(plan, Duration.ofHours(2)), ErrorCode.POLICY_DENIED, "TTL is 2h");
    }

    @Test
    void aPackageThatWasRemovedLatelyMovesFromTheVersionThatItHad() {
        rule("deny", NO_MAJORS);
        agent().apply(removing("alias"));
        Plan major = adding("a@2");

        assertRefused(agent(), major, ErrorCode.POLICY_DENIED, "a 2.0.0 is a major change from 1.0.0");
        assertThat(agent().policy().check(major).notes())
                .singleElement()
                .asString()
                .contains("a recent plan removed");
        Core later = Core.open(sandbox.context().withClock(Clock.offset(Clock.systemUTC(), Duration.ofDays(31))));
        assertThat(later.policy().check(later.renew(major)).decision()).isEqualTo(Decision.ALLOW);
        assertThat(agent().policy().check(adding("a@1")).decision()).isEqualTo(Decision.ALLOW);
    }

    @Test
    void aRemovalIsKnownByItsMembersNameAndItsEcosystem() {
        Plan plan = removing("alias");

        rule("deny", "kind='freeze'\nfrom=2020-01-01\nmembers=['web']");
        assertRefused(agent(), plan, ErrorCode.POLICY_DENIED, "frozen");
        rule(
                "deny",
                "kind='cel'\nwhen='step.type == \"patch_manifest\" && step.to == \"\" && step.ecosystem == \"npm\"'");
        assertRefused(agent(), plan, ErrorCode.POLICY_DENIED, "matches");
    }

    @Test
    void aRangeThatWidensWithNoLockfileIsJudgedByWhatItLetsIn() {
        sandbox.write("package.json", "{\"dependencies\": {\"b\": \">=1.0.0 <2.0.0\"}}");
        Step widen =
                Step.SetDependency.of("package.json", "dependencies", "b", ">=1.0.0 <2.0.0", ">=1.0.0 <3.0.0", null);
        Optional<TextFile> manifest = Optional.of(TextFile.of("package.json", sandbox.read("package.json")));
        Plan plan = Plan.of(
                PlanDraft.of(Kind.UPDATE, "Widen b", List.of(widen), List.of()),
                Prerequisites.of(sandbox.context(), sandbox.root(), Bind.COMMIT, Map.of("package.json", manifest)),
                Instant.now(),
                Duration.ofMinutes(5));

        Map.of(
                        "deny=['b@2']", Decision.DENY,
                        "deny=['b@2.1.x']", Decision.DENY,
                        "deny=['b@>1.9']", Decision.DENY,
                        "deny=['b@3', 'b@1.5', 'b@>=3', 'a@2']", Decision.ALLOW,
                        "allow=['b@1']", Decision.DENY,
                        "allow=['b@<2']", Decision.DENY,
                        "allow=['b@<3']", Decision.ALLOW,
                        "allow=['b']", Decision.ALLOW)
                .forEach((list, decision) -> {
                    rule("deny", "kind='dependencies'\n" + list);
                    assertThat(user().policy().check(plan).decision()).as(list).isEqualTo(decision);
                });
    }
}
