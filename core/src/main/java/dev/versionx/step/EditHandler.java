package dev.versionx.step;

import dev.versionx.plan.Step;
import dev.versionx.text.TextFile;
import dev.versionx.workspace.PlannedEdits;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.BiFunction;

/** Carries out one type of edit, in memory. The step may come from anyone. */
public interface EditHandler<S extends Step.Edit> extends BiFunction<S, PlannedEdits, Optional<TextFile>> {
    /** Whether the step's path is the kind of file that such a step is for. */
    boolean accepts(S step, Path root);

    /** The file after the step. A step that does not fit the file, or misstates what it does, is {@link PlannedEdits#unfit}. */
    Optional<TextFile> edit(S step, PlannedEdits files);

    /** For {@link PlannedEdits#add}, which lies below this package. */
    @Override
    default Optional<TextFile> apply(S step, PlannedEdits files) {
        return edit(step, files);
    }
}
