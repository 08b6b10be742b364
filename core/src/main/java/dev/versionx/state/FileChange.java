package dev.versionx.state;

import java.util.Optional;

/** A file's content before and after a run. An absent side is a file that does not exist. */
public final class FileChange {
    private final String path;
    private final Optional<byte[]> before;
    private final Optional<byte[]> after;

    public FileChange(String path, Optional<byte[]> before, Optional<byte[]> after) {
        this.path = path;
        this.before = before;
        this.after = after;
    }

    public String path() {
        return path;
    }

    public Optional<byte[]> before() {
        return before;
    }

    public Optional<byte[]> after() {
        return after;
    }
}
