package dev.versionx.policy;

import com.fasterxml.jackson.annotation.JsonTypeName;
import dev.versionx.ecosystem.Ecosystem;
import dev.versionx.plan.Bump;
import dev.versionx.plan.Step;
import dev.versionx.registry.Dependency;
import dev.versionx.runtime.ToolNames;
import dev.versionx.text.Wildcard;
import dev.versionx.version.Version;
import dev.versionx.workspace.OpenProject;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One thing that a rule can object to: a step, or a package or runtime that enters the workspace or moves in it. */
sealed interface RuleSubject {
    /** The packages that it concerns. */
    List<Name> names();

    /** The members that it concerns. */
    List<Place> places();

    @Nullable
    String file();

    /** Whether it is what the plan is for, as against what follows from that. */
    boolean isPrimary();

    /** With no ecosystem it is a runtime's or a plugin's. */
    record Name(String text, @Nullable Ecosystem ecosystem) {
        boolean matches(String pattern) {
            return Wildcard.matches(canonical(ecosystem, pattern.strip()), canonical(ecosystem, text));
        }

        static String canonical(@Nullable Ecosystem ecosystem, String name) {
            return ecosystem == null ? ToolNames.tool(name) : ecosystem.canonicalName(name);
        }
    }

    record Place(Path directory, @Nullable String name) {
        /** A pattern is a member's name, or a directory relative to {@code base} with all below it. */
        boolean matches(String pattern, Path base) {
            String path = base.relativize(directory).toString();
            String wanted = pattern.strip().replaceFirst("^\\./", "").replaceFirst("/+$", "");
            return (name != null && Wildcard.matches(wanted, name))
                    || Wildcard.matches(wanted, path.isEmpty() ? "." : path)
                    || Wildcard.matches(wanted + "/*", path);
        }
    }

    /**
     * A package at a version that it was not at before.
     *
     * @param from absent where it is new and was not removed lately, and when a workspace is judged as it stands
     * @param bump absent where it is new
     * @param dependency its declaration. A transitive package has none.
     * @param replaced the declaration that it had
     */
    record Move(
            OpenProject open,
            String name,
            @Nullable String from,
            String to,
            @Nullable Bump bump,
            @Nullable Dependency dependency,
            @Nullable Dependency replaced,
            List<Place> places,
            String file)
            implements RuleSubject {
        @Override
        public List<Name> names() {
            return List.of(new Name(name, open.ecosystem()));
        }

        @Override
        public boolean isPrimary() {
            return dependency != null;
        }

        /** Whether only its range changed, with no lockfile to say which version an install would take. */
        boolean isUnlockedWidening() {
            return dependency != null && replaced != null && dependency.locked() == null && to.equals(from);
        }

        /** Whether its requirement allows a version that the replaced one did not. */
        boolean newlyAllows(Version version) {
            return dependency != null
                    && replaced != null
                    && dependency.requirement().allows(version)
                    && !replaced.requirement().allows(version);
        }

        Optional<Version> version() {
            return open.ecosystem().version(to);
        }

        @Override
        public String toString() {
            return name + " " + to + (isPrimary() ? "" : " (transitive)");
        }
    }

    /**
     * A version of a runtime that is installed or pinned.
     *
     * @param requested the pin that resolved to it, for an entry of versionx.lock
     */
    record Tool(
            String name,
            String version,
            @Nullable String requested,
            List<Place> places,
            @Nullable String file) implements RuleSubject {
        @Override
        public List<Name> names() {
            return List.of(new Name(name, null));
        }

        @Override
        public boolean isPrimary() {
            return true;
        }
    }

    /**
     * A step of the plan.
     *
     * @param moves those that the step causes
     * @param changes what the plan makes of the step's file. Of several steps on one file, only one has them.
     */
    record Act(
            Step step,
            List<Move> moves,
            List<ChangedFile> changes,
            List<Name> names,
            List<Place> places,
            @Nullable String file)
            implements RuleSubject {
        @Override
        public boolean isPrimary() {
            return !(step instanceof Step.PatchLockfile) && moves.isEmpty();
        }

        String type() {
            return step.getClass().getAnnotation(JsonTypeName.class).value();
        }

        @Override
        public String toString() {
            return step instanceof Step.Task task
                    ? task.label()
                    : type() + (step instanceof Step.SetDependency set ? " of " + set.name() : "") + " in " + file;
        }
    }
}
