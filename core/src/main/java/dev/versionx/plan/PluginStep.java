package dev.versionx.plan;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import com.fasterxml.jackson.annotation.JsonTypeName;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The steps that change {@code plugins/NAME} in the data directory. Each runs a plugin's code, so each needs a person. */
public sealed interface PluginStep extends Step.Task {
    String name();

    @Override
    default boolean permanent() {
        return false;
    }

    @Override
    default boolean needsPerson() {
        return true;
    }

    @Override
    default boolean fits(Root root) {
        return true;
    }

    /** What the user takes on with a plugin. */
    static String warning(boolean scripts) {
        return scripts
                ? "will run that repository's code with your rights, now and whenever the tool is used"
                : "runs no scripts, and decides which programs are downloaded and run";
    }

    /** Puts one commit of a repository in place of whatever plugin has the name. */
    @JsonTypeName("add_plugin")
    record Add(
            String description,
            String effect,
            String name,
            String url,

            @JsonPropertyDescription("The tag, major version or branch that was asked for.") @Nullable
            String ref,

            String commit,

            @JsonPropertyDescription("The commit that it replaces.") @Nullable
            String from,

            @JsonPropertyDescription("False for a declarative plugin. Apply checks it.")
            boolean scripts)
            implements PluginStep {
        public static Add of(
                String name, String url, @Nullable String ref, String commit, @Nullable String from, boolean scripts) {
            return new Add(
                    (from == null ? "Add" : "Update") + " the plugin " + name,
                    "Clones " + url + " at " + commit + ", and " + warning(scripts),
                    name,
                    url,
                    ref,
                    commit,
                    from,
                    scripts);
        }

        @Override
        public List<String> addresses() {
            return List.of(url.replaceFirst("^([^/:]+):(?!//)", "ssh://$1/"));
        }

        @Override
        public String label() {
            return "the plugin " + name + " from " + url;
        }
    }

    /** Makes a directory of this machine the plugin, as it is now and as it will be. */
    @JsonTypeName("link_plugin")
    record Link(
            String description,
            String effect,
            String name,

            @JsonPropertyDescription("The directory, from the plan's root.")
            String target)
            implements PluginStep {
        public static Link of(String name, String target) {
            return new Link("Link the plugin " + name, "Links " + target + ", and " + warning(true), name, target);
        }

        @Override
        public String label() {
            return "the link of the plugin " + name;
        }
    }

    /** Takes a plugin away. The versions that it installed stay, and so does a link's directory. */
    @JsonTypeName("remove_plugin")
    record Remove(
            String description,
            String effect,
            String name,

            @JsonPropertyDescription("Whether its pre-plugin-remove script runs.")
            boolean hook)
            implements PluginStep {
        public static Remove of(String name, boolean hook) {
            return new Remove(
                    "Remove the plugin " + name,
                    "Removes plugins/" + name + ", and keeps the installed versions",
                    name,
                    hook);
        }

        @Override
        public String label() {
            return "the removal of the plugin " + name;
        }
    }
}
