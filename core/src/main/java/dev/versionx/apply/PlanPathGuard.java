package dev.versionx.apply;

import dev.versionx.error.VersionxException;
import dev.versionx.git.Git;
import dev.versionx.plan.FleetStep;
import dev.versionx.plan.Kind;
import dev.versionx.plan.Plan;
import dev.versionx.plan.Prereqs;
import dev.versionx.plan.Root;
import dev.versionx.plan.Step;
import dev.versionx.step.StepRegistry;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Checks that a plan reads and writes only where it may. A plan can come from anyone, so none of its paths is believed.
 */
public final class PlanPathGuard {
    private static final Pattern ODD_CHARACTER = Pattern.compile("[\\x00-\\x1f\\\\]");

    private PlanPathGuard() {}

    /** A {@code plan_invalid} error for a path that leaves the workspace, or a step that is not one we would plan. */
    public static void check(Path root, Plan plan, StepRegistry registry) {
        Set<String> covered = new HashSet<>();
        for (Prereqs.File file : plan.prereqs().files()) {
            checkSpelling(file.path());
            covered.add(file.path());
        }
        Map<Path, String> written = new HashMap<>();
        Map<String, Path> real = new HashMap<>();
        Optional<Path> git = Git.directory(root);
        Step.Task last = null;
        for (Step step : plan.steps()) {
            if (!step.fits(plan.root())
                    || (plan.root() != Root.WORKSPACE
                            && step instanceof Step.Edit edit
                            && edit.path().contains("/"))) {
                throw refusal(step.description(), "is no step for the " + Wording.id(plan.root()) + " directory");
            }
            if (step instanceof FleetStep.Outbound outbound && plan.kind() != Kind.SAGA) {
                throw refusal(outbound.label(), "is a step that only a saga has");
            }
            if (step instanceof Step.Task task) {
                if (last != null && last.permanent() && !task.permanent()) {
                    throw refusal(task.label(), "would come after " + last.label() + ", which cannot be rolled back");
                }
                task.reads().forEach(path -> real.computeIfAbsent(path, unused -> resolve(root, git, path)));
                task.reads().forEach(path -> requireCovered(covered, path));
                last = task;
            } else if (step instanceof Step.Edit edit) {
                String other = written.putIfAbsent(
                        real.computeIfAbsent(edit.path(), path -> resolve(root, git, path)), edit.path());
                if (!registry.handler(edit).accepts(edit, root)) {
                    throw refusal(edit.path(), "is not the kind of file that its step is for");
                } else if (other != null && !other.equals(edit.path())) {
                    throw refusal(edit.path(), "is the same file as " + other);
                } else if (last != null) {
                    throw refusal(edit.path(), "would be edited after " + last.label());
                }
                requireCovered(covered, edit.path());
            }
        }
    }

    private static void requireCovered(Set<String> covered, String path) {
        if (!covered.contains(path)) {
            throw refusal(path, "is not among the plan's prerequisites");
        }
    }

    /** The real file behind a path, which need not exist. It is inside the workspace and outside .git. */
    static Path resolve(Path root, String path) {
        return resolve(root, Git.directory(root), path);
    }

    private static Path resolve(Path root, Optional<Path> gitDirectory, String path) {
        checkSpelling(path);
        Path existing = root.resolve(path);
        while (!Files.exists(existing, LinkOption.NOFOLLOW_LINKS)) {
            existing = Objects.requireNonNull(existing.getParent());
        }
        Path real;
        try {
            real = existing.toRealPath().resolve(existing.relativize(root.resolve(path)));
        } catch (IOException e) {
            throw refusal(path, "is a symbolic link that leads nowhere");
        }
        if (!real.startsWith(root)) {
            throw refusal(path, "leads out of the workspace through a symbolic link");
        } else if (isUnderGit(root.relativize(real).toString())
                || gitDirectory
                        .filter(git -> git.startsWith(root) && real.startsWith(git))
                        .isPresent()) {
            throw refusal(path, "leads into .git");
        }
        return real;
    }

    private static void checkSpelling(String path) {
        List<String> names = List.of(path.split("/", -1));
        if (names.contains("")
                || names.contains("..")
                || names.contains(".")
                || ODD_CHARACTER.matcher(path).find()) {
            throw refusal(path, "is not a plain path inside the workspace");
        } else if (isUnderGit(path)) {
            throw refusal(path, "is in .git");
        }
    }

    private static boolean isUnderGit(String path) {
        return (path.startsWith(".") || path.contains("/."))
                && Arrays.stream(path.split("/", -1)).anyMatch(".git"::equalsIgnoreCase);
    }

    private static VersionxException refusal(String path, String reason) {
        return Plan.invalid(
                UntrustedText.quote(path) + " " + reason,
                "A step may change only its own kind of file, inside the directory that the plan is for. Make a new plan.");
    }
}
