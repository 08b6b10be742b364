package dev.versionx.ecosystem;

import dev.versionx.registry.LockedPackage;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Who depends on whom among a project's locked packages. Names are canonical. A range is absent where none is recorded. */
public record LockGraph(List<Direct> direct, List<Edge> edges) {
    /** A member's own dependency. {@code member} is its manifest. */
    public record Direct(
            String member, LockedPackage to, @Nullable String range, boolean development) {}

    public record Edge(
            LockedPackage from, LockedPackage to, @Nullable String range) {}
}
