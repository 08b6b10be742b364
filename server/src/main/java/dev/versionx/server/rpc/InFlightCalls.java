package dev.versionx.server.rpc;

import dev.versionx.host.Cancellation;
import dev.versionx.host.Context;
import dev.versionx.host.Origin;
import dev.versionx.host.Progress;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** The requests in flight, so that a client, or the server's end, can cancel them. */
public final class InFlightCalls {
    private final Context server;
    private final Set<Call> open = ConcurrentHashMap.newKeySet();

    public InFlightCalls(Context server) {
        this.server = server;
    }

    /** One request. Closing it cancels nothing, since a job outlives the request that began it. */
    public final class Call implements AutoCloseable {
        private final @Nullable String session;
        private final @Nullable JsonNode id;
        private final Context context;
        private final Cancellation.Registration registration;

        private Call(Origin origin, @Nullable String session, @Nullable JsonNode id) {
            this.session = session;
            this.id = id;
            Cancellation cancellation = new Cancellation();
            context = server.withOrigin(origin).withProgress(Progress.NONE).withCancellation(cancellation);
            registration = server.cancellation().onCancel(cancellation::cancel);
        }

        public Context context() {
            return context;
        }

        @Override
        public void close() {
            registration.remove();
            open.remove(this);
        }
    }

    /** Ids are unique only within a session, so a request with none cannot be cancelled by its id. */
    public Call open(Origin origin, @Nullable String session, @Nullable JsonNode id) {
        Call call = new Call(origin, session, id);
        open.add(call);
        return call;
    }

    public void cancel(String session, RpcMessage cancellation) {
        JsonNode id = cancellation.params().path("requestId");
        cancel(call -> session.equals(call.session) && id.equals(call.id));
    }

    public void cancelSession(String session) {
        cancel(call -> session.equals(call.session));
    }

    public boolean isAtWork(String session) {
        return open.stream().anyMatch(call -> session.equals(call.session));
    }

    public void cancelAll() {
        cancel(call -> true);
    }

    private void cancel(Predicate<Call> which) {
        open.stream().filter(which).forEach(call -> call.context.cancellation().cancel());
    }
}
