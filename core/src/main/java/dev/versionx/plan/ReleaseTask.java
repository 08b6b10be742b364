package dev.versionx.plan;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import com.fasterxml.jackson.annotation.JsonTypeName;
import dev.versionx.json.OmitEmpty;
import dev.versionx.text.Wording;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a release, or its undo, does in git and in registries. */
public sealed interface ReleaseTask extends Step.Task {
    @Override
    default boolean permanent() {
        return false;
    }

    /** What cannot be rolled back here is what is sent out. */
    @Override
    default boolean needsPerson() {
        return permanent();
    }

    /** Commits the plan's edits, with the user's own git. A plan has at most one. */
    @JsonTypeName("commit")
    record Commit(String description, String effect, String branch, String parent, String message, List<String> files)
            implements ReleaseTask {
        public static Commit of(String branch, String parent, String message, List<String> files) {
            return new Commit(
                    "Commit to " + branch,
                    "Commits " + Wording.count(files.size(), "file") + ", and runs git's hooks",
                    branch,
                    parent,
                    message,
                    List.copyOf(files));
        }

        @Override
        public String label() {
            return "the commit to " + branch;
        }
    }

    @JsonTypeName("tag")
    record Tag(
            String description,
            String effect,
            String name,

            @JsonPropertyDescription("Absent for the plan's own commit, or with none for HEAD.") @Nullable
            String commit,

            String message)
            implements ReleaseTask {
        public static Tag of(String name, @Nullable String commit, String message) {
            return new Tag("Tag " + name, "Makes an annotated tag", name, commit, message);
        }

        @Override
        public String label() {
            return "the tag " + name;
        }
    }

    /** One atomic push of a branch and of these tags. It never forces. */
    @JsonTypeName("push")
    record Push(
            String description,
            String effect,
            String remote,
            String branch,
            @OmitEmpty List<String> tags) implements ReleaseTask {
        public static Push of(String remote, String branch, List<String> tags) {
            return new Push(
                    "Push " + branch + " and " + Wording.count(tags.size(), "tag") + " to " + remote,
                    "Pushes all or nothing, and cannot be rolled back",
                    remote,
                    branch,
                    List.copyOf(tags));
        }

        @Override
        public boolean permanent() {
            return true;
        }

        @Override
        public String label() {
            return "the push to " + remote;
        }
    }

    /** Has a project's package manager publish one package, unless the registry has that version. */
    @JsonTypeName("publish")
    record Publish(
            String description,
            String effect,

            @JsonPropertyDescription("The manifest at the top of the package's project.")
            String project,

            String manager,
            String name,
            String version,

            @JsonPropertyDescription("Where it goes. Apply stops if the settings now say otherwise.")
            String registry,

            @JsonPropertyDescription("A prerelease's label, which npm takes as its dist-tag.") @Nullable
            String channel,

            @JsonPropertyDescription("For npm, where the package does not say.") @Nullable
            Visibility access)
            implements ReleaseTask {
        public Publish described() {
            return new Publish(
                    "Publish " + name + " " + version + " with " + manager,
                    "Runs the package's build, and cannot be rolled back",
                    project,
                    manager,
                    name,
                    version,
                    registry,
                    channel,
                    access);
        }

        @Override
        public boolean permanent() {
            return true;
        }

        @Override
        public String label() {
            return "the publishing of " + name + " " + version;
        }

        @Override
        public List<String> reads() {
            return List.of(project);
        }
    }

    enum Visibility {
        PUBLIC,
        RESTRICTED
    }

    /** Moves a branch from an unpushed commit back to its parent. The plan's edits take back its files. */
    @JsonTypeName("drop_commit")
    record DropCommit(String description, String effect, String branch, String commit) implements ReleaseTask {
        public static DropCommit of(String branch, String commit) {
            return new DropCommit(
                    "Remove the last commit of " + branch, "Moves the branch to its parent", branch, commit);
        }

        @Override
        public String label() {
            return "the removal of the last commit of " + branch;
        }
    }

    @JsonTypeName("delete_tag")
    record DeleteTag(
            String description,
            String effect,
            String name,

            @JsonPropertyDescription("The id that the tag must still have.")
            String object)
            implements ReleaseTask {
        public static DeleteTag of(String name, String object) {
            return new DeleteTag("Delete the tag " + name, "Deletes it here, and on no remote", name, object);
        }

        @Override
        public String label() {
            return "the deletion of the tag " + name;
        }
    }
}
