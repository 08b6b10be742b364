package dev.versionx.ecosystem.python;

import dev.versionx.error.VersionxException;
import dev.versionx.files.ScratchCopy;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.registry.LockedPackage;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Starts the real Poetry. */
final class PoetryCommand {
    /** What Poetry prints, by its version of virtualenv, when it is refused a build. */
    static final Pattern WANTED_BUILD = Pattern.compile("versionx-builds-are-off|No implementation for");

    private static final Pattern SESSION = Pattern.compile("Creating new session for ([\\w.:-]+)");

    static final Pattern WOULD_BUILD = Pattern.compile("Versionx: a build of ([\\w.-]+) ([\\w.+!-]+) is wanted");

    /** The interpreter in the two forms of script that installers write. */
    private static final Pattern INTERPRETER =
            Pattern.compile("#!(?:/bin/sh\n'{3}exec' ['\"]?)?(/[^\n'\"]*/python[\\d.]*)[\\s'\"]");

    /**
     * Poetry builds every source release that lists no requirements, in case it has some. This runs it so that it names
     * the release first, and leaves out those that are known to need nothing.
     */
    private static final String NAMING_BUILDS = """
            import sys
            sys.path[:] = [entry for entry in sys.path if entry]
            import email, os, re
            from poetry.console.application import main
            from poetry.inspection import info
            build = getattr(info, "get_pep517_metadata", None)
            def ask(path):
                name, _, version = path.name.rpartition("-")
                if (path / "PKG-INFO").is_file():
                    fields = email.message_from_bytes((path / "PKG-INFO").read_bytes())
                    name, version = str(fields["Name"]), str(fields["Version"])
                release = re.sub("[-_.]+", "-", name).lower() + " " + version
                if (path / "PKG-INFO").is_file() and release in os.environ["VERSIONX_WITHOUT_REQUIREMENTS"].split(","):
                    raise info.PackageInfoError(path)
                print("Versionx: a build of", release, "is wanted", file=sys.stderr)
                return build(path)
            info.get_pep517_metadata = ask
            sys.exit(main())
            """;

    private PoetryCommand() {}

    static Command command(Context context) {
        return Command.require(
                        context,
                        "poetry",
                        "Install it with: pipx install poetry. Other ways are at https://python-poetry.org/docs/")
                .with("--no-interaction", "--no-ansi");
    }

    /** Poetry has no switch for this. It builds only in a new environment, and virtualenv can be kept from making one. */
    static Command withoutBuilds(Command poetry) {
        return poetry.env("VIRTUALENV_CREATOR", "versionx-builds-are-off");
    }

    /** With builds off. Where Poetry is no Python script, it is refused these source releases like any other. */
    static Command inScratchWithoutBuilds(
            Context context, ScratchCopy scratch, String directory, Set<LockedPackage> needNothing) {
        Command poetry = command(context);
        return withoutBuilds(inScratch(
                interpreter(poetry.program())
                        .map(python -> Command.at(context, python)
                                .with("-c", NAMING_BUILDS, "--no-interaction", "--no-ansi")
                                .env(
                                        "VERSIONX_WITHOUT_REQUIREMENTS",
                                        needNothing.stream()
                                                .map(one -> one.name() + " " + one.version())
                                                .collect(Collectors.joining(","))))
                        .orElse(poetry),
                scratch,
                directory));
    }

    private static Optional<Path> interpreter(Path script) {
        try (InputStream in = Files.newInputStream(script)) {
            String text = new String(in.readNBytes(2000), StandardCharsets.UTF_8);
            Matcher found = INTERPRETER.matcher(text);
            return found.lookingAt() && text.contains("from poetry.console.application import main")
                    ? Optional.of(Path.of(found.group(1)))
                    : Optional.empty();
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    /** It makes no environment for the copy, and loads no plugin, since some run what a manifest tells them to. */
    static Command inScratch(Context context, ScratchCopy scratch, String directory) {
        return inScratch(command(context), scratch, directory);
    }

    private static Command inScratch(Command poetry, ScratchCopy scratch, String directory) {
        return poetry.in(scratch.path(directory))
                .with("--no-plugins")
                .env("POETRY_VIRTUALENVS_CREATE", "false")
                .env("POETRY_VIRTUALENVS_IN_PROJECT", "false")
                .env("POETRY_VIRTUALENVS_PATH", scratch.aside("environments").toString())
                .env("POETRY_VIRTUALENVS_USE_POETRY_PYTHON", "false")
                .unset("VIRTUAL_ENV");
    }

    static PythonVersion version(Context context) {
        Command.Result result = command(context)
                .in(Path.of("/"))
                .with("--no-plugins", "--version")
                .run();
        Matcher version = Pattern.compile("version (\\d+\\.\\d+)").matcher(result.stdout());
        if (!version.find()) {
            throw silent("its version", result);
        }
        return PythonVersion.of(version.group(1));
    }

    /**
     * No command prints the default index, and poetry.lock leaves it out. With a time limit of zero, Poetry logs the
     * host that it would ask, and fails before it opens a connection.
     */
    static String defaultIndex(Context context, Path workspace) {
        try (ScratchCopy scratch = ScratchCopy.create(context, workspace)) {
            scratch.write(
                    Pyproject.NAME,
                    "[tool.poetry]\npackage-mode = false\n[tool.poetry.dependencies]\npython = '*'\nany = '*'\n");
            Command.Result result = inScratch(context, scratch, ".")
                    .env("POETRY_REQUESTS_TIMEOUT", "0")
                    .env("POETRY_KEYRING_ENABLED", "false")
                    .with("lock", "--no-cache", "-vvv")
                    .run();
            Matcher host = SESSION.matcher(result.stdout() + result.stderr());
            if (!host.find()) {
                throw silent("where its default index is", result);
            }
            return "https://" + host.group(1) + "/simple";
        }
    }

    private static VersionxException silent(String what, Command.Result result) {
        return result.failure("Poetry did not say " + what, "It must be 1.8 or later. Run: pipx upgrade poetry");
    }
}
