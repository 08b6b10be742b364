package dev.versionx.git;

import dev.versionx.error.VersionxException;
import dev.versionx.text.Limits;
import dev.versionx.text.TextFile;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.eclipse.jgit.ignore.IgnoreNode;
import org.jspecify.annotations.Nullable;

/** The rules of the .gitignore files that hold in one directory. They hold outside git too. */
public final class Ignores {
    public static final String FILE = ".gitignore";

    private final @Nullable Ignores outer;
    private final Path directory;
    private final IgnoreNode rules = new IgnoreNode();

    private Ignores(@Nullable Ignores outer, Path directory, Path file) {
        this.outer = outer;
        this.directory = directory;
        if (Files.isRegularFile(file)) {
            try {
                TextFile text = TextFile.decode(file.toString(), Limits.SHORT_FILE.read(file, file.toString()));
                rules.parse(new ByteArrayInputStream(text.text().getBytes(StandardCharsets.UTF_8)));
            } catch (IOException e) {
                throw VersionxException.io("read " + file, e);
            }
        }
    }

    public static Ignores of(Path directory) {
        Path top = Git.top(directory).orElse(directory);
        return directory.equals(top)
                ? new Ignores(null, top, top.resolve(".git/info/exclude")).enter(top)
                : of(Objects.requireNonNull(directory.getParent())).enter(directory);
    }

    /** The rules in a directory just below this one. */
    public Ignores enter(Path child) {
        return new Ignores(this, child, child.resolve(FILE));
    }

    /** For an entry of this directory, or of one below it with no rules on the way. */
    public boolean ignores(Path entry, boolean isDirectory) {
        Boolean verdict = rules.getRules().isEmpty()
                ? null
                : rules.checkIgnored(directory.relativize(entry).toString(), isDirectory);
        return verdict != null ? verdict : outer != null && outer.ignores(entry, isDirectory);
    }
}
