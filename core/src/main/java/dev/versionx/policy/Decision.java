package dev.versionx.policy;

/**
 * A rule's action when it is broken, and the policy's overall decision on a plan. Each is stricter than those before
 * it.
 */
public enum Decision {
    ALLOW,
    WARN,
    /** A person must approve. */
    APPROVE,
    DENY
}
