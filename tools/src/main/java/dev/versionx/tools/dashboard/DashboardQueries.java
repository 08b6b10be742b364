package dev.versionx.tools.dashboard;

import dev.versionx.Core;
import dev.versionx.Plans;
import dev.versionx.host.Context;
import dev.versionx.plan.Kind;
import dev.versionx.plan.Plan;
import dev.versionx.plan.ReleaseEdit;
import dev.versionx.review.PlanStatus;
import dev.versionx.runtime.catalog.Installers;
import dev.versionx.saga.Progression;
import dev.versionx.saga.SagaRunner;
import dev.versionx.state.StateStore;
import dev.versionx.tools.plan.PlanReview;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** What the dashboard and tab completion ask that is no operation. None of it stores a plan. */
public final class DashboardQueries {
    private DashboardQueries() {}

    /** The unfinished sagas, and the latest others. */
    public static List<Progression> sagas(Context context) {
        try (StateStore state = new StateStore(context)) {
            return state.exists() ? Progression.latest(state) : List.of();
        }
    }

    /** Nothing, until its members have been checked and it begins. */
    public static Optional<Progression> saga(Context context, String id) {
        try (StateStore state = new StateStore(context)) {
            return state.sagas().find(id, 1).isEmpty() ? Optional.empty() : Optional.of(Progression.of(state, id));
        }
    }

    /** By the workspace that each was planned in. Another machine's has none here, and is left out. */
    public static Map<Path, Progression> openSagas(Context context) {
        Map<Path, Progression> open = new HashMap<>();
        for (Progression saga : sagas(context)) {
            if (saga.status().isOpen()) {
                Plans plans = Plans.open(context);
                plans.workspaceOf(plans.get(saga.id().hex())).ifPresent(root -> open.putIfAbsent(root, saga));
            }
        }
        return open;
    }

    /** The id of the saga that this plan begins, resumes or compensates. */
    public static Optional<String> sagaOf(Plan plan) {
        return plan.kind() != Kind.SAGA || plan.steps().isEmpty()
                ? Optional.empty()
                : Optional.of(SagaRunner.idOf(plan).hex());
    }

    public static PlanStatus status(Context context, Plan plan) {
        return Plans.open(context).status(plan);
    }

    public static PlanStatus status(Context context, String planId) {
        return status(context, Plans.open(context).get(planId));
    }

    /** Where a stored plan would be applied. */
    public static Path home(Context context, String planId) {
        return PlanReview.home(context, Plans.open(context).get(planId));
    }

    /** The place's packages that a release in its home would take now, each as its name and next version. */
    public static List<String> unreleased(Context context, KnownRepository place) {
        return Core.open(context.withCwd(place.home())).unreleased().stream()
                .filter(next -> place.kind() != KnownRepository.Kind.PART
                        || place.home().resolve(next.path()).startsWith(place.directory()))
                .map(DashboardQueries::label)
                .toList();
    }

    /** The tools that can be installed. */
    public static List<String> tools(Context context) {
        return Stream.concat(Installers.builtInNames().stream(), new Installers(context).pluginNames().stream())
                .toList();
    }

    private static String label(ReleaseEdit.SetVersion next) {
        return next.name() + " " + next.to();
    }
}
