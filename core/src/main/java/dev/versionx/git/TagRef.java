package dev.versionx.git;

import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A local tag. {@code merged} says whether HEAD descends from its commit. */
public record TagRef(String name, String commit, boolean merged) {
    private static final Pattern ILLEGAL =
            Pattern.compile("[\\x00-\\x20\\x7f~^:?*\\[\\\\]|\\.\\.|@\\{|//|^[-/.]|/\\.|\\.lock(/|$)|[/.]$|^@?$");

    public static NavigableMap<String, TagRef> all(GitRepository repo) {
        Set<String> merged = repo.output("for-each-ref", "--merged=HEAD", "--format=%(refname:strip=2)", "refs/tags")
                .lines()
                .collect(Collectors.toSet());
        NavigableMap<String, TagRef> tags = new TreeMap<>();
        repo.output("for-each-ref", "--format=%(refname:strip=2) %(objectname) %(*objectname)", "refs/tags")
                .lines()
                .map(line -> line.split(" ", -1))
                .forEach(parts -> tags.put(
                        parts[0],
                        new TagRef(parts[0], parts[2].isEmpty() ? parts[1] : parts[2], merged.contains(parts[0]))));
        return tags;
    }

    /** By the rules of git check-ref-format. One that git could take for a flag is not. */
    public static boolean isLegal(String name) {
        return !ILLEGAL.matcher(name).find();
    }
}
