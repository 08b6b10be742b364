package dev.versionx.ecosystem.python;

import dev.versionx.ecosystem.Scratch;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.text.Untrusted;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Starts the real Poetry. */
final class Poetry {
    /** What Poetry prints, by its version of virtualenv, when it is refused a build. */
    static final Pattern WANTED_BUILD = Pattern.compile("versionx-builds-are-off|No implementation for");

    private static final Pattern SESSION = Pattern.compile("Creating new session for ([\\w.:-]+)");

    private Poetry() {}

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

    /** It makes no environment for the copy, and loads no plugin, since some run what a manifest tells them to. */
    static Command inScratch(Context context, Scratch scratch, String directory) {
        return command(context)
                .in(scratch.path(directory))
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
        try (Scratch scratch = Scratch.create(context, workspace)) {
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
        return new VersionxException(
                ErrorCode.TOOL_FAILED,
                "Poetry did not say " + what + ":\n" + Untrusted.block(result.stderr()),
                "It must be 1.8 or later. Run: pipx upgrade poetry");
    }
}
