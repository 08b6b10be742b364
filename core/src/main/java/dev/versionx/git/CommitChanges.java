package dev.versionx.git;

import java.util.List;

/**
 * A commit, with the workspace files that it changed relative to its first parent.
 *
 * @param empty whether it changed no file at all, inside the workspace or outside
 * @param subtree for a commit of a subtree's upstream, that subtree's directory with its slash, and else empty
 */
public record CommitChanges(
        String id, List<String> parents, String message, List<Touch> touches, boolean empty, String subtree) {
    public CommitChanges(String id, List<String> parents, String message, List<Touch> touches, boolean empty) {
        this(id, parents, message, touches, empty, "");
    }

    /** {@code status} is git's letter, and the other two are the ids of the file's content. */
    public record Touch(String path, char status, String before, String after) {}

    public String subject() {
        return message.lines().findFirst().orElse("").strip();
    }

    public String shortId() {
        return id.substring(0, 7);
    }
}
