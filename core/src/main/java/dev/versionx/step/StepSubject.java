package dev.versionx.step;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a step names, for the policy's scopes and rules. Policy also sees the step's fields, and its file before and after.
 *
 * @param ecosystem absent where the step's file tells
 */
public record StepSubject(
        String name, boolean isRuntime, @Nullable String ecosystem) {
    public static <S> Function<S, List<StepSubject>> named(Function<S, String> name) {
        return step -> List.of(new StepSubject(name.apply(step), false, null));
    }

    public static <S> Function<S, List<StepSubject>> runtime(Function<S, String> tool) {
        return step -> List.of(new StepSubject(tool.apply(step), true, null));
    }

    public static <S> Function<S, List<StepSubject>> unnamed() {
        return step -> List.of();
    }
}
