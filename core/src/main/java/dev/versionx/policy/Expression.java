package dev.versionx.policy;

import com.fasterxml.jackson.annotation.JsonTypeName;
import dev.versionx.ecosystem.Ecosystem;
import dev.versionx.git.Git;
import dev.versionx.json.Json;
import dev.versionx.plan.Bump;
import dev.versionx.plan.Plan;
import dev.versionx.plan.ReleaseEdit;
import dev.versionx.plan.Step;
import dev.versionx.text.Words;
import dev.versionx.workspace.Ecosystems;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** A rule in CEL, which objects to each step for which it is true. */
record Expression(String when) implements Check {
    @Override
    public void validate() {
        Cel.compile(when);
    }

    @Override
    public Stream<Breach> breaches(Hearing hearing, List<Subject> subjects) {
        Cel program = Cel.compile(when);
        Plan plan = hearing.plan().orElseThrow();
        Map<String, Object> shared = Map.of(
                "plan.kind", Words.id(plan.kind()),
                "plan.ttl_secs", plan.ttl().toSeconds(),
                "plan.step_types",
                        plan.steps().stream()
                                .map(step -> step.getClass()
                                        .getAnnotation(JsonTypeName.class)
                                        .value())
                                .toList(),
                "plan.signers", List.copyOf(hearing.signers()),
                "transport", hearing.context().origin().transport().id(),
                "client", Objects.requireNonNullElse(hearing.context().origin().client(), ""),
                "branch",
                        when.contains("branch")
                                ? Git.branch(hearing.context(), hearing.root()).orElse("")
                                : "",
                "now", hearing.now());
        return Check.acts(subjects)
                .filter(act -> readings(act, shared).anyMatch(program::holds))
                .map(act -> new Breach(act, act + " matches: " + when))
                .toList()
                .stream();
    }

    /** An alias, a Maven property or a catalog's key is no way around a rule on a package's name. */
    private static Stream<Map<String, Object>> readings(Subject.Act act, Map<String, Object> shared) {
        if (!(act.step() instanceof Step.SetDependency) || act.moves().isEmpty()) {
            return Stream.of(values(act, shared));
        }
        return act.names().stream().map(name -> {
            Map<String, Object> values = values(act, shared);
            values.put("step.name", name.text());
            return values;
        });
    }

    private static Map<String, Object> values(Subject.Act act, Map<String, Object> shared) {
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
        values.put("step.packages", act.names().stream().map(Subject.Name::text).toList());
        if (act.step() instanceof ReleaseEdit.SetVersion set) {
            Ecosystem ecosystem =
                    Ecosystems.ofManifest(set.manifest()).orElseGet(() -> Ecosystems.named(set.ecosystem()));
            values.put("step.ecosystem", ecosystem.id());
            values.put(
                    "step.bump",
                    Words.id(ecosystem
                            .bound(set.from())
                            .flatMap(from -> ecosystem.bound(set.to()).map(from::bumpTo))
                            .orElse(Bump.MAJOR)));
        } else if (!act.moves().isEmpty()) {
            values.put("step.ecosystem", act.moves().get(0).open().ecosystem().id());
            values.put(
                    "step.bump",
                    act.moves().stream()
                            .filter(Subject::isPrimary)
                            .flatMap(move -> Stream.ofNullable(move.bump()))
                            .max(Comparator.naturalOrder())
                            .map(Words::id)
                            .orElse(""));
        }
        return values;
    }

    @Override
    public String describe() {
        return "a step that matches: " + when;
    }
}
