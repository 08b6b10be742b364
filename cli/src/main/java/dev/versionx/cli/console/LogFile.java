package dev.versionx.cli.console;

import dev.versionx.host.Context;
import dev.versionx.host.PrivateFiles;
import dev.versionx.text.UntrustedText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** VERSIONX_LOG_FILE, which gets the messages at or above VERSIONX_LOG_FILE_LEVEL. */
record LogFile(Context context, Optional<Path> file, String threshold) {
    private static final List<String> LEVELS = List.of("trace", "debug", "info", "warn", "error");

    static LogFile of(Context context) {
        return new LogFile(
                context,
                context.variable("VERSIONX_LOG_FILE").map(context.directories()::resolve),
                context.variable("VERSIONX_LOG_FILE_LEVEL")
                        .or(() -> context.variable("VERSIONX_LOG_LEVEL"))
                        .orElse("info"));
    }

    void write(String level, String message) {
        if (file.isPresent() && LEVELS.indexOf(level) >= LEVELS.indexOf(threshold)) {
            try {
                PrivateFiles.createDirectory(
                        Objects.requireNonNullElse(file.get().getParent(), file.get()));
                Files.writeString(
                        file.get(),
                        context.clock().instant() + " " + level + " " + UntrustedText.line(message, 2000) + "\n",
                        StandardOpenOption.CREATE,
                        StandardOpenOption.APPEND);
            } catch (IOException e) {
                // A log that cannot be written is no reason for the command to fail.
            }
        }
    }
}
