package dev.versionx.ecosystem;

import dev.versionx.version.VersionConstraint;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Why a set of versions does not resolve, or resolves to something that does not install.
 *
 * @param cause one sentence in terms of what packages ask of each other, as in "ratatui 0.29.0 needs unicode-width
 *     =0.2.0". It never quotes a pin that was written only to steer the package manager.
 * @param suspects the canonical names of the packages that are involved, and of the direct dependencies that bring
 *     them in. It is empty where the package manager does not say, and the moves are then bisected.
 * @param constraint the demand that was not met, where that is known
 */
public record ResolutionConflict(
        String cause, Set<String> suspects, @Nullable VersionConstraint constraint) {
    public ResolutionConflict(String cause, Set<String> suspects) {
        this(cause, suspects, null);
    }
}
