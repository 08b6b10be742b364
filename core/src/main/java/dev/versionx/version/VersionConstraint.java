package dev.versionx.version;

import java.util.function.Predicate;

/**
 * What one release demands of another package's version, such as a peer range or a pin.
 *
 * @param packageName in its canonical form
 * @param range for a reader, as in {@code <5.5}
 */
public record VersionConstraint(String packageName, String range, Predicate<Version> allows) {}
