package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.Dependency;
import dev.versionx.ecosystem.Sensitive;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.json.JsonDocument;
import dev.versionx.text.TextFile;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What differs between the package managers of one project. Manifests, ranges and the registry's protocol do not. */
interface Client {
    /** The program's name. */
    String name();

    Root root();

    default List<String> memberPatterns() {
        return root().manifest().workspaces();
    }

    /** Whether a member can have members of its own. */
    default boolean nestsWorkspaces() {
        return false;
    }

    default List<Slot> catalogs() {
        return List.of();
    }

    /** The objects whose keys force a package's version. */
    List<JsonDocument> overrides();

    /** The objects that give patch files by package. */
    default List<JsonDocument> patchedDependencies() {
        return List.of();
    }

    /** Whether an install fails where a package's {@code engines.node} rules this machine's Node out. */
    default boolean enforcesEngines(Access access) {
        return false;
    }

    default PeerRules peerRules() {
        return new PeerRules(List.of());
    }

    List<Sensitive> sensitiveSettings(Context context);

    /** Whether the user has a token with no address, which the package manager sends to whichever registry a repository names. */
    default boolean hasLooseToken(Context context) {
        Npmrc variables = Npmrc.ofEnvironment(context, "npm_config_");
        Npmrc own = Npmrc.load(
                context.directories().resolve(variables.get("userconfig").orElse("~/" + Npmrc.NAME)));
        return Stream.of(variables, own)
                .flatMap(layer -> layer.values().keySet().stream())
                .anyMatch(key -> key.matches("(?i)_(auth|auth-?token|password)"));
    }

    Access access(Context context);

    /** Writes the project's settings into the scratch copy, and makes sure that the right program is there. */
    Locker locker(Job job);

    /** Installs what the lockfile says, and fails rather than change it. */
    Command install(Context context, boolean scripts);

    default boolean isInstalled() {
        return root().files().exists(root().path("node_modules"));
    }

    /** Runs of the package manager in one scratch copy. */
    interface Locker {
        /** Brings the lockfile in line with the manifests as they are now, or throws. */
        void lock();

        /** The lockfile of pinned versions, changed so that the final ranges resolve to the same ones. */
        default String unpinned(TextFile lockfile) {
            return lockfile.text();
        }

        /** The moves for which the package manager has written a lockfile that it would not install, with the reason. */
        default Map<Dependency, String> refused(TextFile lockfile) {
            return Map.of();
        }

        /** The result, in the style of the project's own lockfile. */
        default String restyled(TextFile lockfile) {
            return lockfile.text();
        }
    }
}
