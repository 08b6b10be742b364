package dev.versionx.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.Core;
import dev.versionx.plan.Plan;
import dev.versionx.plan.Step;
import dev.versionx.state.Run;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** An errand's plan, made once, with the playground as it is before and after. Each fault starts from a copy. */
public record Trial(
        Playground ground, Errand errand, Plan plan, Map<String, String> before, Map<String, String> after) {
    /** How a plan that met a fault ended. */
    public enum Ending {
        OLD,
        NEW,
        /** It had reached a step that cannot be taken back, and a second apply finished it. */
        RESUMED
    }

    /** It starts from the playground that was saved as {@code base}. */
    public static Trial of(Playground ground, String base, Errand errand) {
        ground.restore(base);
        errand.prepare(ground);
        Plan plan = errand.plan(ground.context());
        ground.save(errand.name());
        Map<String, String> before = ground.picture();
        ground.core().apply(plan);
        Map<String, String> after = ground.picture();
        assertThat(after).as("%s", errand).isNotEqualTo(before);
        return new Trial(ground, errand, plan, before, after);
    }

    /** Back to the moment before the apply. */
    public void reset() {
        ground.restore(errand.name());
    }

    /** The paths that differ, from the playground's top. */
    public List<String> changed() {
        return differing(before, after).filter(path -> !path.endsWith(":git")).toList();
    }

    private static Stream<String> differing(Map<String, String> one, Map<String, String> other) {
        return Stream.concat(one.keySet().stream(), other.keySet().stream())
                .distinct()
                .filter(path -> !Objects.equals(one.get(path), other.get(path)));
    }

    public Core core() {
        return Core.open(ground.context(), plan);
    }

    /** Runs the next command, and checks that it leaves all of the plan or none, and that the history says which. */
    public Ending settle(String fault) {
        String what = errand + " after " + fault;
        List<Run> history = core().history(10);
        assertThat(history).as(what).noneMatch(run -> run.status() == Run.Status.RUNNING);
        Optional<Run.Status> status = history.stream()
                .filter(run -> run.planId().equals(plan.id()))
                .findFirst()
                .map(Run::status);
        Ending ending = switch (status.orElse(Run.Status.ROLLED_BACK)) {
            case APPLIED -> Ending.NEW;
            case PARTIAL -> Ending.RESUMED;
            default -> Ending.OLD;
        };
        if (ending == Ending.RESUMED) {
            assertThat(plan.steps(Step.Task.class)).as(what).anyMatch(Step.Task::permanent);
            core().apply(plan);
        }
        if (ending == Ending.OLD
                && !before.containsKey("project/node_modules")
                && after.containsKey("project/node_modules")) {
            // No rollback reaches what a package manager has installed, as its step says.
            ground.sandbox().run("sh", "-c", "find . -name node_modules -prune -exec rm -r {} +");
        }
        assertIs(ending == Ending.OLD ? before : after, what + ", which ended " + ending);
        return ending;
    }

    /** The same, and a plan that was rolled back must then apply. */
    public Ending settleAndFinish(String fault) {
        Ending ending = settle(fault);
        if (ending == Ending.OLD) {
            core().apply(plan);
            assertIs(after, errand + " applied again after " + fault);
        }
        return ending;
    }

    public void assertIs(Map<String, String> expected, String what) {
        Map<String, String> actual = ground.picture();
        Map<String, String> wrong = new TreeMap<>();
        differing(expected, actual)
                .forEach(path -> wrong.put(path, actual.get(path) + "\ninstead of " + expected.get(path)));
        assertThat(wrong).as(what).isEmpty();
    }
}
