package dev.versionx.plan;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import com.fasterxml.jackson.annotation.JsonTypeName;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The steps that only make sense on the machine that planned them. Neither holds a value or a local path. */
public sealed interface ShellStep extends Step.Task {
    @Override
    default boolean permanent() {
        return false;
    }

    @Override
    default boolean fits(Root root) {
        return true;
    }

    /** Sets or removes one variable of a file's [env]. */
    @JsonTypeName("set_env")
    record SetEnv(
            String description,
            String effect,
            String file,
            String name,

            @JsonPropertyDescription(
                    "Names the old value, which stays in the data directory. Absent where there is none.")
            @Nullable
            String from,

            @JsonPropertyDescription("Names the new value in the same way.") @Nullable
            String to)
            implements ShellStep {
        public static SetEnv of(String file, String name, @Nullable String from, @Nullable String to) {
            return new SetEnv(
                    (to == null ? "Remove env." : "Set env.") + name + " in " + file,
                    "Changes 1 variable; its value is not shown",
                    file,
                    name,
                    from,
                    to);
        }

        @Override
        public String label() {
            return "the change of env." + name + " in " + file;
        }

        @Override
        public boolean needsPerson() {
            return true;
        }

        @Override
        public List<String> reads() {
            return List.of(file);
        }
    }

    /** Links a version that another manager installed into the data directory. */
    @JsonTypeName("adopt_runtime")
    record Adopt(String description, String effect, String tool, String version, String manager) implements ShellStep {
        public static Adopt of(String tool, String version, String manager) {
            return new Adopt(
                    "Adopt " + tool + " " + version + " from " + manager,
                    "Links installs/" + tool + "/" + version + " to that install, which stays where it is",
                    tool,
                    version,
                    manager);
        }

        @Override
        public String label() {
            return "the adoption of " + tool + " " + version;
        }
    }
}
