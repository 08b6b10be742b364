package dev.versionx.host;

/**
 * Receives messages about what long work is doing. It may be called from several threads at once, and must not throw.
 */
@FunctionalInterface
public interface Progress {
    Progress NONE = message -> {};

    void report(String message);

    /** What a person should still see once the work is over. */
    default void warn(String message) {
        report(message);
    }
}
