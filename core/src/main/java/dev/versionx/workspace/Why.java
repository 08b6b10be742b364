package dev.versionx.workspace;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.versionx.json.OmitEmpty;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How a workspace comes to depend on a package. */
public record Why(
        String workspace,
        String name,

        @JsonPropertyDescription("One for each version in each project.")
        List<Usage> packages,

        @JsonPropertyDescription("Projects that may depend on it in ways that are not listed.") @OmitEmpty
        List<Unchecked> unchecked,

        @OmitEmpty List<Unread> unread) {

    public record Usage(
            String name,

            @JsonPropertyDescription("Absent where nothing locks it.") @Nullable
            String version,

            String ecosystem,

            @JsonPropertyDescription("The project's top manifest.")
            String project,

            @JsonPropertyDescription("Whether it is known to be needed only for development.")
            boolean development,

            List<Path> paths,

            @JsonPropertyDescription("Whether the graph has more paths than are listed.")
            boolean truncated) {
        public Usage withPaths(List<Path> some) {
            return new Usage(name, version, ecosystem, project, development, some, truncated);
        }
    }

    public record Path(
            @JsonPropertyDescription("The manifest that it starts from.")
            String member,

            boolean development,

            @JsonPropertyDescription("From the member's own dependency to the package.")
            List<Link> links) {}

    public record Link(
            String name,
            @Nullable String version,

            @JsonPropertyDescription("What the one before asks of it. Absent where that is not recorded.") @Nullable
            String range,

            @JsonPropertyDescription("How many links before it are left out of a very long path.") @Nullable
            Integer skipped) {}

    public record Unchecked(String project, String reason) {}
}
