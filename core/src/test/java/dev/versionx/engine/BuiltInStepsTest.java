package dev.versionx.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.json.Json;
import dev.versionx.plan.FleetStep;
import dev.versionx.plan.Kind;
import dev.versionx.plan.Plan;
import dev.versionx.plan.PlanDraft;
import dev.versionx.plan.Prereqs;
import dev.versionx.plan.Step;
import dev.versionx.step.ChangeLine;
import dev.versionx.step.EditHandler;
import dev.versionx.step.StepSubject;
import dev.versionx.step.StepType;
import dev.versionx.step.TaskHandler;
import dev.versionx.text.Digest;
import dev.versionx.text.Patch;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class BuiltInStepsTest {
    static Stream<Class<?>> types() {
        return recordsOf(Step.class).distinct();
    }

    private static Stream<Class<?>> recordsOf(Class<?> type) {
        return type.isSealed()
                ? Arrays.stream(type.getPermittedSubclasses()).flatMap(BuiltInStepsTest::recordsOf)
                : Stream.of(type);
    }

    @ParameterizedTest
    @MethodSource("types")
    void everyTypeOfStepHasAllItsParts(Class<?> type) throws Exception {
        Step step = (Step) sample(type, "");
        StepType<Step, ?> registered = Engine.STEPS.typeOf(step);
        boolean permanent = step instanceof Step.Task task && task.permanent();
        List<ChangeLine> lines = Engine.STEPS.lines(step, true).toList();

        assertThat(registered.handler())
                .isInstanceOf(step instanceof Step.Edit ? EditHandler.class : TaskHandler.class);
        assertThat(lines.isEmpty())
                .as("only the step whose members show its installs is not shown")
                .isEqualTo(step instanceof FleetStep.InstallInMembers);
        assertThat(lines).allSatisfy(line -> assertThat(line.mark().equals("!")).isEqualTo(permanent));
        assertThat(lines.toString().contains("cannot be rolled back") && !permanent)
                .as("is described as permanent, and is not")
                .isFalse();
        assertThat(registered.subjects().apply(step))
                .as("policy sees the package or runtime that it names")
                .containsExactlyElementsOf(Arrays.stream(type.getRecordComponents())
                        .map(RecordComponent::getName)
                        .filter(List.of("name", "tool", "package")::contains)
                        .map(field -> new StepSubject(
                                field, field.equals("tool"), Json.tree(step).has("ecosystem") ? "ecosystem" : null))
                        .toList());
    }

    /** Each text is the name of its field, and each list has one element. */
    private static Object sample(Class<?> type, String field) throws Exception {
        if (type == FleetStep.InMember.class) {
            PlanDraft draft = PlanDraft.of(
                    Kind.UPDATE,
                    "Update",
                    List.of(Step.SetDependency.of("package.json", null, "ms", "1", "2", null)),
                    List.of());
            return FleetStep.InMember.of(
                    "member", Plan.of(draft, (Prereqs) sample(Prereqs.class, ""), Instant.EPOCH, Duration.ZERO));
        }
        Object plain = Map.<Class<?>, Object>of(
                        String.class,
                        field,
                        boolean.class,
                        true,
                        int.class,
                        1,
                        Instant.class,
                        Instant.EPOCH,
                        Map.class,
                        Map.of(),
                        Digest.class,
                        Digest.of(field),
                        Patch.class,
                        Patch.between("a\n", "b\n", 0))
                .get(type);
        if (plain != null) {
            return plain;
        } else if (type.isEnum()) {
            return type.getEnumConstants()[0];
        }
        List<Object> values = new ArrayList<>();
        for (RecordComponent part : type.getRecordComponents()) {
            values.add(
                    part.getType() == List.class
                            ? List.of(sample(
                                    (Class<?>) ((ParameterizedType) part.getGenericType()).getActualTypeArguments()[0],
                                    part.getName()))
                            : sample(part.getType(), part.getName()));
        }
        Class<?>[] parameters = Arrays.stream(type.getRecordComponents())
                .map(RecordComponent::getType)
                .toArray(Class<?>[]::new);
        return type.getConstructor(parameters).newInstance(values.toArray());
    }
}
