package dev.versionx.server.review;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.host.Progress;
import dev.versionx.json.Json;
import dev.versionx.plan.Plan;
import dev.versionx.tools.Dispatcher;
import dev.versionx.tools.Glance;
import dev.versionx.tools.Reply;
import dev.versionx.tools.Review;
import java.util.Map;
import tools.jackson.databind.node.ObjectNode;

/** What the person at the page can do. Each act names its plan, so that it is always the one on the screen. */
final class Sitting implements AutoCloseable {
    private final Dispatcher dispatcher = Dispatcher.forUser();
    private final Context context;
    private volatile Plan plan;

    Sitting(Context context, Plan plan) {
        this.context = context;
        this.plan = plan;
    }

    /** With our clock, by which the page counts down. */
    synchronized ObjectNode review() {
        return Json.tree(Map.of(
                        "review",
                        Review.of(context, plan),
                        "now",
                        context.clock().instant()))
                .setAll(saga());
    }

    /** The journal of the plan's saga, once there is one. It does not wait for an apply, which it is there to follow. */
    ObjectNode saga() {
        ObjectNode result = Json.object();
        Glance.sagaOf(plan)
                .flatMap(id -> Glance.saga(context, id))
                .ifPresent(saga -> result.set("saga", Json.tree(saga)));
        return result;
    }

    synchronized ObjectNode open(byte[] file) {
        plan = Plan.fromJson(file);
        return review();
    }

    synchronized ObjectNode approve(String id) {
        call("plan_approve", id, Json.object(), context.progress());
        return review();
    }

    synchronized Reply reject(String id) {
        return call("plan_approve", id, Json.object().put("decline", true), context.progress());
    }

    synchronized Reply apply(String id, Progress progress) {
        return call(
                "apply", id, Json.object().put("cwd", Review.home(context, plan).toString()), message -> {
                    context.progress().report(message);
                    progress.report(message);
                });
    }

    private Reply call(String operation, String id, ObjectNode arguments, Progress progress) {
        if (!plan.id().hex().equals(id)) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT, "That plan is no longer the one under review", "Reload the page.");
        }
        return dispatcher
                .call(operation, arguments.set("plan", plan.toTree()), context.withProgress(progress))
                .orThrow();
    }

    /** Waits for an apply that is under way. */
    @Override
    public synchronized void close() {
        dispatcher.close();
    }
}
