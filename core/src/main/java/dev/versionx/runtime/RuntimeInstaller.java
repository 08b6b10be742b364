package dev.versionx.runtime;

import dev.versionx.host.Context;
import dev.versionx.host.DirectoryEntries;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Lists, downloads and installs the versions of one tool. Versionx does the rest: locks, staging, marking incomplete
 * installs, plans and versionx.lock. Only the methods that take a {@link Source} may use the network.
 */
public interface RuntimeInstaller {
    /** How far a user must trust an installer. */
    enum Level {
        BUILT_IN,
        DECLARATIVE,
        SCRIPT
    }

    String id();

    Level level();

    Set<Platform> platforms();

    /** The vendor's addresses that a mirror stands in for, without a slash at the end. Every download is below one. */
    default List<String> bases() {
        return List.of();
    }

    /** Programs that must be on PATH for it to be installed. */
    default List<String> requires() {
        return List.of();
    }

    /** Names for versions, beside the tags of its offers. */
    default Map<String, String> aliases(Context context) {
        return Map.of();
    }

    /** A version or the start of one, as this installer spells it. */
    default String spell(String version) {
        return version.replaceFirst("^v(?=\\d)", "");
    }

    /** Whether this can only mean one version, so that no list is needed. */
    default boolean isExact(String version) {
        return version.matches("\\d+\\.\\d+\\.\\d+(-[\\w.]+)?");
    }

    /** Oldest first. */
    List<Offer> available(Source source);

    /** The newest version that a request means. See {@link RuntimeVersions#pick}. */
    default Optional<String> resolve(Source source, String wanted) {
        List<Offer> offers = source.offers();
        return RuntimeVersions.pick(this, wanted, offers, offers);
    }

    /** Where a version comes from, or nothing if the vendor does not have it. Planning calls this. */
    Optional<Build> locate(Source source, String version);

    /** Whether it bakes in its path, and so is installed in place under a marker instead of staged and renamed. */
    default boolean installsInPlace() {
        return false;
    }

    /** Fills the install's directory, which exists and is empty. The build has this platform's artifact, if any. */
    void install(Source source, Install install, Build build);

    /** Throws unless what was installed runs, and is that version. */
    void verify(Context context, Install install);

    /** Called before the directory is deleted. */
    default void uninstall(Context context, Install install) {}

    default List<Path> binPaths(Context context, Install install) {
        return List.of(install.directory().resolve("bin"));
    }

    /** The variables that hold while this version is active. */
    default Map<String, String> env(Context context, Install install) {
        return Map.of();
    }

    default List<Path> binaries(Context context, Install install) {
        return binPaths(context, install).stream()
                .flatMap(directory -> DirectoryEntries.of(directory).stream())
                .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
                .toList();
    }

    /** The names of a plugin's own version files, such as {@code .terraform-version}. */
    default List<String> versionFiles(Context context) {
        return List.of();
    }

    /** The versions in one of its {@link #versionFiles}, where they are not simply its words. */
    default Optional<List<String>> readVersionFile(Context context, Path file) {
        return Optional.empty();
    }
}
