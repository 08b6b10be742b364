package dev.versionx.text;

import java.util.List;

/** Keeps a list that is in alphabetical order that way. */
public final class AlphabeticalInsertion {
    private AlphabeticalInsertion() {}

    /** The index for a new name: by the alphabet where the list is in that order, whatever the case, and otherwise last. */
    public static int place(List<String> present, String fresh) {
        return present.stream().sorted(String.CASE_INSENSITIVE_ORDER).toList().equals(present)
                ? (int) present.stream()
                        .filter(name -> name.compareToIgnoreCase(fresh) < 0)
                        .count()
                : present.size();
    }
}
