package dev.versionx.git;

import dev.versionx.text.Glob;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/**
 * One line of a .gitignore.
 *
 * @param segments each empty one is {@code **}
 */
record IgnoreRule(boolean negated, boolean onlyDirectories, boolean anchored, List<Optional<Glob>> segments) {
    /** Nothing for a comment, a blank line, or a pattern that can match nothing. */
    static Optional<IgnoreRule> parse(String line) {
        int end = line.length();
        while (end > 0 && line.charAt(end - 1) == ' ' && !line.startsWith("\\", end - 2)) {
            end--;
        }
        boolean negated = line.startsWith("!");
        boolean onlyDirectories = line.startsWith("/", end - 1);
        String pattern = line.substring(negated ? 1 : 0, onlyDirectories ? end - 1 : end);
        if (pattern.isEmpty() || line.startsWith("#")) {
            return Optional.empty();
        }
        boolean anchored = pattern.contains("/");
        List<Optional<Glob>> segments = new ArrayList<>();
        try {
            for (String segment :
                    pattern.substring(pattern.startsWith("/") ? 1 : 0).split("/", -1)) {
                segments.add(
                        anchored && segment.matches("\\*\\*+")
                                ? Optional.empty()
                                : Optional.of(new Glob(segment, false)));
            }
        } catch (IllegalArgumentException unclosed) {
            return Optional.empty();
        }
        // At the end, ** is what lies inside, and not the directory itself.
        if (segments.get(segments.size() - 1).isEmpty()) {
            segments.add(Optional.of(new Glob("*", false)));
        }
        return Optional.of(new IgnoreRule(negated, onlyDirectories, anchored, segments));
    }

    /** {@code names} lead from the rule's directory to the entry. */
    boolean matches(List<String> names, boolean isDirectory) {
        if (onlyDirectories && !isDirectory) {
            return false;
        } else if (!anchored) {
            return segments.get(0).orElseThrow().matches(names.get(names.size() - 1));
        }
        BitSet places = new BitSet();
        places.set(0);
        for (int index = 0; index < segments.size() && !places.isEmpty(); index++) {
            BitSet next = new BitSet();
            Glob glob = segments.get(index).orElse(null);
            if (glob == null) {
                next.set(places.nextSetBit(0), names.size() + 1);
            } else {
                places.stream()
                        .filter(at -> at < names.size() && glob.matches(names.get(at)))
                        .forEach(at -> next.set(at + 1));
            }
            places = next;
        }
        return places.get(names.size());
    }
}
