package dev.versionx.policy;

import dev.versionx.git.Git;
import dev.versionx.json.Json;
import dev.versionx.text.Durations;
import dev.versionx.text.TimeSpan;
import dev.versionx.text.Wildcard;
import dev.versionx.text.Wording;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The kinds of rule that judge a plan as a whole. */
final class PlanChecks {
    private PlanChecks() {}

    record MaxTtl(TimeSpan ttl) implements RuleCheck {
        @Override
        public Stream<Breach> breaches(RuleContext ruleContext, List<RuleSubject> subjects) {
            Duration actual = ruleContext.plan().orElseThrow().ttl();
            return actual.compareTo(ttl.duration()) <= 0
                    ? Stream.empty()
                    : RuleCheck.ofPlan(
                            subjects,
                            "the plan's TTL is " + Durations.format(actual) + ", and at most " + ttl.text()
                                    + " is allowed");
        }

        @Override
        public String describe() {
            return "a plan whose TTL is longer than " + ttl.text();
        }
    }

    record Signed(@Nullable Integer count) implements RuleCheck {
        private int needed() {
            return Objects.requireNonNullElse(count, 1);
        }

        @Override
        public void validate() {
            if (needed() < 1) {
                throw new IllegalArgumentException("count must be at least 1");
            }
        }

        @Override
        public Stream<Breach> breaches(RuleContext ruleContext, List<RuleSubject> subjects) {
            return ruleContext.signers().size() >= needed()
                    ? Stream.empty()
                    : RuleCheck.ofPlan(
                            subjects,
                            "the plan needs " + Wording.count(needed(), "trusted signer") + ", and has "
                                    + ruleContext.signers().size() + "; sign it with versionx plan sign");
        }

        @Override
        public String describe() {
            return "a plan with fewer than " + Wording.count(needed(), "trusted signer");
        }
    }

    /** A release commit by itself is for a pull request, and may be made on any branch. */
    record ReleaseBranches(List<String> branches) implements RuleCheck {
        private static final Set<String> RELEASING = Set.of("tag", "push", "publish");

        @Override
        public Stream<Breach> breaches(RuleContext ruleContext, List<RuleSubject> subjects) {
            List<RuleSubject.Act> releasing = RuleCheck.acts(subjects)
                    .filter(act -> RELEASING.contains(act.type()))
                    .toList();
            if (releasing.isEmpty()) {
                return Stream.empty();
            }
            String current =
                    Git.branch(ruleContext.context(), ruleContext.root()).orElse("a detached HEAD");
            return releasing.stream()
                    .flatMap(act -> Stream.of(
                                    current,
                                    Json.tree(act.step()).path("branch").asString(current))
                            .filter(branch -> branches.stream().noneMatch(pattern -> Wildcard.matches(pattern, branch)))
                            .map(branch -> new Breach(
                                    act,
                                    "releases are made from " + String.join(", ", branches) + ", and this one is from "
                                            + branch)));
        }

        @Override
        public String describe() {
            return "a tag, push or publish from a branch that is not among " + branches;
        }
    }
}
