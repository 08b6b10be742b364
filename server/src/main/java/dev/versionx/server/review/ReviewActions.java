package dev.versionx.server.review;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.host.Progress;
import dev.versionx.json.Json;
import dev.versionx.plan.Plan;
import dev.versionx.review.PlanStatus;
import dev.versionx.review.PlanStatus.Action;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import dev.versionx.tools.Dispatcher;
import dev.versionx.tools.dashboard.DashboardQueries;
import dev.versionx.tools.operation.OperationReply;
import dev.versionx.tools.plan.PlanReview;
import dev.versionx.tools.plan.PlanStatusView;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/**
 * What the person at the page can do. Each act names its plan, so that it is always the one on the screen. All that the
 * page shows comes from here, so a reload loses nothing.
 */
final class ReviewActions implements AutoCloseable {
    private final Dispatcher dispatcher = Dispatcher.forUser();
    private final Context context;
    private final Consumer<OperationReply> onFailure;
    private volatile Plan plan;

    /** The latest progress of this page's apply, while it is under way. */
    private volatile @Nullable String progress;

    private volatile @Nullable Failure failure;

    /** The result that ends the command. */
    private volatile @Nullable OperationReply decision;

    /** A failure is old news once the plan has left the state in which it left it. */
    private record Failure(OperationReply reply, PlanStatus.State state) {}

    ReviewActions(Context context, Plan plan, Consumer<OperationReply> onFailure) {
        this.context = context;
        this.plan = plan;
        this.onFailure = onFailure;
    }

    /** Neither this nor {@link #status} waits for an apply, which they are there to follow. */
    ObjectNode review() {
        Plan shown = plan;
        return Json.tree(Map.of("review", PlanReview.of(context, shown))).setAll(status(shown));
    }

    ObjectNode status() {
        return status(plan);
    }

    /** With our clock, by which the page counts down. */
    private ObjectNode status(Plan shown) {
        OperationReply decided = decision;
        String doing = decided == null ? progress : null;
        PlanStatus status = doing == null
                ? DashboardQueries.status(context, shown)
                : PlanStatus.running(DashboardQueries.sagaOf(shown)
                        .flatMap(id -> DashboardQueries.saga(context, id))
                        .orElse(null));
        ObjectNode result = Json.tree(Map.of(
                "plan_id", shown.id(),
                "plan_status", status,
                "done", PlanStatusView.done(status),
                "ended", decided != null,
                "now", context.clock().instant()));
        Optional.ofNullable(doing).ifPresent(message -> result.put("doing", message));
        Optional.ofNullable(status.saga()).ifPresent(saga -> result.set("saga", Json.tree(saga)));
        Optional.ofNullable(failure)
                .filter(last -> last.state() == status.state())
                .ifPresent(last -> result.set("failure", last.reply().content().path("error")));
        return decided == null ? result : result.setAll(decided.content());
    }

    Optional<OperationReply> decision() {
        return Optional.ofNullable(decision);
    }

    synchronized ObjectNode open(byte[] file) {
        requireUndecided();
        plan = Plan.fromJson(file);
        failure = null;
        return review();
    }

    synchronized ObjectNode approve(String id) {
        requireShown(id);
        PlanStatusView.require(DashboardQueries.status(context, plan), Action.APPROVE);
        call("plan_approve", whole(), context.progress());
        return review();
    }

    synchronized void reject(String id) {
        requireShown(id);
        PlanStatus before = DashboardQueries.status(context, plan);
        // Rejecting once more is how a person leaves a plan that someone else has rejected.
        if (before.state() != PlanStatus.State.REJECTED) {
            PlanStatusView.require(before, Action.REJECT);
        }
        OperationReply reply = call("plan_approve", whole().put("decline", true), context.progress());
        if (reply.content().has("note")) {
            // An apply got there first.
            throw new VersionxException(ErrorCode.INVALID_ARGUMENT, reply.text());
        }
        decision = reply;
    }

    /** Applies the plan, or resumes or compensates what it began. Apply makes its own checks. */
    synchronized void apply(String id, Progress listener) {
        requireShown(id);
        failure = null;
        progress = "Applying…";
        try {
            Progress relay = message -> {
                progress = UntrustedText.line(message, 200);
                context.progress().report(message);
                listener.report(message);
            };
            OperationReply reply = call("apply", nextPlan().put("cwd", home()), relay);
            if (DashboardQueries.sagaOf(plan).isEmpty()
                    || DashboardQueries.status(context, plan).state() == PlanStatus.State.APPLIED) {
                decision = reply;
            } else {
                context.progress().warn(reply.text());
            }
        } catch (VersionxException e) {
            OperationReply reply = OperationReply.failure(e);
            onFailure.accept(reply);
            failure = new Failure(reply, DashboardQueries.status(context, plan).state());
            throw e;
        } finally {
            progress = null;
        }
    }

    /** A saga that has begun is taken to its end by a plan of its own. */
    private ObjectNode nextPlan() {
        if (DashboardQueries.sagaOf(plan).isPresent()) {
            for (Action action : DashboardQueries.status(context, plan).actions()) {
                if (action == Action.RESUME || action == Action.COMPENSATE) {
                    ObjectNode steer = Json.object()
                            .put("id", plan.id().hex())
                            .put("action", Wording.id(action))
                            .put("cwd", home());
                    return Json.object()
                            .set(
                                    "plan_id",
                                    call("saga_plan", steer, context.progress())
                                            .content()
                                            .path("plan_id"));
                }
            }
        }
        return whole();
    }

    /** Ends the command once the plan has been applied, by whomever. */
    synchronized void finish(String id) {
        requireShown(id);
        decision = PlanStatusView.applied(DashboardQueries.status(context, plan));
    }

    private void requireShown(String id) {
        requireUndecided();
        if (!plan.id().hex().equals(id)) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT, "That plan is no longer the one under review", "Reload the page.");
        }
    }

    private void requireUndecided() {
        if (decision != null) {
            throw new VersionxException(ErrorCode.INVALID_ARGUMENT, "This review has ended");
        }
    }

    private String home() {
        return PlanReview.home(context, plan).toString();
    }

    private ObjectNode whole() {
        return Json.object().set("plan", plan.toTree());
    }

    private OperationReply call(String operation, ObjectNode arguments, Progress listener) {
        return dispatcher
                .call(operation, arguments, context.withProgress(listener))
                .orThrow();
    }

    /** Waits for an apply that is under way. */
    @Override
    public synchronized void close() {
        dispatcher.close();
    }
}
