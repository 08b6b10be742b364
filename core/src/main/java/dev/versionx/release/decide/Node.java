package dev.versionx.release.decide;

import dev.versionx.ecosystem.Link;
import dev.versionx.ecosystem.SemVer;
import java.util.List;

/** A package in the graph that a release spreads through. */
public record Node(String id, SemVer version, Stance stance, List<Edge> edges) {
    public enum Stance {
        RELEASABLE,
        /** Never released, but its ranges rise as if it were. */
        IGNORED,
        /** Never released, and its ranges move only when a version leaves them. */
        HOLDER
    }

    /** A use of the node with the id {@code target}. */
    public record Edge(String target, Link link) {}
}
