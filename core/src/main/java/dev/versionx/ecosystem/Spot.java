package dev.versionx.ecosystem;

import dev.versionx.text.Splice;

/** The text of a version or of a range, where it is defined. Its section and name tell it from all others in its file. */
public record Spot(String file, String section, String name, int offset, String text) {
    public static Spot of(Dependency.Site site, String text) {
        return new Spot(site.manifest(), site.section(), site.name(), site.offset(), text);
    }

    public Splice replacedBy(String replacement) {
        return new Splice(offset, offset + text.length(), replacement);
    }
}
