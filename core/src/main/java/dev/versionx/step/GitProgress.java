package dev.versionx.step;

import dev.versionx.plan.ReleaseTask;
import dev.versionx.plan.Step;
import java.util.List;

/** Which of a plan's commits and tags the repository has now, whoever made them. It asks no remote. */
public interface GitProgress {
    /** The journal's key for the commit that holds the release. */
    String COMMIT = "commit";

    /** Whether the repository tells if this task is done. For any other, the journal does. */
    static boolean covers(Step.Task task) {
        return task instanceof ReleaseTask && !task.permanent();
    }

    boolean isDone(Step.Task task);

    boolean isCommitted();

    /** Journals the commit that holds the release, for the steps that follow and for an undo. */
    void record();

    /** Throws where a commit or a push remains, and another branch is checked out. */
    void requireBranch(List<Step.Task> remaining);

    /** Throws where git is in the way of what remains. Each hint is what to do before the plan is applied again. */
    void requireFinishable(List<Step.Task> remaining);
}
