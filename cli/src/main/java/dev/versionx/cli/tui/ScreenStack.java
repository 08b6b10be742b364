package dev.versionx.cli.tui;

import dev.versionx.error.ApprovalRequiredException;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Cancellation;
import dev.versionx.host.Context;
import dev.versionx.host.Origin;
import dev.versionx.host.Parallel;
import dev.versionx.host.Progress;
import dev.versionx.text.UntrustedText;
import dev.versionx.tools.Dispatcher;
import dev.versionx.tools.operation.OperationReply;
import dev.versionx.tools.view.StyledText;
import dev.versionx.tools.view.StyledText.Span;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/** The stack of screens, and the work that they have started. Only the drawing thread calls it. */
final class ScreenStack implements AutoCloseable {
    final Deque<Screen> screens = new ArrayDeque<>();

    private final Dispatcher dispatcher = Dispatcher.forUser();
    private final Context context;
    private final ExecutorService background = Executors.newFixedThreadPool(4, Parallel.DAEMON_THREADS);
    private final ExecutorService foreground = Executors.newSingleThreadExecutor(Parallel.DAEMON_THREADS);
    private final ExecutorService watcher = Executors.newSingleThreadExecutor(Parallel.DAEMON_THREADS);
    private final BlockingQueue<Runnable> answers = new LinkedBlockingQueue<>();
    private List<Span> message = List.of();
    private @Nullable Runnable awaitingYes;
    private @Nullable Cancellation busy;
    private boolean watching;
    private int changes;

    ScreenStack(Context context) {
        this.context = context.withOrigin(new Origin(Origin.Transport.CLI, "tui"))
                .withCancellation(new Cancellation())
                .withProgress(Progress.NONE);
    }

    Context context() {
        return context;
    }

    void open(Screen screen) {
        screens.push(screen);
        screen.load();
    }

    void back() {
        screens.pop();
        if (!screens.isEmpty()) {
            screens.element().load();
        }
    }

    /** How many approvals and applies there have been, after which what is on a screen may be stale. */
    int changes() {
        return changes;
    }

    void willChange() {
        changes++;
    }

    void say(StyledText.Style style, String text) {
        message = List.of(Screen.span(style, text));
    }

    List<Span> message() {
        return message;
    }

    void confirm(String question, Runnable action) {
        say(StyledText.Style.WARNING, question + " [y/N]");
        awaitingYes = action;
    }

    /** Whether the key went to a question or to work that is under way, and so is no screen's. */
    boolean takes(String key) {
        if (busy != null) {
            if (key.equals("esc")) {
                busy.cancel();
            }
            return true;
        }
        Runnable asked = awaitingYes;
        awaitingYes = null;
        message = List.of();
        if (asked != null && key.equalsIgnoreCase("y")) {
            asked.run();
        }
        return asked != null;
    }

    OperationReply call(Context where, String operation, ObjectNode arguments) {
        return dispatcher.call(operation, arguments, where).orThrow();
    }

    /** Work that the person does not wait for. */
    <T> void ask(
            Path workspace, Function<Context, T> question, Consumer<T> answered, Consumer<VersionxException> failed) {
        background.execute(() -> deliver(context.withCwd(workspace), question, answered, failed));
    }

    /** A quick look that is repeated, so it waits behind no other work, and is left out while the last is under way. */
    <T> void watch(Function<Context, T> look, Consumer<T> seen) {
        if (!watching) {
            watching = true;
            watcher.execute(() -> deliver(
                    context,
                    look,
                    result -> {
                        watching = false;
                        seen.accept(result);
                    },
                    error -> {
                        watching = false;
                        say(StyledText.Style.REMOVED, error.getMessage());
                    }));
        }
    }

    boolean isBusy() {
        return busy != null;
    }

    /** Work that the person waits for, with its progress in view. */
    <T> void await(String doing, Path workspace, Function<Context, T> work, Consumer<T> done) {
        Cancellation own = new Cancellation();
        busy = own;
        Progress progress = step -> answers.add(() -> say(StyledText.Style.DIM, UntrustedText.line(step, 76)));
        say(StyledText.Style.DIM, doing + "…");
        foreground.execute(() -> deliver(
                context.withCwd(workspace).withCancellation(own).withProgress(progress),
                work,
                result -> {
                    busy = null;
                    message = List.of();
                    done.accept(result);
                },
                error -> {
                    busy = null;
                    say(
                            StyledText.Style.REMOVED,
                            error instanceof ApprovalRequiredException
                                    ? "This plan needs your approval first. Press a."
                                    : error.getMessage() + " " + Objects.requireNonNullElse(error.hint(), ""));
                }));
    }

    private <T> void deliver(
            Context where, Function<Context, T> work, Consumer<T> done, Consumer<VersionxException> failed) {
        try {
            where.cancellation().check();
            T result = work.apply(where);
            answers.add(() -> done.accept(result));
        } catch (RuntimeException e) {
            answers.add(() -> failed.accept(OperationReply.failure(e).error().orElseThrow()));
        }
    }

    /** Whether any arrived. */
    boolean takeAnswers() {
        List<Runnable> arrived = new ArrayList<>();
        answers.drainTo(arrived);
        arrived.forEach(Runnable::run);
        return !arrived.isEmpty();
    }

    /** An apply that is under way gets the time to roll back. */
    @Override
    public void close() {
        context.cancellation().cancel();
        if (busy != null) {
            busy.cancel();
        }
        try {
            for (ExecutorService threads : List.of(foreground, background, watcher)) {
                threads.shutdown();
                threads.awaitTermination(10, TimeUnit.SECONDS);
            }
        } catch (InterruptedException e) {
            throw Cancellation.interrupted();
        } finally {
            dispatcher.close();
        }
    }
}
