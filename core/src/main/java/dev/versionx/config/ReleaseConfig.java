package dev.versionx.config;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.versionx.json.OmitEmpty;
import dev.versionx.plan.Bump;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The {@code [release]} table. */
public record ReleaseConfig(
        @JsonPropertyDescription("What decides. Default: changesets where there are any, else commits.") @Nullable
        Source source,

        @JsonPropertyDescription("Groups that are always released together, at one version.") @OmitEmpty
        List<List<String>> fixed,

        @JsonPropertyDescription("Groups whose released members take the group's highest version.") @OmitEmpty
        List<List<String>> linked,

        @JsonPropertyDescription("Packages that are never released.") @OmitEmpty
        List<String> ignore,

        @JsonPropertyDescription("How far private packages are released. Default: tag.") @Nullable
        Reach privatePackages,

        @JsonPropertyDescription("By commit type: the bump, in place of the usual one.") @OmitEmpty
        Map<String, Bump> types,

        @JsonPropertyDescription("The form of tags, such as {name}-v{version}.") @Nullable
        String tag,

        @JsonPropertyDescription("The commit's subject. {releases} names what is released.") @Nullable
        String message,

        @JsonPropertyDescription("false: write no changelogs.") @Nullable
        Boolean changelog,

        @JsonPropertyDescription("Other files that hold the version, where all packages share one.") @OmitEmpty
        List<String> extraFiles,

        @JsonPropertyDescription("By package.") @OmitEmpty Map<String, ForPackage> packages) {
    public static final ReleaseConfig EMPTY = new ReleaseConfig(
            null, List.of(), List.of(), List.of(), null, Map.of(), null, null, null, List.of(), Map.of());

    public enum Source {
        CHANGESETS,
        COMMITS,
        BOTH
    }

    public enum Reach {
        SKIP,
        VERSION,
        TAG
    }

    public record ForPackage(
            @JsonPropertyDescription("Packages, in any language, whose every release also releases this one.")
            @OmitEmpty
            List<String> dependsOn,

            @JsonPropertyDescription("Other files that hold its version, from the top of the workspace.") @OmitEmpty
            List<String> extraFiles,

            @JsonPropertyDescription("The form of its tags.") @Nullable
            String tag) {}
}
