package dev.versionx.error;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A failure that a user can act on: the message names the cause, and the hint says what to do next. */
public class VersionxException extends RuntimeException {
    private final ErrorCode code;
    private final String message;
    private final @Nullable String hint;

    public VersionxException(ErrorCode code, String message) {
        this(code, message, null, null);
    }

    public VersionxException(ErrorCode code, String message, @Nullable String hint) {
        this(code, message, hint, null);
    }

    public VersionxException(ErrorCode code, String message, @Nullable String hint, @Nullable Throwable cause) {
        super(message, cause);
        this.code = code;
        this.message = message;
        this.hint = hint;
    }

    /** An {@code io} error that reads "Cannot {@code action}: reason". */
    public static VersionxException io(String action, IOException cause) {
        return new VersionxException(ErrorCode.IO, "Cannot " + action + ": " + reason(cause), null, cause);
    }

    /** The JDK gives only the path as the message of the commonest file errors. */
    private static String reason(IOException cause) {
        if (cause instanceof AccessDeniedException) {
            return "permission denied";
        } else if (cause instanceof NoSuchFileException) {
            return "no such file or directory";
        } else if (cause instanceof NotDirectoryException || cause instanceof FileAlreadyExistsException) {
            return "a file is in the way at " + cause.getMessage();
        } else if (cause instanceof FileSystemException fileError && fileError.getReason() != null) {
            return fileError.getReason();
        }
        return Objects.requireNonNullElse(cause.getMessage(), cause.getClass().getSimpleName());
    }

    public ErrorCode code() {
        return code;
    }

    @Override
    public String getMessage() {
        return message;
    }

    public @Nullable String hint() {
        return hint;
    }

    public Problem problem() {
        return new Problem(code.id(), message, hint);
    }
}
