package dev.versionx.config;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.versionx.json.Json;
import dev.versionx.json.OmitEmpty;
import dev.versionx.text.TimeSpan;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** The content of versionx.toml, and of config.toml in the config directory. */
public record Config(
        @Nullable Layout workspace,
        @Nullable Update update,
        @Nullable ReleaseConfig release,
        @Nullable Policies policies,

        @JsonPropertyDescription("By tool: a version, a list of versions, or a table with version and options.")
        @OmitEmpty
        Map<String, JsonNode> runtimes,

        @JsonPropertyDescription("By tool: an address with the vendor's layout, to download from instead.") @OmitEmpty
        Map<String, String> mirrors,

        @JsonPropertyDescription("By tool: its plugin's git address, as URL or URL#REF.") @OmitEmpty
        Map<String, String> plugins,

        @JsonPropertyDescription("By tool: your own names for versions.") @OmitEmpty
        Map<String, Map<String, String>> alias,

        @JsonPropertyDescription("Variables for shells and shims. false unsets one. Results hide the values.")
        @OmitEmpty
        Map<String, JsonNode> env,

        @JsonPropertyDescription("Directories to put on PATH, relative to this file.") @OmitEmpty
        List<String> envPath,

        @JsonPropertyDescription("A dotenv file, relative to this file.") @Nullable
        String envFile,

        @JsonPropertyDescription("By name: the repositories of a virtual workspace, or the upstreams of subtrees.")
        @OmitEmpty
        Map<String, Repository> members,

        @JsonPropertyDescription("By name: the repository that holds a fleet's versionx-fleet.toml.") @OmitEmpty
        Map<String, Repository> fleets,

        @Nullable Settings settings) {
    public static final String FILE = "versionx.toml";

    /** The user's own, in the config directory. */
    public static final String USER_FILE = "config.toml";

    public static final Config EMPTY = Json.bind(Json.object(), Config.class);

    public record Layout(
            @Nullable Topology topology,

            @JsonPropertyDescription(
                    "Patterns of the directories that count, besides the top. Default: all that are found.")
            @Nullable
            List<String> members,

            @JsonPropertyDescription("Patterns of directories that do not count, with all below them.") @OmitEmpty
            List<String> exclude,

            @JsonPropertyDescription("Fleets whose runtimes and policy hold here, as fleet://NAME/baseline.") @OmitEmpty
            List<String> inherit) {}

    public record Repository(
            @JsonPropertyDescription("Its address.") @Nullable
            String git,

            @JsonPropertyDescription("Its branch. Default: the remote's own.") @Nullable
            String ref,

            @JsonPropertyDescription("An existing checkout, from this file's directory.") @Nullable
            String path) {}

    public record Policies(
            @JsonProperty("default")
            @JsonPropertyDescription("The policy file. Default: versionx.policy.toml.")
            @Nullable
            String file) {}

    public record Settings(
            @JsonPropertyDescription("Refuse a runtime whose vendor's signature cannot be checked.") @Nullable
            Boolean requireSignatures,

            @Nullable Boolean alwaysKeepDownload,
            @Nullable Boolean alwaysKeepInstall,
            @Nullable Boolean asdfCompat,
            @Nullable Boolean disableDefaultShorthands,
            @Nullable Boolean experimental,
            @Nullable Integer jobs,
            @Nullable Boolean legacyVersionFile,
            @Nullable String logLevel,
            @Nullable String missingRuntimeBehavior,
            @Nullable String pluginAutoupdateLastCheckDuration,
            @Nullable Boolean raw,
            @Nullable String shorthandsFile,

            @JsonPropertyDescription("It counts only in the user's own file.") @OmitEmpty
            List<String> trustedConfigPaths,

            @Nullable Boolean verbose,
            @Nullable Boolean yes) {}

    public enum Topology {
        SINGLE,
        SUBMODULE,
        SUBTREE,
        VIRTUAL,
        REF
    }

    public record Update(
            @JsonPropertyDescription("How far updates go. Default: compatible.") @Nullable
            Target to,

            @JsonPropertyDescription("How long a version must have been published. Default: 24h.") @Nullable
            TimeSpan minAge,

            @JsonPropertyDescription("Packages that are never looked up or moved. * matches anything.") @OmitEmpty
            List<String> ignore,

            @JsonPropertyDescription("By package: patch, compatible, or a bound such as <19.") @OmitEmpty
            Map<String, Limit> limits,

            @JsonPropertyDescription("By group's name: packages that move together.") @OmitEmpty
            Map<String, List<String>> groups,

            @JsonPropertyDescription("What becomes of a requirement's text. Default: bump.") @Nullable
            RangeStrategy range,

            @JsonPropertyDescription("Hold back the packages whose look-up fails, and go on. Default: false.") @Nullable
            Boolean keepGoing) {
        public Update(
                @Nullable Target to,
                @Nullable TimeSpan minAge,
                List<String> ignore,
                Map<String, Limit> limits,
                Map<String, List<String>> groups) {
            this(to, minAge, ignore, limits, groups, null, null);
        }

        public Duration minimumAge() {
            return minAge == null ? Duration.ofHours(24) : minAge.duration();
        }
    }

    public Layout layout() {
        return workspace != null ? workspace : new Layout(null, null, List.of(), List.of());
    }

    public ReleaseConfig releases() {
        return release != null ? release : ReleaseConfig.EMPTY;
    }

    public Update updates() {
        return update != null ? update : new Update(null, null, List.of(), Map.of(), Map.of());
    }
}
