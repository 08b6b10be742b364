package dev.versionx.workspace;

import dev.versionx.plan.Step;
import dev.versionx.text.TextFile;
import java.nio.file.Path;
import java.util.Optional;

/** Carries out one type of edit, in memory. The step may come from anyone. */
public interface EditHandler<S extends Step.Edit> {
    /** Whether the step's path is the kind of file that such a step is for. */
    boolean accepts(S step, Path root);

    /** The file after the step. A step that does not fit the file, or misstates what it does, is {@link PlannedEdits#unfit}. */
    Optional<TextFile> edit(S step, PlannedEdits files);
}
