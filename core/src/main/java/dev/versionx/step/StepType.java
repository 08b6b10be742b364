package dev.versionx.step;

import dev.versionx.plan.Step;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The registration of one type of step. Whether it is permanent or needs a person is on its record, {@link Step.Task}.
 *
 * @param <H> an {@link EditHandler} or a {@link TaskHandler}
 * @param outcome what a task that has finished adds to the outcome's list {@code listedIn}
 */
public record StepType<S extends Step, H>(
        Class<S> type,
        H handler,
        Function<S, List<StepSubject>> subjects,
        Description<S> description,
        OutcomeList listedIn,
        Function<S, String> outcome) {
    /** What every view shows of a step. It is made from the typed fields, since the step's prose may lie. */
    public interface Description<S> {
        Stream<ChangeLine> lines(S step, boolean hunks);
    }

    public enum OutcomeList {
        TAGS,
        PUSHED,
        PUBLISHED,
        INSTALLS,
        OTHER,
        /** The outcome's files, commit or members say it. */
        NONE
    }

    public static <S extends Step.Edit> StepType<S, EditHandler<S>> edit(
            Class<S> type,
            EditHandler<S> handler,
            Function<S, List<StepSubject>> subjects,
            Description<S> description) {
        return new StepType<>(type, handler, subjects, description, OutcomeList.NONE, Step.Edit::path);
    }

    /** The outcome reports it by its label, unless it is {@link #listed} otherwise. */
    public static <S extends Step.Task> StepType<S, TaskHandler<S>> task(
            Class<S> type,
            TaskHandler<S> handler,
            Function<S, List<StepSubject>> subjects,
            Description<S> description) {
        return new StepType<>(
                type, handler, subjects, description, OutcomeList.OTHER, step -> "Finished " + step.label());
    }

    public StepType<S, H> listed(OutcomeList list, Function<S, String> entry) {
        return new StepType<>(type, handler, subjects, description, list, entry);
    }

    public StepType<S, H> unlisted() {
        return listed(OutcomeList.NONE, outcome);
    }
}
