package dev.versionx.version;

import java.util.Optional;

/** What a manifest asks of a version, in one ecosystem's range rules. */
public interface Requirement {
    /** The text in the manifest: a step's {@code from}. */
    String text();

    boolean allows(Version version);

    /** Whether the version that it names is the one that is used, so that no other is taken without an edit, allowed or not. */
    default boolean namesVersionInUse() {
        return false;
    }

    /** The commit or hash that its text holds beside the version. */
    default Optional<String> digest() {
        return Optional.empty();
    }

    /** The lowest version that it names, if it names one. */
    Optional<Version> floor();

    /**
     * The text that asks for this release, with the same operator and precision. That may be the same text, as for
     * {@code *}. It is empty where the release is above a bound that the author wrote out, such as {@code <3}.
     */
    Optional<String> raisedTo(PackageRelease release);

    /** The text that allows this release as well as all that it allows now. It is asked only of a release that it does not allow. */
    default Optional<String> widenedTo(PackageRelease release) {
        return raisedTo(release);
    }

    /** The text that allows this release alone. */
    default Optional<String> pinnedTo(PackageRelease release) {
        return raisedTo(release);
    }

    /** As {@link #raisedTo}, for a release that is older than the one in use. */
    default Optional<String> loweredTo(PackageRelease release) {
        return raisedTo(release);
    }
}
