package dev.versionx.release.history;

import java.util.List;

/**
 * A commit, with what it did to the workspace's files against its first parent.
 *
 * @param empty whether it changed no file at all, inside the workspace or outside
 */
public record Revision(String id, List<String> parents, String message, List<Touch> touches, boolean empty) {
    /** {@code status} is git's letter, and {@code before} the id of the file's earlier content. */
    public record Touch(String path, char status, String before) {}

    public String subject() {
        return message.lines().findFirst().orElse("").strip();
    }

    public String shortId() {
        return id.substring(0, 7);
    }
}
