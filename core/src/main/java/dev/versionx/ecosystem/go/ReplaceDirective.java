package dev.versionx.ecosystem.go;

import dev.versionx.version.Version;
import java.util.Optional;

/**
 * A {@code replace} line.
 *
 * @param version the one version that it replaces, or none for all
 * @param module where it leads, unless that is a directory
 * @param directory as written
 */
record ReplaceDirective(
        ModulePath path, Optional<String> version, Optional<RequireDirective> module, Optional<String> directory) {
    boolean holdsFor(ModulePath other, Version at) {
        return path.equals(other) && version.map(at.toString()::equals).orElse(true);
    }
}
