package dev.versionx.cli;

import dev.versionx.cli.console.CancellableOutput;
import dev.versionx.cli.console.StandardStreams;
import dev.versionx.cli.install.RunningProgram;
import dev.versionx.cli.install.SelfInstaller;
import dev.versionx.error.ErrorCode;
import dev.versionx.host.Cancellation;
import dev.versionx.host.Context;
import dev.versionx.host.Origin;
import dev.versionx.host.Parallel;
import dev.versionx.server.daemon.Daemon;
import dev.versionx.server.daemon.DaemonClient;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.channels.Channel;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.ToIntFunction;

/** The one place that touches the process: its environment, streams, signals and exit status. */
public final class Main {
    /** After this the journal takes over: the next command rolls back whatever was left. */
    private static final Duration TIME_TO_STOP = Duration.ofSeconds(20);

    private Main() {}

    public static void main(String[] arguments) throws IOException {
        // Only what is written to the descriptor below reaches stdout, whatever a library prints.
        System.setOut(System.err);
        String terminals = System.getProperty("versionx.terminals", "");
        Context context = Context.of(
                        Path.of(System.getProperty("user.dir")),
                        CallerEnvironment.restore(System.getenv()),
                        Clock.systemUTC())
                .withOrigin(Origin.CLI);
        RunningProgram program = new RunningProgram(
                Path.of(System.getProperty("java.home")), System.getProperty("java.class.path"), Main.class.getName());
        CancellableOutput out = new CancellableOutput(new FileOutputStream(FileDescriptor.out), context.cancellation());
        StandardStreams streams = new StandardStreams(
                System.in,
                out,
                new CancellableOutput(new FileOutputStream(FileDescriptor.err), context.cancellation()),
                terminals.contains("out"),
                terminals.contains("err"),
                terminals.contains("in"),
                Integer.getInteger("versionx.columns", 0),
                Main::foreground);

        CompletableFuture<Integer> status = new CompletableFuture<>();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(context.cancellation(), status)));
        String scratch = System.getProperty(SelfInstaller.REHEARSAL_PROPERTY);
        String served = System.getenv("VERSIONX_LAUNCH_SERVE");
        try {
            if (served != null) {
                serve(context, program, served);
                status.complete(0);
            } else if (scratch != null) {
                status.complete(new ClassArchiveTraining(context, streams, program, Path.of(scratch)).run());
            } else {
                int result = new Cli(context, streams, program).run(List.of(arguments));
                status.complete(out.isAbandoned() ? ErrorCode.CANCELLED.exitStatus() : result);
            }
        } finally {
            status.complete(ErrorCode.INTERNAL.exitStatus());
        }
        System.exit(status.join());
    }

    /** The client has made our input a socket: one to listen on, or its own connection for a single command. */
    private static void serve(Context context, RunningProgram program, String address) throws IOException {
        // Taking the socket points all three standard streams at /dev/null.
        try (Channel socket = System.inheritedChannel()) {
            ToIntFunction<DaemonClient> command = caller -> new ServedCommand(caller).run(program);
            if (socket instanceof ServerSocketChannel listener) {
                Daemon.Address own = Daemon.Address.parse(address);
                System.setErr(new PrintStream(
                        new FileOutputStream(own.file().resolveSibling("log").toFile(), true),
                        true,
                        StandardCharsets.UTF_8));
                new Daemon(context, listener, own, command)
                        .run(Path.of(program.classPath()).resolveSibling(""));
            } else if (socket instanceof SocketChannel client) {
                DaemonClient.serve(
                        client,
                        context,
                        work -> Parallel.DAEMON_THREADS.newThread(work).start(),
                        () -> {},
                        command);
            }
        }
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
    private static int foreground(ProcessBuilder builder, Cancellation cancellation) throws IOException {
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
        cancellation.onCancel(process::destroy);
        return process.onExit().join().exitValue();
    }
}
