package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.LockGraph;
import dev.versionx.registry.LockedPackage;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What a lockfile says, whichever package manager wrote it. */
interface JsLockfile {
    /** The version of its format. A package manager that would change it is the wrong one. */
    String format();

    Set<LockedPackage> packages();

    /**
     * The registry package that a member gets under a name.
     *
     * @param directory the member's, relative to the lockfile
     * @param spec the requirement, with a catalog's entry in place of a reference to it
     */
    Optional<LockedPackage> find(String directory, PackageJson member, String name, String spec);

    /** {@code direct} has the members' own dependencies, which give their peers to packages where the lockfile does not say. */
    List<LockEdge> edges(List<LockGraph.Direct> direct);

    /** Whether the edges include peers. */
    default boolean recordsPeers() {
        return true;
    }

    /** The {@code engines.node} of each package, where the lockfile records it. */
    default Map<LockedPackage, String> engines() {
        return Map.of();
    }

    /** Splits {@code name@rest}, where the name may have a scope. */
    static LockedPackage split(String descriptor) {
        int at = descriptor.indexOf('@', 1);
        return at < 0
                ? new LockedPackage(descriptor, "")
                : new LockedPackage(descriptor.substring(0, at), descriptor.substring(at + 1));
    }
}
