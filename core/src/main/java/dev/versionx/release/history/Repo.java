package dev.versionx.release.history;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.git.Git;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.text.Untrusted;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/** The user's own git, in one workspace. Paths that it takes and gives are relative to the workspace. */
public record Repo(Context context, Path root) {
    /** Nothing may wait for a password, and a hook that runs us has set variables for its own repository. */
    public Command command(String... arguments) {
        return Command.require(context, "git", "Install git with the system's package manager.")
                .unset("GIT_DIR")
                .unset("GIT_WORK_TREE")
                .unset("GIT_INDEX_FILE")
                .env("GIT_TERMINAL_PROMPT", "0")
                .in(root)
                .with(arguments);
    }

    public String output(String... arguments) {
        return output(command(arguments), "git " + arguments[0] + " failed");
    }

    public static String output(Command command, String failure) {
        Command.Result result = command.run();
        if (!result.succeeded()) {
            throw failure(failure, result, "Mend what git reports, and try again.");
        }
        return result.stdout();
    }

    /** The answer to a question that may have none. */
    public Optional<String> ask(String... arguments) {
        return Optional.of(command(arguments).run())
                .filter(Command.Result::succeeded)
                .map(result -> result.stdout().strip());
    }

    public Optional<String> resolve(String revision) {
        return ask("rev-parse", "--quiet", "--verify", "--end-of-options", revision);
    }

    /** False too where the commit was never fetched. */
    public boolean isAncestor(String commit, String descendant) {
        return ask("merge-base", "--is-ancestor", commit, descendant).isPresent();
    }

    /** Runs a command on these very paths, however many they are. */
    public void onPaths(Collection<String> paths, String... arguments) {
        if (!paths.isEmpty()) {
            output(
                    command("--literal-pathspecs")
                            .with(arguments)
                            .with("--pathspec-from-file=-", "--pathspec-file-nul")
                            .input(String.join("\0", paths)),
                    "git " + arguments[0] + " failed");
        }
    }

    /** The workspace's place in the work tree: empty, or a directory with a closing slash. */
    public String prefix() {
        String place = Git.top(root).orElse(root).relativize(root).toString();
        return place.isEmpty() ? "" : place + "/";
    }

    public static List<String> fields(String output) {
        return Arrays.stream(output.split("\0", -1))
                .filter(field -> !field.isEmpty())
                .toList();
    }

    public static VersionxException failure(String what, Command.Result result, String hint) {
        return new VersionxException(
                ErrorCode.GIT, what + ":\n" + Untrusted.block(result.stderr() + "\n" + result.stdout()), hint);
    }
}
