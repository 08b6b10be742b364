package dev.versionx.plan;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import com.fasterxml.jackson.annotation.JsonTypeName;
import dev.versionx.json.OmitEmpty;
import dev.versionx.text.Patch;
import dev.versionx.text.Wording;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The edits of a release. */
public sealed interface ReleaseEdit extends Step.Edit {
    /** Gives a package its next version. Each released package has one, even where no file holds its version. */
    @JsonTypeName("set_version")
    record SetVersion(
            String description,
            String effect,
            String ecosystem,
            String name,
            String manifest,

            @JsonPropertyDescription(
                    "Where in the file. Absent where a tag or another package's step gives the version.")
            @Nullable
            String key,

            String from,
            String to,
            Bump bump,
            @OmitEmpty List<String> reasons)
            implements ReleaseEdit {
        public SetVersion described() {
            return new SetVersion(
                    "Set " + name + " to " + to,
                    key == null ? "Changes no file by itself" : "Changes " + from + " to " + to + " in " + manifest,
                    ecosystem,
                    name,
                    manifest,
                    key,
                    from,
                    to,
                    bump,
                    reasons);
        }

        @Override
        public String path() {
            return manifest;
        }

        @Override
        public SetVersion reversed() {
            return new SetVersion("", "", ecosystem, name, manifest, key, to, from, bump, List.of()).described();
        }
    }

    /** Moves a manifest's ranges on packages of the same workspace. */
    @JsonTypeName("set_ranges")
    record SetRanges(String description, String effect, String ecosystem, String manifest, List<RangeChange> changes)
            implements ReleaseEdit {
        public static SetRanges of(String ecosystem, String manifest, List<RangeChange> changes) {
            return new SetRanges(
                    "Set the internal ranges of " + manifest,
                    "Changes " + Wording.count(changes.size(), "range"),
                    ecosystem,
                    manifest,
                    List.copyOf(changes));
        }

        @Override
        public String path() {
            return manifest;
        }

        @Override
        public SetRanges reversed() {
            return of(
                    ecosystem,
                    manifest,
                    changes.stream()
                            .map(change -> new RangeChange(change.section(), change.name(), change.to(), change.from()))
                            .toList());
        }
    }

    record RangeChange(String section, String name, String from, String to) {}

    /** Replaces a version in one of the extra files that the repository names. */
    @JsonTypeName("replace_version")
    record ReplaceVersion(
            String description, String effect, String file, String name, String from, String to, Patch patch)
            implements ReleaseEdit {
        public static ReplaceVersion of(String file, String name, String from, String to, Patch patch) {
            return new ReplaceVersion(
                    "Set the version of " + name + " in " + file,
                    "Changes " + from + " to " + to,
                    file,
                    name,
                    from,
                    to,
                    patch);
        }

        @Override
        public String path() {
            return file;
        }

        @Override
        public ReplaceVersion reversed() {
            return of(file, name, to, from, patch.reversed());
        }
    }

    @JsonTypeName("patch_changelog")
    record PatchChangelog(String description, String effect, String file, Step.Action action, Patch patch)
            implements ReleaseEdit {
        public static PatchChangelog of(String file, Step.Action action, Patch patch) {
            return new PatchChangelog(
                    action.verb() + file, "Leaves the other entries as they are", file, action, patch);
        }

        @Override
        public String path() {
            return file;
        }

        @Override
        public PatchChangelog reversed() {
            return of(file, action.reversed(), patch.reversed());
        }
    }

    /** Writes or removes a changeset, or the record of those that prereleases have used. */
    @JsonTypeName("patch_changeset")
    record PatchChangeset(String description, String effect, String file, Step.Action action, Patch patch)
            implements ReleaseEdit {
        public static PatchChangeset of(String file, Step.Action action, Patch patch) {
            return new PatchChangeset(action.verb() + file, "Changes what the next release holds", file, action, patch);
        }

        @Override
        public String path() {
            return file;
        }

        @Override
        public PatchChangeset reversed() {
            return of(file, action.reversed(), patch.reversed());
        }
    }
}
