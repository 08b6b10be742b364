package dev.versionx.policy;

import com.fasterxml.jackson.annotation.JsonTypeName;
import dev.versionx.ecosystem.Ecosystem;
import dev.versionx.git.Git;
import dev.versionx.json.Json;
import dev.versionx.plan.Bump;
import dev.versionx.plan.Kind;
import dev.versionx.plan.PatchManifest;
import dev.versionx.plan.Plan;
import dev.versionx.plan.ReleaseEdit;
import dev.versionx.plan.Step;
import dev.versionx.registry.Dependency;
import dev.versionx.text.Wording;
import dev.versionx.workspace.Ecosystems;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** A rule in CEL, which objects to each step for which it is true. */
record CelRuleCheck(String when) implements RuleCheck {
    @Override
    public void validate() {
        CelExpression.compile(when);
    }

    @Override
    public Stream<Breach> breaches(RuleContext ruleContext, List<RuleSubject> subjects) {
        CelExpression program = CelExpression.compile(when);
        Plan plan = ruleContext.plan().orElseThrow();
        Map<String, Object> shared = Map.of(
                "plan.kind", Wording.id(plan.kind()),
                "plan.ttl_secs", plan.ttl().toSeconds(),
                "plan.step_types",
                        plan.steps().stream()
                                .map(step -> step.getClass()
                                        .getAnnotation(JsonTypeName.class)
                                        .value())
                                .toList(),
                "plan.signers", List.copyOf(ruleContext.signers()),
                "transport", ruleContext.context().origin().transport().id(),
                "client",
                        Objects.requireNonNullElse(
                                ruleContext.context().origin().client(), ""),
                "branch",
                        when.contains("branch")
                                ? Git.branch(ruleContext.context(), ruleContext.root())
                                        .orElse("")
                                : "",
                "now", ruleContext.now());
        List<Breach> breaches = new ArrayList<>();
        Set<RuleSubject.Move> tried = Collections.newSetFromMap(new IdentityHashMap<>());
        for (RuleSubject.Act act : RuleCheck.acts(subjects).toList()) {
            boolean holds = readings(act, shared).anyMatch(program::holds);
            if (holds) {
                breaches.add(new Breach(act, act + " matches: " + when));
            }
            if (holds || act.step() instanceof Step.SetDependency) {
                tried.addAll(act.moves());
            }
        }
        RuleCheck.moves(subjects, true)
                .filter(move -> !tried.contains(move) && (plan.kind() == Kind.UPDATE || changesRequirement(move)))
                .filter(move -> program.holds(values(move, shared)))
                .forEach(move -> breaches.add(new Breach(move, move + " in " + move.file() + " matches: " + when)));
        return breaches.stream();
    }

    private static boolean changesRequirement(RuleSubject.Move move) {
        Dependency now = move.dependency();
        Dependency old = move.replaced();
        return now != null
                && (old == null
                        || !old.requirement().text().equals(now.requirement().text()));
    }

    /** An alias, a Maven property or a catalog's key is no way around a rule on a package's name. */
    private static Stream<Map<String, Object>> readings(RuleSubject.Act act, Map<String, Object> shared) {
        if (!(act.step() instanceof Step.SetDependency) || act.moves().isEmpty()) {
            return Stream.of(values(act, shared));
        }
        return act.names().stream().map(name -> {
            Map<String, Object> values = values(act, shared);
            values.put("step.name", name.text());
            return values;
        });
    }

    /** A move as the step that would make it alone, so that no other type of step is a way around a rule on that one. */
    private static Map<String, Object> values(RuleSubject.Move move, Map<String, Object> shared) {
        Dependency now = move.dependency();
        Dependency old = move.replaced();
        Map<String, Object> values = new HashMap<>(shared);
        values.put("step.type", now == null ? "patch_lockfile" : "set_dependency");
        values.put(now == null ? "step.lockfile" : "step.manifest", move.file());
        values.put("step.path", move.file());
        values.put("step.section", now == null ? "" : now.site().section());
        values.put("step.name", move.name());
        values.put("step.packages", List.of(move.name()));
        values.put("step.ecosystem", move.open().ecosystem().id());
        values.put(CelNameNormalizer.ECOSYSTEM, move.open().ecosystem().id());
        values.put("step.bump", now == null || move.bump() == null ? "" : Wording.id(move.bump()));
        if (now != null && changesRequirement(move)) {
            values.put("step.from", old == null ? "" : old.requirement().text());
            values.put("step.to", now.requirement().text());
        } else {
            values.put("step.from", Objects.requireNonNullElse(move.from(), ""));
            values.put("step.to", move.to());
        }
        return values;
    }

    private static Map<String, Object> values(RuleSubject.Act act, Map<String, Object> shared) {
        Map<String, Object> values = new HashMap<>(shared);
        Json.tree(act.step()).forEachEntry((key, value) -> {
            if (value.isString() || value.isBoolean() || value.isNumber()) {
                values.put(
                        "step." + key,
                        value.isString()
                                ? value.asString()
                                : value.isBoolean() ? (Object) value.asBoolean() : (Object) value.asLong());
            }
        });
        values.put("step.type", act.type());
        values.put("step.path", Objects.requireNonNullElse(act.file(), ""));
        values.put(
                "step.packages",
                act.names().stream().map(RuleSubject.Name::text).toList());
        values.put(
                CelNameNormalizer.ECOSYSTEM,
                act.names().stream()
                        .flatMap(name -> Stream.ofNullable(name.ecosystem()))
                        .map(Ecosystem::id)
                        .findFirst()
                        .orElse(""));
        if (act.step() instanceof ReleaseEdit.SetVersion set) {
            Ecosystem ecosystem =
                    Ecosystems.ofManifest(set.manifest()).orElseGet(() -> Ecosystems.named(set.ecosystem()));
            values.put("step.ecosystem", ecosystem.id());
            values.put(
                    "step.bump",
                    Wording.id(ecosystem
                            .bound(set.from())
                            .flatMap(from -> ecosystem.bound(set.to()).map(from::bumpTo))
                            .orElse(Bump.MAJOR)));
        } else if (!act.moves().isEmpty()) {
            values.put("step.ecosystem", act.moves().get(0).open().ecosystem().id());
            values.put(
                    "step.bump",
                    act.moves().stream()
                            .filter(RuleSubject::isPrimary)
                            .flatMap(move -> Stream.ofNullable(move.bump()))
                            .max(Comparator.naturalOrder())
                            .map(Wording::id)
                            .orElse(""));
        } else if (act.step() instanceof PatchManifest removal) {
            Ecosystems.ofManifest(removal.manifest()).ifPresent(found -> values.put("step.ecosystem", found.id()));
        }
        return values;
    }

    @Override
    public String describe() {
        return "a step that matches: " + when;
    }
}
