package dev.versionx.tools.operation;

import static dev.versionx.tools.operation.RequestValues.exactlyOne;

import dev.versionx.Core;
import dev.versionx.Fleet;
import dev.versionx.Plans;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.fleet.Crowd;
import dev.versionx.fleet.Selection;
import dev.versionx.host.Context;
import dev.versionx.plan.Plan;
import dev.versionx.plan.Root;
import dev.versionx.workspace.WorkspaceRootFinder;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** What a handler works with. {@code placed} says whether the caller named the directory, and {@code member} is there in a call for one of several. */
public record OperationCall(
        Context context,
        boolean placed,
        BackgroundJobs jobs,
        Selection selection,
        @Nullable Core member) {
    public Fleet fleet() {
        boolean beyond = selection.fleet() || !selection.names().isEmpty();
        return beyond && WorkspaceRootFinder.isHomeOrTop(context, context.cwd())
                ? Fleet.ofUser(context, selection)
                : core().fleet(selection);
    }

    /** The same call in each member. */
    public <T> List<Crowd.Result<T>> each(Function<OperationCall, T> work) {
        return fleet().each((own, core) -> work.apply(new OperationCall(own, true, jobs, Selection.WORKSPACE, core)));
    }

    public Core core() {
        requireMeantDirectory();
        return member != null ? member : Core.open(context);
    }

    /** An editor often starts the server in the home directory, which nobody meant as the project. */
    public void requireMeantDirectory() {
        if (!isDeliberate() && WorkspaceRootFinder.isHomeOrTop(context, context.cwd())) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    "The server was started in " + context.cwd() + ", and no cwd was given",
                    "Pass the project's absolute path as cwd.");
        }
    }

    /** An agent that names no directory means the one that the plan was made for. */
    public Core coreFor(Plan plan) {
        if (plan.root() != Root.WORKSPACE) {
            return Core.open(context, plan);
        }
        return (isDeliberate() ? Optional.<Path>empty() : plans().workspaceOf(plan))
                .map(root -> Core.open(context.withCwd(root)))
                .orElseGet(this::core);
    }

    public Plans plans() {
        return Plans.open(context);
    }

    /** The plan that a request gives by its id, or whole. */
    public Plan findPlan(@Nullable String id, @Nullable JsonNode json) {
        if (json == null || json.isNull()) {
            exactlyOne("plan_id", id != null, "plan", false);
            return plans().get(Objects.requireNonNull(id));
        }
        Plan plan = Plan.fromJson(json);
        if (id != null && !plan.id().hex().startsWith(id)) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT, "plan_id is not the id of plan", "Give only one of them.");
        }
        return plan;
    }

    private boolean isDeliberate() {
        return placed || context.origin().isUser();
    }
}
