package dev.versionx.ecosystem;

import dev.versionx.files.FileSnapshot;
import dev.versionx.text.TextFile;
import dev.versionx.version.SemVer;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What an ecosystem provides so that its packages can be released. They reckon in {@link SemVer}, whatever the
 * ecosystem's spelling.
 */
public interface ReleaseSupport {
    /** The packages of one of the ecosystem's projects. What it reads through {@code files} binds the plan. */
    List<ReleasablePackage> packages(Project project, FileSnapshot files);

    /** Whether a file at this path can define a package's version, or a range on a package beside it. */
    boolean holdsVersions(String path);

    /** Every place in such a file that a release may write to. */
    List<VersionSpan> spots(TextFile file);

    /** The lockfile's text, with only the entries of the workspace's own packages moved. */
    default String relocked(TextFile lockfile, Moves moves) {
        return lockfile.text();
    }

    default Optional<SemVer> parse(String version) {
        return SemVer.parse(version);
    }

    /** A version that the package cannot have is an error. */
    default String spell(ReleasablePackage released, SemVer version) {
        return version.toString();
    }

    /** Whether a tag of this version can be the package's, where several packages share one form of tag. */
    default boolean isPossible(ReleasablePackage released, SemVer version) {
        return true;
    }

    /** What stands in for its version until its first release, where its name rules out the lower ones. */
    default Optional<SemVer> lowest(ReleasablePackage released) {
        return Optional.empty();
    }

    /** What stands before the version in its tags, where the ecosystem has a rule. The directory is git's. */
    default Optional<String> tagPrefix(ReleasablePackage released, String directory) {
        return Optional.empty();
    }

    /** Empty where a pushed tag is all that publishing takes. */
    Optional<Publisher> publisher(Project project, FileSnapshot files);

    /**
     * What a release does to an ecosystem's packages.
     *
     * @param packages all of them, as they were
     * @param versions the new ones, by the package's manifest
     * @param ranges the new text of each range that moves
     */
    record Moves(List<ReleasablePackage> packages, Map<String, String> versions, Map<VersionSpan, String> ranges) {}
}
