package dev.versionx.cli.console;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.text.UntrustedText;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Checks of what was typed. */
public final class ArgumentChecks {
    private ArgumentChecks() {}

    public static VersionxException error(String message, String hint) {
        return new VersionxException(ErrorCode.INVALID_ARGUMENT, message, hint);
    }

    public static @Nullable String choice(String flag, @Nullable String value, String... allowed) {
        if (value != null && !List.of(allowed).contains(value)) {
            throw error(flag + " cannot be " + UntrustedText.quote(value), "Use " + String.join(" or ", allowed) + ".");
        }
        return value;
    }

    /** A path as the shell would take it. Shells leave the {@code ~} of {@code --prefix=~/x} to us. */
    public static Path path(Context context, String what, String typed) {
        if (typed.isEmpty()) {
            throw error(what + " is empty", "If it came from a variable, see that the variable is set.");
        }
        try {
            return typed.startsWith("~")
                    ? context.directories().resolve(typed)
                    : context.cwd().resolve(typed);
        } catch (InvalidPathException e) {
            throw error(what + " is not a path: " + UntrustedText.quote(typed), "Check its spelling and its encoding.");
        }
    }
}
