package dev.versionx.registry;

import dev.versionx.host.Context;
import dev.versionx.version.Version;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;

/** The registries that a project's package manager is set to use. It is called from many threads. */
public interface Registry {
    /**
     * A failure, or a package that the registry lacks, is an error that names the package. Many members may ask for
     * the same package, so an implementation fetches through a {@link dev.versionx.host.Memo}.
     */
    ReleaseListing list(Context context, Dependency dependency);

    /** The date of a version that only a lockfile names, from the registry that has such packages by default. */
    default Optional<Instant> published(Context context, String name, Version version) {
        return Optional.empty();
    }

    /** The hosts that a package manager asks on our behalf. Those that we ask ourselves are known to {@code Http}. */
    default Set<String> hosts(Context context) {
        return Set.of();
    }

    /** The latest publish date that the package manager's own settings allow, if they set one. */
    default Optional<Instant> cutOff() {
        return Optional.empty();
    }

    /** The releases of a package that only a lockfile names. It is empty where no registry has that package. */
    default Optional<ReleaseListing> listTransitive(Context context, LockedPackage locked) {
        return Optional.empty();
    }
}
