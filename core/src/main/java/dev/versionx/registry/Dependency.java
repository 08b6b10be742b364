package dev.versionx.registry;

import dev.versionx.version.Requirement;
import dev.versionx.version.Version;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A workspace package's dependency on a package from a registry.
 *
 * @param member the manifest of the member that uses it
 * @param packageName what the registry calls it, which under an alias is not the site's name
 * @param site where the requirement is defined, which may be in another manifest
 * @param locked the version that the lockfile gives this member
 * @param frozen why it must not move at all, as in "pinned by overrides"
 */
public record Dependency(
        String member,
        String packageName,
        Site site,
        Requirement requirement,
        @Nullable Version locked,
        @Nullable String frozen) {

    /**
     * The place of a requirement's text. Dependencies with the same manifest and offset share that text, and move
     * together or not at all.
     *
     * @param offset in {@link dev.versionx.text.TextFile#text}
     */
    public record Site(String manifest, String section, String name, int offset) {}

    /** What stays the same when its manifest is edited. */
    public List<String> identity() {
        return List.of(member, packageName, site.manifest(), site.section(), site.name());
    }

    /** The version in use: the locked one while it fits the requirement, and otherwise the requirement's floor. */
    public Optional<Version> current() {
        return Optional.ofNullable(locked).filter(requirement::allows).or(requirement::floor);
    }
}
