package dev.versionx.runtime;

import dev.versionx.plan.Signing;
import java.util.Map;

/** The downloads of one runtime version for each platform, and how the one for this platform is signed. */
public record Build(Map<Platform, Artifact> artifacts, Signing signing) {
    /** For an installer that has another program download. */
    public static final Build UNVERIFIED = new Build(Map.of(), Signing.UNVERIFIED);
}
