package dev.versionx.plan;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonTypeName;
import dev.versionx.json.OmitEmpty;
import dev.versionx.text.Patch;
import dev.versionx.text.Wording;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One thing that a plan does. Apply and every rendering work from the typed fields; {@code description} and {@code
 * effect} are prose for a reader of the JSON. Paths are relative to the workspace, with {@code /} between names.
 */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
public sealed interface Step {
    String description();

    String effect();

    /** Whether a plan with this root may hold the step. */
    default boolean fits(Root root) {
        return root == Root.WORKSPACE;
    }

    /** A step that changes one file, and can be taken back. */
    sealed interface Edit extends Step
            permits MoveRuntime,
                    ReleaseEdit,
                    SetDependency,
                    PatchManifest,
                    PatchLockfile,
                    PatchConfig,
                    SetWaiver,
                    RuntimeStep.SetPins {
        String path();

        Edit reversed();
    }

    /** A step that does anything else. Tasks come after the edits, and the permanent ones last. */
    sealed interface Task extends Step
            permits FleetStep,
                    ShellStep,
                    PluginStep,
                    ReleaseTask,
                    RuntimeStep.Install,
                    RuntimeStep.Uninstall,
                    InstallDependencies {
        /** Whether a later failure cannot roll it back. */
        boolean permanent();

        /** A few words from its typed fields, for a list of what is done and what remains. */
        String label();

        /** Whether it sends something out or lets strangers' code in, so that an agent needs a person's approval for it. */
        default boolean needsPerson() {
            return false;
        }

        /** The addresses that it downloads from. */
        default List<String> addresses() {
            return List.of();
        }

        /** The workspace's files that decide what it does. They must be among the plan's prerequisites. */
        default List<String> reads() {
            return List.of();
        }
    }

    /** What an edit does to the file itself. */
    enum Action {
        CREATE,
        MODIFY,
        DELETE;

        public String verb() {
            return switch (this) {
                case CREATE -> "Create ";
                case MODIFY -> "Patch ";
                case DELETE -> "Delete ";
            };
        }

        Action reversed() {
            return switch (this) {
                case CREATE -> DELETE;
                case MODIFY -> MODIFY;
                case DELETE -> CREATE;
            };
        }
    }

    /** Replaces the text of one requirement, where it is defined. */
    @JsonTypeName("set_dependency")
    record SetDependency(
            String description,
            String effect,
            String manifest,

            @JsonPropertyDescription("Where in the manifest. Absent for wherever the name has this requirement.")
            @Nullable
            String section,

            String name,
            String from,
            String to,

            @JsonPropertyDescription("How the version in use moves.") @Nullable
            Move move)
            implements Edit {

        public static SetDependency of(
                String manifest, @Nullable String section, String name, String from, String to, @Nullable Move move) {
            return new SetDependency(
                    "Set " + name + " to " + to,
                    "Changes " + from + " to " + to + " in " + manifest,
                    manifest,
                    section,
                    name,
                    from,
                    to,
                    move);
        }

        @Override
        public String path() {
            return manifest;
        }

        @Override
        public SetDependency reversed() {
            return of(manifest, section, name, to, from, move == null ? null : move.reversed());
        }
    }

    /** What a reviewer wants to know of a {@link SetDependency}. Apply does not use it. */
    record Move(
            @JsonPropertyDescription("The packages that this requirement governs, unless that is just the name.")
            @OmitEmpty
            List<String> packages,

            String from,
            String to,

            @JsonPropertyDescription("Absent where only the requirement catches up with the lockfile.") @Nullable
            Bump bump,

            @Nullable String group,

            @JsonPropertyDescription("The package's source or changelog.") @Nullable
            String link) {
        Move reversed() {
            return new Move(packages, to, from, bump, group, link);
        }
    }

    /** Applies what the package manager did to a lockfile in a scratch copy. */
    @JsonTypeName("patch_lockfile")
    record PatchLockfile(
            String description,
            String effect,
            String lockfile,
            Action action,

            @JsonPropertyDescription("What the patch does to packages. Apply checks it against the patch.")
            List<LockChange> changes,

            @JsonPropertyDescription("Unified diff hunks against the file as the earlier steps leave it.")
            Patch patch)
            implements Edit {

        public static PatchLockfile of(String lockfile, Action action, List<LockChange> changes, Patch patch) {
            long added =
                    changes.stream().filter(change -> change.from() == null).count();
            long removed =
                    changes.stream().filter(change -> change.to() == null).count();
            String effect = "Moves " + Wording.count(changes.size() - added - removed, "package") + ", adds " + added
                    + " and removes " + removed;
            return new PatchLockfile(action.verb() + lockfile, effect, lockfile, action, List.copyOf(changes), patch);
        }

        @Override
        public String path() {
            return lockfile;
        }

        @Override
        public PatchLockfile reversed() {
            return of(
                    lockfile,
                    action.reversed(),
                    changes.stream().map(LockChange::reversed).toList(),
                    patch.reversed());
        }
    }

    /** Edits a versionx.toml. */
    @JsonTypeName("patch_config")
    record PatchConfig(
            String description,
            String effect,
            String file,
            Action action,

            @JsonPropertyDescription("What the patch does to settings. Apply checks it against the patch.")
            List<Setting> changes,

            Patch patch)
            implements Edit {
        @Override
        public boolean fits(Root root) {
            return root == Root.WORKSPACE || root == Root.CONFIG;
        }

        public static PatchConfig of(String file, Action action, List<Setting> changes, Patch patch) {
            return new PatchConfig(
                    action.verb() + file,
                    "Changes " + Wording.count(changes.size(), "setting"),
                    file,
                    action,
                    List.copyOf(changes),
                    patch);
        }

        @Override
        public String path() {
            return file;
        }

        @Override
        public PatchConfig reversed() {
            return of(
                    file,
                    action.reversed(),
                    changes.stream()
                            .map(change -> new Setting(change.key(), change.to(), change.from()))
                            .toList(),
                    patch.reversed());
        }
    }

    /** A setting's value before and after, as JSON text. It is absent where the key is. */
    record Setting(
            String key, @Nullable String from, @Nullable String to) {}

    /** Has a project's package manager install what its lockfile says. This cannot be taken back, so it comes last. */
    @JsonTypeName("install_dependencies")
    record InstallDependencies(
            String description,
            String effect,
            String manifest,
            String manager,

            @JsonPropertyDescription("Whether the packages' own scripts and builds run.")
            boolean scripts)
            implements Task {
        @Override
        public boolean permanent() {
            return true;
        }

        @Override
        public String label() {
            return "the " + manager + " install of " + manifest;
        }

        @Override
        public List<String> reads() {
            return List.of(manifest);
        }

        public static InstallDependencies of(String manifest, String manager, boolean scripts) {
            return new InstallDependencies(
                    "Install the dependencies of " + manifest + " with " + manager,
                    (scripts ? "Runs install scripts" : "Runs no install scripts") + ", and cannot be rolled back",
                    manifest,
                    manager,
                    scripts);
        }
    }
}
