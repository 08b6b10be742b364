package dev.versionx.tools.operation;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Cancellation;
import dev.versionx.host.Context;
import dev.versionx.host.Parallel;
import dev.versionx.host.Progress;
import dev.versionx.json.Json;
import dev.versionx.text.Digest;
import dev.versionx.text.UntrustedText;
import dev.versionx.tools.view.StyledText;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Calls that outlast a client's patience. They go on, and {@code job_wait} or the same call again picks them up. */
public final class BackgroundJobs implements AutoCloseable {
    private static final Duration KEPT = Duration.ofHours(1);
    /** After this, a repeated call is a new question, since the files may have changed. */
    private static final Duration FRESH = Duration.ofMinutes(1);

    /** A job holds no request, so a transport's limit on those does not count it. */
    private static final int MOST_RUNNING = 100;

    private final ExecutorService threads = Executors.newCachedThreadPool(Parallel.DAEMON_THREADS);
    private final Map<String, Job> jobs = new ConcurrentHashMap<>();

    private record Running(
            String status,
            String jobId,
            String tool,
            @Nullable String progress) {}

    private static final class Job {
        final String id = UUID.randomUUID().toString();
        final String tool;
        final String question;
        final Cancellation cancellation = new Cancellation();
        final CompletableFuture<OperationReply> reply = new CompletableFuture<>();
        volatile Progress listener = Progress.NONE;
        volatile @Nullable String progress;
        volatile boolean awaitsPickUp;
        volatile long endedAt;

        Job(String tool, String question) {
            this.tool = tool;
            this.question = question;
        }

        boolean endedBefore(Duration ago) {
            return reply.isDone() && System.nanoTime() - endedAt > ago.toNanos();
        }
    }

    /** {@code work} must not throw. */
    public OperationReply run(
            String tool, @Nullable JsonNode arguments, Context context, Function<Context, OperationReply> work) {
        Duration patience = patience(context);
        jobs.values().removeIf(job -> job.endedBefore(KEPT));
        String question = tool + " " + context.cwd() + " " + Digest.of(String.valueOf(arguments));
        Optional<Job> earlier = jobs.values().stream()
                .filter(job -> job.awaitsPickUp && job.question.equals(question) && !job.endedBefore(FRESH))
                .findFirst();
        if (earlier.isPresent()) {
            return await(earlier.get(), context, patience);
        }
        if (jobs.values().stream()
                        .filter(job -> job.awaitsPickUp && !job.reply.isDone())
                        .count()
                >= MOST_RUNNING) {
            throw new VersionxException(
                    ErrorCode.BUSY,
                    "The server is at its limit of " + MOST_RUNNING + " running jobs",
                    "Nothing was done. Wait for one with job_wait, and call again.");
        }
        Job job = new Job(tool, question);
        job.listener = context.progress();
        jobs.put(job.id, job);
        Cancellation.Registration registration = context.cancellation().onCancel(job.cancellation::cancel);
        try {
            threads.execute(() -> {
                OperationReply reply =
                        work.apply(context.withCancellation(job.cancellation).withProgress(message -> {
                            job.progress = message;
                            job.listener.report(message);
                        }));
                job.endedAt = System.nanoTime();
                job.reply.complete(reply);
            });
            OperationReply reply = await(job, context, patience);
            if (!job.awaitsPickUp) {
                jobs.remove(job.id);
            }
            return reply;
        } finally {
            registration.remove();
        }
    }

    /** Cancelling this wait leaves the job running. */
    public OperationReply await(String id, Context context) {
        Job job = jobs.get(id.strip());
        if (job == null) {
            throw new VersionxException(
                    ErrorCode.NOT_FOUND,
                    "This server has no job " + UntrustedText.quote(id),
                    "Jobs end with their server. See what was done with history and plan_list.");
        }
        return await(job, context, patience(context));
    }

    private static OperationReply await(Job job, Context context, Duration patience) {
        CompletableFuture<OperationReply> answer = job.reply.copy();
        // A job that is being cancelled is waited for, so that its answer says whether it stopped in time.
        Cancellation.Registration registration = context.cancellation().onCancel(() -> {
            if (job.awaitsPickUp) {
                answer.complete(OperationReply.failure(Cancellation.error()));
            }
        });
        job.listener = context.progress();
        try {
            OperationReply reply = answer.get(patience.toMillis(), TimeUnit.MILLISECONDS);
            job.awaitsPickUp = !job.reply.isDone();
            return reply;
        } catch (TimeoutException e) {
            job.awaitsPickUp = true;
            return OperationReply.of(
                    Json.tree(new Running("running", job.id, job.tool, job.progress)),
                    new StyledText()
                            .add(
                                    StyledText.Style.PLAIN,
                                    job.tool + " is still running. Call job_wait with job_id " + job.id
                                            + " for its result."));
        } catch (InterruptedException e) {
            throw Cancellation.interrupted();
        } catch (ExecutionException e) {
            return OperationReply.failure(e);
        } finally {
            job.listener = Progress.NONE;
            registration.remove();
        }
    }

    private static Duration patience(Context context) {
        return context.duration("VERSIONX_CALL_TIMEOUT").orElse(Duration.ofSeconds(45));
    }

    /** Stops every job, and waits for those that must first finish or roll back. */
    @Override
    public void close() {
        jobs.values().forEach(job -> job.cancellation.cancel());
        threads.shutdown();
        try {
            threads.awaitTermination(1, TimeUnit.MINUTES);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
