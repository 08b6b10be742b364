package dev.versionx.ecosystem;

/**
 * A setting in the repository that runs its code or spends the user's secrets, so that a person must trust it first.
 *
 * @param content what is trusted, and again when it changes: the value, with the text of any script that it names. It
 *     is hashed, and never shown or stored.
 */
public record SensitiveSetting(String file, String name, String content, Use use) {
    public enum Use {
        /** Asking a registry is enough to use it. Such a setting is needed to resolve as well. */
        LOOKUP,
        RESOLVE,
        /** As {@link #RESOLVE}, but an update of a workspace that nobody has trusted does without it. */
        RESOLVE_IF_TRUSTED
    }

    @Override
    public String toString() {
        return name + " in " + file;
    }
}
