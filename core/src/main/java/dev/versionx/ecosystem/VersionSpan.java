package dev.versionx.ecosystem;

import dev.versionx.registry.Dependency;
import dev.versionx.text.Splice;

/**
 * The span of a manifest that defines a version or a range. Its section and name tell it from all others in its file.
 */
public record VersionSpan(String file, String section, String name, int offset, String text) {
    public static VersionSpan of(Dependency.Site site, String text) {
        return new VersionSpan(site.manifest(), site.section(), site.name(), site.offset(), text);
    }

    public Splice replacedBy(String replacement) {
        return new Splice(offset, offset + text.length(), replacement);
    }
}
