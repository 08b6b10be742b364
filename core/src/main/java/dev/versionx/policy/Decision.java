package dev.versionx.policy;

/** What a rule does about a breach, and what a policy makes of a plan. Each is stricter than those before it. */
public enum Decision {
    ALLOW,
    WARN,
    /** A person must approve. */
    APPROVE,
    DENY
}
