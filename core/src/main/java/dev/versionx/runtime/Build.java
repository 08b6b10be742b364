package dev.versionx.runtime;

import dev.versionx.plan.Signing;
import java.util.Map;

/** A version's downloads, and what vouches for that of this platform. */
public record Build(Map<Platform, Artifact> artifacts, Signing signing) {
    /** For an installer that has another program download. */
    public static final Build UNVERIFIED = new Build(Map.of(), Signing.UNVERIFIED);
}
