package dev.versionx.plan;

/** What a plan requires of git's HEAD: the same commit, or only the same files. */
public enum Bind {
    COMMIT,
    /** The files alone, so the plan outlives a merge or a squash that keeps them. */
    TREE
}
