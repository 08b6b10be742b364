package dev.versionx.ecosystem.cargo;

import dev.versionx.plan.Bump;
import dev.versionx.registry.Dependency;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A dependency, with what only Cargo needs to know of it.
 *
 * @param registry a name, or an index address
 * @param features those that the member turns on in it
 * @param rust the oldest compiler that the member promises to build with
 */
record CargoDependency(
        Dependency dependency,
        String registry,
        Set<String> features,
        @Nullable String rust) {
    /** Whether cargo gives both one version, as it does for semver-compatible uses of a crate. */
    boolean sharesVersionWith(CargoDependency other) {
        return registry.equals(other.registry)
                && dependency.packageName().equals(other.dependency.packageName())
                && dependency
                        .current()
                        .flatMap(mine -> other.dependency.current().map(mine::bumpTo))
                        .filter(bump -> bump != Bump.MAJOR)
                        .isPresent();
    }
}
