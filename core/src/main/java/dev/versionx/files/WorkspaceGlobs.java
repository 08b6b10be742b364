package dev.versionx.files;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.text.Glob;
import dev.versionx.text.InputLimits;
import dev.versionx.text.UntrustedText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Member patterns as package managers write them: {@code *}, {@code **}, {@code ?}, {@code [a-z]} and {@code {a,b}}. One
 * that starts with {@code !} takes away from those before it. No wildcard matches node_modules or a hidden name.
 */
public final class WorkspaceGlobs {
    private WorkspaceGlobs() {}

    /** The matching directories, relative to {@code base} and sorted. */
    public static List<String> directories(Path base, List<String> patterns) {
        Set<String> matches = new TreeSet<>();
        for (String pattern : patterns) {
            InputLimits.TERM.check(pattern.length(), "The member pattern " + UntrustedText.quote(pattern));
            boolean excludes = pattern.startsWith("!");
            Set<String> found = new HashSet<>();
            expand(base, ".", List.of(pattern.substring(excludes ? 1 : 0).split("/+", -1)), found);
            if (excludes) {
                matches.removeAll(found);
            } else {
                matches.addAll(found);
            }
        }
        return List.copyOf(matches);
    }

    private static void expand(Path base, String at, List<String> segments, Set<String> found) {
        if (!Files.isDirectory(base.resolve(at))) {
            return;
        } else if (segments.isEmpty()) {
            found.add(at);
            return;
        }
        String segment = segments.get(0);
        List<String> rest = segments.subList(1, segments.size());
        if (segment.equals("**")) {
            expand(base, at, rest, found);
            children(base, at).stream()
                    .filter(child -> !Files.isSymbolicLink(base.resolve(child)))
                    .forEach(child -> expand(base, child, segments, found));
        } else if (segment.matches(".*[*?\\[{].*")) {
            Glob glob = glob(segment);
            children(base, at).stream()
                    .filter(child -> glob.matches(FileSnapshot.fileName(child)))
                    .forEach(child -> expand(base, child, rest, found));
        } else {
            expand(base, FileSnapshot.join(at, segment), rest, found);
        }
    }

    private static Glob glob(String segment) {
        try {
            return new Glob(segment, true);
        } catch (IllegalArgumentException e) {
            throw new VersionxException(
                    ErrorCode.CONFIG_INVALID,
                    "The member pattern " + UntrustedText.quote(segment) + " is not valid: " + e.getMessage(),
                    null,
                    e);
        }
    }

    private static List<String> children(Path base, String at) {
        try (Stream<Path> entries = Files.list(base.resolve(at))) {
            return entries.map(entry -> entry.getFileName().toString())
                    .filter(name -> !name.startsWith(".") && !name.equals("node_modules"))
                    .map(name -> FileSnapshot.join(at, name))
                    .toList();
        } catch (IOException e) {
            throw VersionxException.io("list " + base.resolve(at), e);
        }
    }
}
