package dev.versionx.git;

import com.google.errorprone.annotations.CompileTimeConstant;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.text.UntrustedText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the work tree around a directory, and builds commands for the user's own git. */
public final class Git {
    private Git() {}

    /** The top of the work tree that holds this directory. */
    public static Optional<Path> top(Path directory) {
        return Stream.iterate(directory, Objects::nonNull, Path::getParent)
                .filter(Git::isTop)
                .findFirst();
    }

    /**
     * All that may have come with a clone: the outermost work tree around this directory, or else the directory itself. A
     * repository that holds the home directory is the user's own.
     */
    public static Path cloned(Context context, Path directory) {
        Optional<Path> home = context.directories().home();
        return Stream.iterate(directory, Objects::nonNull, Path::getParent)
                .filter(above -> isTop(above)
                        && home.filter(own -> own.startsWith(above)).isEmpty())
                .reduce(directory, (inner, outer) -> outer);
    }

    public static boolean isTop(Path directory) {
        return Files.isRegularFile(directory.resolve(".git")) || Files.exists(directory.resolve(".git/HEAD"));
    }

    /** The directory in which git keeps this work tree's own state. */
    public static Optional<Path> directory(Path workspace) {
        return top(workspace).map(top -> top.resolve(".git")).map(Git::follow).filter(Files::isDirectory);
    }

    /** In a linked work tree or a submodule, .git is a file that names the directory. */
    private static Path follow(Path dotGit) {
        try {
            String pointer =
                    Files.isRegularFile(dotGit) ? Files.readString(dotGit).strip() : "";
            return pointer.startsWith("gitdir: ")
                    ? dotGit.resolveSibling(pointer.substring("gitdir: ".length()))
                            .normalize()
                    : dotGit;
        } catch (IOException e) {
            throw VersionxException.io("read " + dotGit, e);
        }
    }

    /** Each of these is empty outside git, and before the first commit. */
    public static Optional<String> commit(Context context, Path workspace) {
        return ask(context, workspace, "rev-parse", "--quiet", "--verify", "HEAD^{commit}");
    }

    public static Optional<String> tree(Context context, Path workspace) {
        return ask(context, workspace, "rev-parse", "--quiet", "--verify", "HEAD^{tree}");
    }

    public static Optional<String> branch(Context context, Path workspace) {
        return ask(context, workspace, "symbolic-ref", "--quiet", "--short", "HEAD");
    }

    /** The name that the user's commits have here, or outside a repository would have. */
    public static Optional<String> user(Context context, Path workspace) {
        return Command.find(context, "git").flatMap(git -> answer(context, workspace, "config", "user.name"));
    }

    /** Nothing may wait for a password, and a hook that runs us has set variables for its own repository. */
    public static Command command(Context context, Path directory) {
        return Command.require(context, "git", "Install git with the system's package manager.")
                .unset("GIT_DIR")
                .unset("GIT_WORK_TREE")
                .unset("GIT_INDEX_FILE")
                .env("GIT_TERMINAL_PROMPT", "0")
                .in(directory);
    }

    private static Optional<String> ask(Context context, Path workspace, @CompileTimeConstant String... arguments) {
        return top(workspace).flatMap(top -> answer(context, workspace, arguments));
    }

    private static Optional<String> answer(Context context, Path workspace, @CompileTimeConstant String... arguments) {
        Command.Result result = command(context, workspace).with(arguments).run();

        if (result.status() > 1) {
            throw new VersionxException(
                    ErrorCode.GIT,
                    "git cannot read the repository at " + workspace + ":\n" + UntrustedText.block(result.stderr()),
                    "Run git status there.");
        }
        return result.succeeded() ? Optional.of(result.stdout().strip()) : Optional.empty();
    }
}
