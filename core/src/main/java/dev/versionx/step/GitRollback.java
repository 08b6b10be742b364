package dev.versionx.step;

import java.util.Optional;
import java.util.stream.Stream;

/** The commit and tags that a run made, as git has them at one moment. They are rolled back together, or not at all. */
public interface GitRollback {
    /**
     * Why they cannot be rolled back, as a clause.
     *
     * @param unattended whether the run was dead for a time, so that a remote must say that nobody has pushed to it
     */
    Optional<String> obstacle(boolean unattended);

    /** What HEAD will be once the run is rolled back. */
    String headWithoutTheRun();

    /** Whether the run itself may have put its files in the index. */
    boolean hasStaged();

    /**
     * Moves the branch and deletes the tags in one transaction, which fails where any of them has moved. If someone took
     * hold of them at the same moment, it puts them back, and says who.
     */
    Optional<String> rollBack();

    /** Takes out of the index what is still as the run staged it. */
    void unstage();

    /** A sentence for what a rollback leaves that looks like the plan's. */
    Stream<String> remarks();
}
