package dev.versionx.policy;

import dev.versionx.text.TextFile;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A file before and after a plan, under one of the paths by which programs reach it.
 *
 * @param edited the path that the plan's steps name, which differs from {@code path} where a symbolic link joins them
 * @param real where it is once links are followed
 */
record ChangedFile(String path, String edited, Path real, Optional<TextFile> before, Optional<TextFile> after) {
    /** The same change, as a reader of the other path sees it. */
    ChangedFile at(String other) {
        return other.equals(path)
                ? this
                : new ChangedFile(
                        other,
                        edited,
                        real,
                        before.map(file -> TextFile.of(other, file.text())),
                        after.map(file -> TextFile.of(other, file.text())));
    }

    /** The lines that it has more often than it had. */
    List<String> newLines() {
        Map<String, Integer> unmatched = new HashMap<>();
        before.ifPresent(file -> file.text().lines().forEach(line -> unmatched.merge(line, 1, Integer::sum)));
        return after.stream()
                .flatMap(file -> file.text().lines())
                .filter(line -> unmatched.merge(line, -1, Integer::sum) < 0)
                .toList();
    }
}
