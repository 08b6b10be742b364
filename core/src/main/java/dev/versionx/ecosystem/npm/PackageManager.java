package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.ResolutionConflict;
import dev.versionx.ecosystem.SensitiveSetting;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.json.JsonDocument;
import dev.versionx.text.TextFile;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What differs between npm, pnpm, Yarn and Bun for one project. Manifests, ranges and the registry's protocol do not.
 */
interface PackageManager {
    /** The program's name. */
    String name();

    NpmProjectRoot root();

    default List<String> memberPatterns() {
        return root().manifest().workspaces();
    }

    /** Whether a member can have members of its own. */
    default boolean nestsWorkspaces() {
        return false;
    }

    default List<ManifestEntry> catalogs() {
        return List.of();
    }

    /** The objects whose keys force a package's version. */
    List<JsonDocument> overrides();

    /** The objects that give patch files by package. */
    default List<JsonDocument> patchedDependencies() {
        return List.of();
    }

    /** Whether an install fails where a package's {@code engines.node} rules this machine's Node out. */
    default boolean enforcesEngines(RegistryAccess access) {
        return false;
    }

    default PeerRules peerRules() {
        return new PeerRules(List.of());
    }

    List<SensitiveSetting> sensitiveSettings(Context context);

    /** Whether the user has a token with no address, which the package manager sends to whichever registry a repository names. */
    default boolean hasLooseToken(Context context) {
        Npmrc variables = Npmrc.ofEnvironment(context, "npm_config_");
        Npmrc own = Npmrc.load(
                context.directories().resolve(variables.get("userconfig").orElse("~/" + Npmrc.NAME)));
        return Stream.of(variables, own)
                .flatMap(layer -> layer.values().keySet().stream())
                .anyMatch(key -> key.matches("(?i)_(auth|auth-?token|password)"));
    }

    RegistryAccess access(Context context);

    /** Writes the project's settings into the scratch copy, and makes sure that the right program is there. */
    Locker locker(ResolutionJob job);

    /** Installs what the lockfile says, and fails rather than change it. */
    Command install(Context context, boolean scripts);

    default boolean isInstalled() {
        return root().files().exists(root().path("node_modules"));
    }

    /** Runs of the package manager in one scratch copy. */
    interface Locker {
        /** Brings the lockfile in line with the manifests as they are now, or throws. */
        void lock();

        /** The same, for a lockfile that is a step on the way and will not be installed. */
        default void lockPinned() {
            lock();
        }

        /** Takes these packages to the newest versions that their ranges allow. It may change the manifests. */
        void unlock(List<String> names);

        /** The same for every package. */
        void refresh();

        /** The lockfile of pinned versions, changed so that the final ranges resolve to the same ones. */
        String unpinned(TextFile lockfile);

        /** The project in the scratch copy, where the package manager would leave that as it is and need not run again. */
        default Optional<NpmProject> settled() {
            return Optional.empty();
        }

        /** What an install of the result puts in place. */
        default LockedTree installed(NpmProject result) {
            return result.tree();
        }

        /** Whether an optional peer that happens to find a wrong version also keeps the lockfile from installing. */
        default boolean enforcesOptionalPeers() {
            return false;
        }

        /** Why the package manager would not install the lockfile that it has written, beside peers and engines. */
        default List<ResolutionConflict> conflicts(NpmProject result) {
            return List.of();
        }

        /** The result, in the style of the project's own lockfile. */
        default String restyled(TextFile lockfile) {
            return lockfile.text();
        }
    }
}
