package dev.versionx.runtime.install;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.runtime.ToolNames;
import dev.versionx.runtime.pin.DirectoryPins;
import dev.versionx.runtime.pin.Pin;
import dev.versionx.text.UntrustedText;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A tool as a user names it: {@code node}, or {@code node@20}. */
public record ToolRequest(String tool, @Nullable String version) {
    public static ToolRequest parse(String word) {
        String[] parts = word.strip().split("@", 2);
        if (!ToolNames.isSafe(ToolNames.tool(parts[0]))) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    UntrustedText.quote(word) + " names no tool",
                    "Write TOOL or TOOL@VERSION, as in node@22.");
        }
        return new ToolRequest(
                ToolNames.tool(parts[0]),
                parts.length == 1 ? null : Pin.given(parts[0], parts[1]).requested());
    }

    /** asdf's {@code node 20} is read as {@code node@20}. */
    public static List<ToolRequest> parse(List<String> words) {
        if (words.size() > 1
                && !words.get(0).contains("@")
                && words.stream()
                        .skip(1)
                        .allMatch(word -> word.matches(
                                        "(v?\\d[\\d.]*([-+a-z][\\w.+-]*)?|latest|system|lts|(latest|prefix|ref|path):.*|lts[/!-].*|temurin-.*)")
                                && !word.matches("\\d[a-z].*"))) {
            return words.stream()
                    .skip(1)
                    .map(version -> parse(words.get(0) + "@" + version))
                    .toList();
        }
        return words.stream().map(ToolRequest::parse).toList();
    }

    /** The directory's own pins where they ask the same, so that the lock holds. With no version and no pin, the latest. */
    public List<Pin> pins(DirectoryPins pins) {
        List<Pin> own = pins.active(tool).stream()
                .filter(pin -> version == null || pin.requested().equals(version))
                .toList();
        return own.isEmpty() ? List.of(Pin.given(tool, Objects.requireNonNullElse(version, "latest"))) : own;
    }
}
