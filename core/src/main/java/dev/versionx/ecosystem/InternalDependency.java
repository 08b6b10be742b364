package dev.versionx.ecosystem;

import dev.versionx.version.SemVer;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One workspace package's dependency on another.
 *
 * @param target the other's manifest
 * @param range absent where no text names a version
 */
public record InternalDependency(
        String target, Use use, @Nullable VersionSpan range, Rule rule) {
    public static final Rule ANY_VERSION = (from, to) -> true;
    public static final Rule SAME_VERSION = (from, to) -> false;

    /** A range that names one version, after this prefix. */
    public static Rule pinned(String prefix) {
        return new Rule() {
            @Override
            public boolean allows(SemVer from, SemVer to) {
                return false;
            }

            @Override
            public Optional<String> raisedTo(SemVer version) {
                return Optional.of(prefix + version.withoutBuild());
            }
        };
    }

    public enum Use {
        RUNTIME,
        PEER,
        /** Not part of what is published, so it never causes a release. */
        DEVELOPMENT
    }

    public interface Rule {
        /** Whether the user, as it was last released, can take the other's next version. */
        boolean allows(SemVer from, SemVer to);

        /** The range's text for that version. Empty where it stays as it is. */
        default Optional<String> raisedTo(SemVer version) {
            return Optional.empty();
        }

        /** Whether the text itself says that the workspace's copy is meant, as {@code workspace:} does. */
        default boolean isExplicit() {
            return true;
        }
    }
}
