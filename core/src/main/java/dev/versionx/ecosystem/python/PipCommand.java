package dev.versionx.ecosystem.python;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.ScratchCopy;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.host.Memo;
import dev.versionx.json.Json;
import dev.versionx.text.InputLimits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Starts the real pip. */
final class PipCommand {
    private static final String HOW_TO_GET =
            "Install Python 3 with pip, as with: apt install python3 python3-pip python3-venv";
    private static final Pattern WANTED_BUILD = Pattern.compile("Versionx has turned builds off");

    /**
     * Runs pip so that it can start no other program but a keyring. {@code --only-binary} would still build what is
     * named by address, and a wheel can name such a dependency.
     */
    private static final String WITHOUT_BUILDS = """
            import os, runpy, sys
            def refuse(event, arguments):
                if event == "subprocess.Popen" and os.path.basename(str(arguments[0])) != "keyring":
                    raise PermissionError("Versionx has turned builds off")
            sys.addaudithook(refuse)
            sys.path[:] = [entry for entry in sys.path if entry]
            runpy.run_module("pip", run_name="__main__", alter_sys=True)
            """;

    private final Context context;
    private final ScratchCopy scratch;
    private final boolean builds;
    private final Optional<PythonVersion> wanted;
    private final Memo<Boolean, String> interpreter = new Memo<>();
    private final Memo<Boolean, PythonVersion> version = new Memo<>();

    PipCommand(Context context, ScratchCopy scratch, Optional<PythonVersion> wanted, boolean builds) {
        this.context = context;
        this.scratch = scratch;
        this.builds = builds;
        this.wanted = wanted;
    }

    /** It runs away from the repository, whose modules it would otherwise import. */
    private static Command python(Context context, String name) {
        return quiet(Command.require(context, name, HOW_TO_GET).in(Path.of("/")), context);
    }

    private static Command quiet(Command python, Context context) {
        python.env("PIP_DISABLE_PIP_VERSION_CHECK", "1")
                .env("PIP_NO_INPUT", "1")
                .env("PIP_NO_COLOR", "1")
                .env("PIP_REQUIRE_VIRTUALENV", "0");
        return context.offline() ? python.env("PIP_NO_INDEX", "1") : python;
    }

    static Command command(Context context) {
        return python(context, "python3").with("-m", "pip");
    }

    /** The output of a command that has no reason to fail where pip is installed. */
    static String ask(Command command) {
        Command.Result result = command.run();
        if (!result.succeeded()) {
            throw result.failure("python3 cannot run pip", HOW_TO_GET);
        }
        return result.stdout();
    }

    static PythonVersion pythonVersion(Context context) {
        return versionOf(context, "python3");
    }

    private static PythonVersion versionOf(Context context, String interpreter) {
        return PythonVersion.of(
                ask(python(context, interpreter).with("-c", "import sys; print(*sys.version_info[:3], sep='.')"))
                        .strip());
    }

    /** The wanted Python where it is on PATH and works, which a version manager's shim may not. */
    private static String interpreter(Context context, Optional<PythonVersion> wanted) {
        return wanted.map(version -> "python" + version.cutTo(2))
                .filter(name -> Command.find(context, name).isPresent()
                        && python(context, name).with("-c", "import pip").run().succeeded())
                .orElse("python3");
    }

    /** The version of the Python that resolves. */
    PythonVersion python() {
        return version.get(true, () -> versionOf(context, interpreter()));
    }

    private String interpreter() {
        return interpreter.get(true, () -> interpreter(context, wanted));
    }

    boolean buildsAllowed() {
        return builds;
    }

    /**
     * Resolves without installing. A refusal is a {@link ResolverFailure}.
     *
     * @param wheels a directory of further wheels
     */
    PipReport dryRun(List<String> requirements, List<String> constraints, Path wheels) {
        Path input = scratch.aside("requirements.txt");
        Path limits = scratch.aside("constraints.txt");
        Path report = scratch.aside("report.json");
        try {
            Files.write(
                    input,
                    Stream.concat(requirements.stream(), Stream.of("--find-links " + wheels.toUri()))
                            .toList());
            Files.write(limits, constraints);
            Command.Result result = python(context, interpreter())
                    .with(builds ? "-m" : "-c", builds ? "pip" : WITHOUT_BUILDS)
                    .env("PIP_REQUIRE_HASHES", "0")
                    .with("install", "--dry-run", "--ignore-installed", "--prefer-binary", "--progress-bar=off")
                    .withIf(!builds, "--only-binary=:all:")
                    .with("--report")
                    .operands(report.toString())
                    .with("-r")
                    .operands(input.toString())
                    .with("-c")
                    .operands(limits.toString())
                    .run();
            if (!result.succeeded()) {
                throw failure(result);
            }
            return PipReport.parse(Json.MAPPER.readTree(InputLimits.OUTPUT.read(report, "pip's report")));
        } catch (IOException e) {
            throw VersionxException.io("run pip in a scratch copy", e);
        }
    }

    private VersionxException failure(Command.Result result) {
        if (result.stderr().contains("No module named pip") || result.stderr().contains("no such option: --dry-run")) {
            return new Missing();
        }
        // pip's progress and its lists of versions would push the cause out of the message.
        String cause = result.stdout().replaceFirst("(?s)^.*?(?=The conflict is caused by|\\z)", "");
        String errors = result.stderr().replaceAll("(?m)^ERROR: Ignored the following.*\n| \\(from versions: .*", "");
        return SourceBuildGuard.failure(
                "pip install --dry-run",
                new Command.Result(result.status(), cause, errors),
                scratch,
                builds,
                WANTED_BUILD);
    }

    /** There is no pip that can resolve. */
    static final class Missing extends VersionxException {
        private static final long serialVersionUID = 1;

        Missing() {
            super(ErrorCode.TOOL_FAILED, "python3 has no pip 22.2 or later", HOW_TO_GET);
        }
    }

    static void install(
            Context context,
            VirtualEnvironment environment,
            Optional<PythonVersion> wanted,
            List<UnaryOperator<Command>> runs,
            boolean scripts) {
        if (!environment.exists()) {
            environment.run(
                    "python3 -m venv",
                    python(context, interpreter(context, wanted)).with("-I", "-m", "venv", VirtualEnvironment.NAME));
            try {
                Files.writeString(environment.path().resolve(".gitignore"), "*\n");
            } catch (IOException e) {
                throw VersionxException.io("write in " + environment.path(), e);
            }
        }
        Map<String, String> env = new HashMap<>(context.env());
        env.put(
                "PATH",
                environment.path().resolve("bin")
                        + context.variable("PATH").map(":"::concat).orElse(""));
        for (UnaryOperator<Command> arguments : runs) {
            Command python = Command.find(context.withEnv(env), "python")
                    .filter(found -> found.program().startsWith(environment.path()))
                    .orElseThrow(() -> new VersionxException(
                            ErrorCode.TOOL_FAILED,
                            environment.path() + " has no Python",
                            "Remove it, and run versionx sync again."));
            environment.run(
                    "pip install",
                    arguments.apply(quiet(python, context)
                            .with("-I")
                            .with(scripts ? "-m" : "-c", scripts ? "pip" : WITHOUT_BUILDS, "install")
                            .withIf(!scripts, "--prefer-binary")
                            .with("--quiet")));
        }
    }
}
