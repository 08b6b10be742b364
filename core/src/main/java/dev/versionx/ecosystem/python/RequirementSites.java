package dev.versionx.ecosystem.python;

import dev.versionx.registry.Dependency;
import dev.versionx.text.InputLimits;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Makes the place of each requirement in one file. A name that stands twice in one section gets a number, so that a
 * step can tell them apart.
 */
final class RequirementSites {
    private final Map<List<String>, Integer> seen = new HashMap<>();
    private int count;

    Dependency.Site next(String path, String section, String name, int offset) {
        InputLimits.ENTRIES.check(++count, path);
        int nth = seen.merge(List.of(section, Pep508Requirement.normalize(name)), 1, Integer::sum);
        return new Dependency.Site(path, nth == 1 ? section : section + "[" + nth + "]", name, offset);
    }
}
