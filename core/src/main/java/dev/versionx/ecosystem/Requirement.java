package dev.versionx.ecosystem;

import java.util.Optional;

/** What a manifest asks of a version, in one ecosystem's range rules. */
public interface Requirement {
    /** The text in the manifest: a step's {@code from}. */
    String text();

    boolean allows(Version version);

    /** The lowest version that it names, if it names one. */
    Optional<Version> floor();

    /**
     * The text that asks for this release, with the same operator and precision. That may be the same text, as for
     * {@code *}. It is empty where the release is above a bound that the author wrote out, such as {@code <3}.
     */
    Optional<String> raisedTo(Release release);
}
