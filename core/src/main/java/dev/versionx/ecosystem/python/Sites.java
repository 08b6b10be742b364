package dev.versionx.ecosystem.python;

import dev.versionx.ecosystem.Dependency;
import dev.versionx.text.Limits;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The sites of one file. A name that stands twice in one section gets a number, so that a step can tell them apart. */
final class Sites {
    private final Map<List<String>, Integer> seen = new HashMap<>();
    private int count;

    Dependency.Site next(String path, String section, String name, int offset) {
        Limits.ENTRIES.check(++count, path);
        int nth = seen.merge(List.of(section, Pep508.normalize(name)), 1, Integer::sum);
        return new Dependency.Site(path, nth == 1 ? section : section + "[" + nth + "]", name, offset);
    }
}
