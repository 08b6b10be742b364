package dev.versionx.git;

import dev.versionx.error.VersionxException;
import dev.versionx.text.InputLimits;
import dev.versionx.text.TextFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The .gitignore rules in effect in one directory, inherited ones included. They apply outside git too. */
public final class GitIgnores {
    public static final String FILE = ".gitignore";

    private final @Nullable GitIgnores outer;
    private final int prefixLength;
    private final List<IgnoreRule> rules = new ArrayList<>();

    private GitIgnores(@Nullable GitIgnores outer, Path directory, Path file) {
        this.outer = outer;
        this.prefixLength = directory.resolve("x").toString().length() - 1;
        if (Files.isRegularFile(file)) {
            try {
                TextFile text = TextFile.decode(file.toString(), InputLimits.SHORT_FILE.read(file, file.toString()));
                text.text().lines().forEach(line -> IgnoreRule.parse(line).ifPresent(rules::add));
            } catch (IOException e) {
                throw VersionxException.io("read " + file, e);
            }
        }
    }

    public static GitIgnores of(Path directory) {
        Path top = Git.top(directory).orElse(directory);
        return directory.equals(top)
                ? new GitIgnores(null, top, top.resolve(".git/info/exclude")).enter(top)
                : of(Objects.requireNonNull(directory.getParent())).enter(directory);
    }

    /** The rules in a directory just below this one. */
    public GitIgnores enter(Path child) {
        return new GitIgnores(this, child, child.resolve(FILE));
    }

    /** For an entry of this directory, or of one below it with no rules on the way. */
    public boolean ignores(Path entry, boolean isDirectory) {
        List<String> names = rules.isEmpty()
                ? List.of()
                : List.of(entry.toString().substring(prefixLength).split("/", -1));
        for (int last = rules.size() - 1; last >= 0; last--) {
            if (rules.get(last).matches(names, isDirectory)) {
                return !rules.get(last).negated();
            }
        }
        return outer != null && outer.ignores(entry, isDirectory);
    }
}
