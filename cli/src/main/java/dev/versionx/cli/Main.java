package dev.versionx.cli;

import dev.versionx.cli.install.Installation;
import dev.versionx.cli.install.Program;
import dev.versionx.error.ErrorCode;
import dev.versionx.host.Cancellation;
import dev.versionx.host.Context;
import dev.versionx.host.Origin;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** The one place that touches the process: its environment, streams, signals and exit status. */
public final class Main {
    /** After this the journal takes over: the next command rolls back whatever was left. */
    private static final Duration TIME_TO_STOP = Duration.ofSeconds(20);

    private Main() {}

    public static void main(String[] arguments) {
        // Only what is written to the descriptor below reaches stdout, whatever a library prints.
        System.setOut(System.err);
        String terminals = System.getProperty("versionx.terminals", "");
        Context context = Context.of(
                        Path.of(System.getProperty("user.dir")),
                        CallerEnvironment.restore(System.getenv()),
                        Clock.systemUTC())
                .withOrigin(Origin.CLI);
        Program program = new Program(
                Path.of(System.getProperty("java.home")), System.getProperty("java.class.path"), Main.class.getName());
        Streams streams = new Streams(
                System.in,
                new FileOutputStream(FileDescriptor.out),
                new FileOutputStream(FileDescriptor.err),
                terminals.contains("out"),
                terminals.contains("err"),
                terminals.contains("in"),
                Main::foreground);

        CompletableFuture<Integer> status = new CompletableFuture<>();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(context.cancellation(), status)));
        String scratch = System.getProperty(Installation.REHEARSAL_PROPERTY);
        try {
            status.complete(
                    scratch == null
                            ? new Cli(context, streams, program).run(List.of(arguments))
                            : new Rehearsal(context, streams, program, Path.of(scratch)).run());
        } finally {
            status.complete(ErrorCode.INTERNAL.exitStatus());
        }
        System.exit(status.join());
    }

    /** On a signal, work stops where that is safe. Work that finished all the same keeps its own exit status. */
    private static void stop(Cancellation cancellation, CompletableFuture<Integer> status) {
        if (!status.isDone()) {
            cancellation.cancel();
            int cancelled = ErrorCode.CANCELLED.exitStatus();
            int result = status.completeOnTimeout(cancelled, TIME_TO_STOP.toSeconds(), TimeUnit.SECONDS)
                    .join();
            if (result != cancelled) {
                Runtime.getRuntime().halt(result);
            }
        }
    }

    /** Ctrl-C reaches the child from the terminal, and is the child's to answer: an interpreter goes on after it. */
    private static Process foreground(ProcessBuilder builder) throws IOException {
        Process process = builder.inheritIO().start();
        try {
            // Only after the start, or the child would inherit this. javac warns of sun.misc unless it is reflected.
            Class<?> signal = Class.forName("sun.misc.Signal");
            Class<?> handler = Class.forName("sun.misc.SignalHandler");
            signal.getMethod("handle", signal, handler)
                    .invoke(
                            null,
                            signal.getConstructor(String.class).newInstance("INT"),
                            handler.getField("SIG_IGN").get(null));
        } catch (ReflectiveOperationException e) {
            // Then Ctrl-C ends the child, as any other signal does.
        }
        return process;
    }
}
