package dev.versionx.engine;

import dev.versionx.plan.Step;
import dev.versionx.release.steps.ReleaseProgress;
import dev.versionx.release.steps.ReleaseRefs;
import dev.versionx.release.steps.ReleaseUndo;
import dev.versionx.state.JournalNotes;
import dev.versionx.step.ApplyContext;
import dev.versionx.step.GitProgress;
import dev.versionx.step.GitRollback;
import dev.versionx.step.StepRegistry;
import dev.versionx.step.StepType;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Every type of step. A new one is a record in {@code plan}, a handler, and an entry in one of the lists named here. */
final class BuiltInSteps implements StepRegistry {
    /** A class of its own, so that a command which meets no step loads no handler. */
    private static final class Table {
        static final Map<Class<?>, StepType<?, ?>> TYPES = Stream.of(
                        DependencySteps.TYPES, RuntimeSteps.TYPES, ReleaseSteps.TYPES, FleetSteps.TYPES)
                .flatMap(List::stream)
                .collect(Collectors.toUnmodifiableMap(StepType::type, type -> type));
    }

    @Override
    @SuppressWarnings("unchecked") // Each is filed under the class of its steps.
    public StepType<Step, ?> typeOf(Step step) {
        return (StepType<Step, ?>)
                Objects.requireNonNull(Table.TYPES.get(step.getClass()), () -> step.getClass() + " is not registered");
    }

    @Override
    public GitProgress gitProgress(ApplyContext applyContext, JournalNotes notes) {
        return new ReleaseProgress(applyContext, notes);
    }

    @Override
    public GitRollback gitRollback(ApplyContext applyContext, JournalNotes notes) {
        return new ReleaseRefs(applyContext, notes);
    }

    @Override
    public List<Step.Task> gitUndo(
            ApplyContext applyContext, List<Step.Task> done, JournalNotes notes, List<String> remarks) {
        return ReleaseUndo.of(applyContext, done, notes, remarks);
    }
}
