package dev.versionx.host;

import com.google.errorprone.annotations.CompileTimeConstant;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.text.InputLimits;
import dev.versionx.text.UntrustedText;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;

/**
 * A child process. It gets the request's environment and none of our input, and its output never reaches our own
 * streams. Known credentials are masked in its standard error, and in all its output when it fails.
 */
public final class Command {
    private static final String SYSTEM_PATH = "/usr/local/bin:/usr/bin:/bin";

    private static final int INTERRUPTED = 130;

    private final Context context;
    private final Path program;
    private final List<String> arguments = new ArrayList<>();
    private final Map<String, String> env;
    private Path directory;
    private String input = "";
    private boolean onlyShown;
    private Duration timeout = Duration.ofMinutes(10);
    private Consumer<ProcessHandle> started = unused -> {};

    public record Result(int status, String stdout, String stderr) {
        /** Whether a signal ended it, so that its output is no verdict. */
        public boolean wasKilled() {
            return status > 128;
        }

        public boolean succeeded() {
            return status == 0;
        }

        /** The error for this run, with its standard error. Its standard output may hold a secret. */
        public VersionxException failure(String summary, String hint) {
            return new VersionxException(ErrorCode.TOOL_FAILED, summary + ":\n" + UntrustedText.block(stderr), hint);
        }

        /** The same, for a program that reports faults on either stream. */
        public VersionxException failureWithStdout(String summary, String hint) {
            return new Result(status, "", stderr + "\n" + stdout).failure(summary, hint);
        }
    }

    private Command(Context context, Path program) {
        this.context = context;
        this.program = program;
        this.env = new HashMap<>(context.env());
        this.env.put("PATH", String.join(":", searchPath(context)));
        this.directory = context.cwd();
    }

    public static Optional<Command> find(Context context, String name) {
        return searchPath(context).stream()
                .map(directory -> Path.of(directory, name))
                .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
                .findFirst()
                .map(file -> new Command(context, file));
    }

    /** A program that need not be on PATH. */
    public static Command at(Context context, Path program) {
        return new Command(context, program);
    }

    /** The program of this name, or an error whose hint is {@code howToGet}. */
    public static Command require(Context context, String name, String howToGet) {
        return find(context, name)
                .orElseThrow(() -> new VersionxException(ErrorCode.TOOL_FAILED, name + " is not on PATH", howToGet));
    }

    /** Relative entries are left out: they would find programs in the repository. */
    public static List<String> searchPath(Context context) {
        return Arrays.stream(context.variable("PATH").orElse(SYSTEM_PATH).split(":", -1))
                .filter(entry -> entry.startsWith("/"))
                .toList();
    }

    public Path program() {
        return program;
    }

    /** Words that stand in our source. The compiler refuses any other text, so none can become an option here. */
    public Command with(@CompileTimeConstant String... words) {
        return verbatim(List.of(words));
    }

    public Command withIf(boolean wanted, @CompileTimeConstant String... words) {
        return wanted ? with(words) : this;
    }

    /** One word: a name such as {@code --before=}, and then any text as its value. */
    public Command option(@CompileTimeConstant String name, Object value) {
        return verbatim(List.of(name + value));
    }

    /** Names, versions, addresses and paths. One that the program would take for an option is an error. */
    public Command operands(String... texts) {
        return operands(List.of(texts));
    }

    public Command operands(Collection<String> texts) {
        for (String text : texts) {
            if (text.startsWith("-") && !arguments.contains("--")) {
                throw new VersionxException(
                        ErrorCode.INVALID_ARGUMENT,
                        UntrustedText.quote(text) + " starts with -, so " + program.getFileName()
                                + " would take it for an option",
                        "Rename it where it is written.");
            }
            arguments.add(text);
        }
        return this;
    }

    /** A command line that a person has typed or trusted, options and all. */
    public Command verbatim(List<String> words) {
        arguments.addAll(words);
        return this;
    }

    public List<String> arguments() {
        return List.copyOf(arguments);
    }

    public Command in(Path directory) {
        this.directory = directory;
        return this;
    }

    public Command env(String name, String value) {
        env.put(name, value);
        return this;
    }

    public Command unset(String name) {
        env.remove(name);
        return this;
    }

    /** What it reads on its standard input. */
    public Command input(String input) {
        this.input = input;
        return this;
    }

    public Command timeout(Duration timeout) {
        this.timeout = timeout;
        return this;
    }

    /** Masks credentials in its standard output even when it succeeds, for a caller that may show that. */
    public Command maskingStdout() {
        this.onlyShown = true;
        return this;
    }

    /** Hears of the process before it gets its input. */
    public Command onStart(Consumer<ProcessHandle> listener) {
        this.started = listener;
        return this;
    }

    public Result run() {
        context.cancellation().check();
        Process process = start();
        Cancellation.Registration registration = context.cancellation().onCancel(() -> kill(process));
        try {
            started.accept(process.toHandle());
            if (input.isEmpty()) {
                feed(process);
            } else {
                Parallel.DAEMON_THREADS.newThread(() -> feed(process)).start();
            }
            FutureTask<String> stdout = drain(process, process.getInputStream());
            FutureTask<String> stderr = drain(process, process.getErrorStream());
            if (!process.waitFor(timeout.toMillis(), TimeUnit.MILLISECONDS)) {
                throw new TimeoutException();
            }
            if (process.exitValue() == INTERRUPTED) {
                // Ctrl-C reaches a terminal's children and us at once, and they may be the quicker.
                context.cancellation().sleep(Duration.ofMillis(500));
            }
            context.cancellation().check();
            return masked(process.exitValue(), stdout.get(30, TimeUnit.SECONDS), stderr.get(30, TimeUnit.SECONDS));
        } catch (InterruptedException e) {
            throw Cancellation.interrupted();
        } catch (TimeoutException e) {
            throw failure("did not finish within " + timeout.toSeconds() + " s", e);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof VersionxException tooLarge
                    ? tooLarge
                    : failure("gave output that cannot be read", e);
        } finally {
            registration.remove();
            kill(process);
        }
    }

    /** The standard output of a child that succeeds is data, such as a file or a token, and must stay as it is. */
    private Result masked(int status, String stdout, String stderr) {
        boolean isData = stdout.isEmpty() || (status == 0 && !onlyShown);
        if (isData && stderr.isEmpty()) {
            return new Result(status, stdout, stderr);
        }
        SecretMasker secrets = CredentialFiles.of(context, env, directory, arguments);
        return new Result(status, isData ? stdout : secrets.mask(stdout), secrets.mask(stderr));
    }

    private Process start() {
        BareRepositoryGuard.refuse(directory);
        List<String> line = new ArrayList<>(List.of(program.toString()));
        line.addAll(arguments);
        ProcessBuilder builder = new ProcessBuilder(line).directory(directory.toFile());
        builder.environment().clear();
        builder.environment().putAll(env);
        builder.environment().put("PWD", directory.toString());
        try {
            return builder.start();
        } catch (IOException e) {
            throw failure("cannot be started: " + e.getMessage(), e);
        }
    }

    private void feed(Process process) {
        try (OutputStream stream = process.getOutputStream()) {
            stream.write(input.getBytes(StandardCharsets.UTF_8));
        } catch (IOException e) {
            // It ended without reading, and its exit status says why.
        }
    }

    private VersionxException failure(String what, Exception cause) {
        return new VersionxException(ErrorCode.TOOL_FAILED, program.getFileName() + " " + what, null, cause);
    }

    private FutureTask<String> drain(Process process, InputStream stream) {
        FutureTask<String> task = new FutureTask<>(() -> {
            try (stream) {
                return new String(
                        InputLimits.OUTPUT.read(stream, "The output of " + program.getFileName()),
                        StandardCharsets.UTF_8);
            } catch (VersionxException e) {
                kill(process);
                throw e;
            }
        });
        Parallel.DAEMON_THREADS.newThread(task).start();
        return task;
    }

    private static void kill(Process process) {
        if (process.isAlive()) {
            List<ProcessHandle> descendants = process.descendants().toList();
            process.destroyForcibly();
            descendants.forEach(ProcessHandle::destroyForcibly);
        }
    }
}
