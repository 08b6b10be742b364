package dev.versionx.release.decide;

import dev.versionx.ecosystem.InternalDependency;
import dev.versionx.version.SemVer;
import java.util.List;

/** A package in the dependency graph through which bumps propagate. */
public record PackageNode(String id, SemVer version, Stance stance, List<Edge> edges) {
    public enum Stance {
        RELEASABLE,
        /** Never released, but its ranges rise as if it were. */
        IGNORED,
        /** Never released, and its ranges move only when a version leaves them. */
        HOLDER
    }

    /** A use of the node with the id {@code target}. */
    public record Edge(String target, InternalDependency link) {}
}
