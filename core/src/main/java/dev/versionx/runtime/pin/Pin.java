package dev.versionx.runtime.pin;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.runtime.RuntimeVersions;
import dev.versionx.runtime.ToolNames;
import dev.versionx.text.UntrustedText;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One runtime version that a version file or a variable asks for.
 *
 * @param requested as it was written, such as {@code 20}, {@code lts/iron} or {@code path:./tool}
 * @param file absent for a variable or the command line
 * @param source the file's path, the variable's name, or words for the command line
 */
public record Pin(
        String tool,
        String requested,
        Map<String, String> options,
        @Nullable Path file,
        String source) {
    public static final String SYSTEM = "system";

    /** From {@code node@20}. */
    public static Pin given(String tool, String requested) {
        if (!RuntimeVersions.isRequest(requested)) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    UntrustedText.quote(requested) + " is no version of " + UntrustedText.line(tool, 80),
                    "Give a version, its start, a range, latest, lts, system, ref:REF or path:DIR.");
        }
        return new Pin(ToolNames.tool(tool), requested, Map.of(), null, "the command line");
    }

    /** Whether the file is one that the tool or its package manager obeys by itself, as with go.mod. */
    public boolean isAmbient() {
        return file != null && PinFiles.AMBIENT.contains(String.valueOf(file.getFileName()));
    }

    @Override
    public String toString() {
        return UntrustedText.line(tool + "@" + requested, 300);
    }
}
