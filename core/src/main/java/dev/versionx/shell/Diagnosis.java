package dev.versionx.shell;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.versionx.json.OmitEmpty;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What {@code doctor} finds. It holds the names of variables, and never their values. */
public record Diagnosis(
        @JsonPropertyDescription("The program, the machine, the shell and the directories.")
        Map<String, String> facts,

        @OmitEmpty List<String> variables,
        @OmitEmpty List<String> settings,
        @OmitEmpty List<String> files,
        @OmitEmpty List<String> plugins,
        @OmitEmpty List<String> runtimes,
        List<Finding> problems) {
    public record Finding(String message, @Nullable String hint) {}
}
