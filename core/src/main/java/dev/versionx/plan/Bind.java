package dev.versionx.plan;

/** What of git's HEAD a plan depends on. */
public enum Bind {
    COMMIT,
    /** The files alone, so the plan outlives a merge or a squash that keeps them. */
    TREE
}
