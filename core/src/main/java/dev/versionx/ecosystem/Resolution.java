package dev.versionx.ecosystem;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.ScratchCopy;
import dev.versionx.host.Command;
import dev.versionx.registry.Dependency;
import dev.versionx.text.UntrustedText;
import dev.versionx.version.Version;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a package manager made of a project.
 *
 * @param lockfiles the new text of each lockfile, with LF line ends, by its path in the workspace
 * @param notes what a reviewer should know, such as that the minimum age does not reach transitive dependencies
 * @param conflicts why the versions that were asked for do not go together. The lockfiles then count for nothing. A
 *     fault that the project had before, and that its package manager puts up with, is none.
 */
public record Resolution(Map<String, String> lockfiles, List<String> notes, List<ResolutionConflict> conflicts) {
    public static final Resolution NOTHING = new Resolution(Map.of(), List.of());

    public Resolution(Map<String, String> lockfiles, List<String> notes) {
        this(lockfiles, notes, List.of());
    }

    public static Resolution refused(List<ResolutionConflict> conflicts) {
        return new Resolution(Map.of(), List.of(), conflicts);
    }

    public enum Goal {
        /** The least change that makes the lockfiles fit the manifests. A lockfile is made where there is none. */
        SYNC,
        /**
         * The moves, the unlocked packages, and otherwise the least change. No lockfile is made, but a project with none
         * is still checked. With nothing to move, it tells whether the manifests resolve as they are.
         */
        UPDATE,
        /** As an update, in which every locked package is unlocked. */
        REFRESH
    }

    /**
     * What a package manager is asked for.
     *
     * @param unlocked the canonical names of transitive packages that go, in the lockfile alone, to the newest version
     *     that their parents' ranges and the cut-off allow
     * @param cutOff no version published later may enter the lockfile, where the manager can see to that
     * @param trusted whether a person trusts the workspace, so that a package may be built where nothing else tells
     *     what it needs
     */
    public record Request(
            Goal goal,
            List<Move> moves,
            List<String> unlocked,
            @Nullable Instant cutOff,
            boolean trusted) {
        /** An update, or with no moves a sync. */
        public Request(List<Move> moves, @Nullable Instant cutOff, boolean trusted) {
            this(moves.isEmpty() ? Goal.SYNC : Goal.UPDATE, moves, List.of(), cutOff, trusted);
        }

        /** Whether a locked package with this canonical name may go to a newer version. */
        public boolean unlocks(String name) {
            return goal == Goal.REFRESH || unlocked.contains(name);
        }
    }

    /** A dependency that must end at exactly {@code to}. Its manifest now says {@code requirement}, which may be unchanged. */
    public record Move(Dependency dependency, Version to, String requirement) {
        /** Offsets do not count, since they shift with the plan's edits. */
        public boolean isAt(Dependency.Site site) {
            Dependency.Site own = dependency.site();
            return own.manifest().equals(site.manifest())
                    && own.section().equals(site.section())
                    && own.name().equals(site.name());
        }
    }

    /** The error for a manager that failed for a reason that no other choice of versions would fix, in its own words. */
    public static VersionxException failure(String command, Command.Result result, ScratchCopy scratch) {
        String output = scratch.withWorkspacePaths((result.stderr() + "\n" + result.stdout()).strip());
        return new VersionxException(
                ErrorCode.TOOL_FAILED,
                command + " failed, and nothing was changed:\n" + UntrustedText.block(output),
                "Fix what it reports, and run the command again.");
    }
}
