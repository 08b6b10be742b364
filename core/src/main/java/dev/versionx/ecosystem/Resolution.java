package dev.versionx.ecosystem;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Command;
import dev.versionx.text.Untrusted;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a package manager made of a project.
 *
 * @param lockfiles the new text of each lockfile, with LF line ends, by its path in the workspace
 * @param notes what a reviewer should know, such as that the minimum age does not reach transitive dependencies
 * @param refused the moves that made a lockfile which does not install, each with the reason
 */
public record Resolution(Map<String, String> lockfiles, List<String> notes, Map<Dependency, String> refused) {
    public static final Resolution NOTHING = new Resolution(Map.of(), List.of());

    public Resolution(Map<String, String> lockfiles, List<String> notes) {
        this(lockfiles, notes, Map.of());
    }

    /**
     * With no moves it asks for the least change that makes the lockfiles fit the manifests, and for a lockfile to be
     * made where the manager has one and the project has none. With moves, no lockfile is made.
     *
     * @param cutOff no version published later may enter the lockfile, where the manager can see to that
     * @param trusted whether a person trusts the workspace, so that a package may be built where nothing else tells
     *     what it needs
     */
    public record Request(List<Move> moves, @Nullable Instant cutOff, boolean trusted) {}

    /** A dependency that must end at exactly {@code to}. Its manifest now says {@code requirement}, which may be unchanged. */
    public record Move(Dependency dependency, Version to, String requirement) {}

    /** The error for a manager that failed, in its own words. */
    public static VersionxException failure(String command, Command.Result result, Scratch scratch) {
        String output = scratch.withWorkspacePaths((result.stderr() + "\n" + result.stdout()).strip());
        return new VersionxException(
                ErrorCode.TOOL_FAILED,
                command + " failed, and nothing was changed:\n" + Untrusted.block(output),
                "Mend what it reports, or name the dependencies to update and leave that one out.");
    }
}
