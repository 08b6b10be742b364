package dev.versionx.shell;

import dev.versionx.host.PathFingerprint;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * The changes that entering a directory makes to PATH and other environment variables.
 *
 * @param paths the entries that go on PATH, in order
 * @param variables one with no value is unset
 * @param warning what a prompt says once, or nothing
 * @param status the active versions, for {@code --status}
 */
record EnvDelta(List<String> paths, Map<String, Optional<String>> variables, String warning, String status) {
    /** While this stays the same, a prompt has nothing to do. */
    String id() {
        return mark(String.join("\0", paths) + "\0\0"
                + variables.entrySet().stream().map(EnvDelta::assignment).collect(Collectors.joining("\0")) + "\0\0"
                + warning + "\0" + status);
    }

    /** {@code NAME=value}, or only the name of one that is unset. */
    static String assignment(Map.Entry<String, Optional<String>> variable) {
        return variable.getKey() + variable.getValue().map(value -> "=" + value).orElse("");
    }

    static String mark(String text) {
        return PathFingerprint.hex(PathFingerprint.hash(text));
    }
}
