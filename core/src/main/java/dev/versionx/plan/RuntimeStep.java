package dev.versionx.plan;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import com.fasterxml.jackson.annotation.JsonTypeName;
import dev.versionx.json.OmitEmpty;
import dev.versionx.text.Patch;
import dev.versionx.text.Wording;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The steps that pin, install and remove runtimes. */
public sealed interface RuntimeStep {
    /** Changes the versions that a version file asks for. */
    @JsonTypeName("set_pins")
    record SetPins(
            String description,
            String effect,
            String file,
            Step.Action action,

            @JsonPropertyDescription("What the patch does to pins. Apply checks it against the patch.")
            List<PinChange> changes,

            Patch patch)
            implements RuntimeStep, Step.Edit {
        public static SetPins of(String file, Step.Action action, List<PinChange> changes, Patch patch) {
            return new SetPins(
                    action.verb() + file,
                    "Changes " + Wording.count(changes.size(), "pin"),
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
        public boolean fits(Root root) {
            return root != Root.DATA;
        }

        @Override
        public SetPins reversed() {
            return of(
                    file,
                    action.reversed(),
                    changes.stream().map(PinChange::reversed).toList(),
                    patch.reversed());
        }
    }

    /** A tool's versions before and after. There are none where it is not pinned. */
    record PinChange(
            String tool,
            @OmitEmpty List<String> from,
            @OmitEmpty List<String> to) {
        public PinChange reversed() {
            return new PinChange(tool, to, from);
        }
    }

    /** Puts one version into the data directory. */
    @JsonTypeName("install_runtime")
    record Install(
            String description,
            String effect,
            String tool,
            String version,
            String platform,

            @JsonPropertyDescription("The vendor's address. Absent where another program downloads for itself.")
            @Nullable
            String url,

            @JsonPropertyDescription("The address at the mirror that was set while planning.") @Nullable
            String mirror,

            @Nullable String sha256,
            Signing signing,

            @JsonPropertyDescription("Whether an install that is there is replaced.")
            boolean replace,

            @JsonPropertyDescription("Whose mirrors and pinned tools hold. Absent for the root.") @Nullable
            String directory,

            @JsonPropertyDescription("The pin's options, for its installer.") @OmitEmpty
            Map<String, String> options)
            implements RuntimeStep, Step.Task {
        @Override
        public boolean permanent() {
            return false;
        }

        @Override
        public List<String> addresses() {
            return Stream.ofNullable(mirror == null ? url : mirror).toList();
        }

        @Override
        public String label() {
            return "the install of " + tool + " " + version;
        }

        @Override
        public boolean fits(Root root) {
            return true;
        }
    }

    /** Deletes one version from the data directory. */
    @JsonTypeName("uninstall_runtime")
    record Uninstall(String description, String effect, String tool, String version) implements RuntimeStep, Step.Task {
        public static Uninstall of(String tool, String version) {
            return new Uninstall(
                    "Uninstall " + tool + " " + version,
                    "Deletes installs/" + tool + "/" + version + ", and cannot be rolled back",
                    tool,
                    version);
        }

        @Override
        public boolean permanent() {
            return true;
        }

        @Override
        public String label() {
            return "the removal of " + tool + " " + version;
        }

        @Override
        public boolean fits(Root root) {
            return true;
        }
    }
}
