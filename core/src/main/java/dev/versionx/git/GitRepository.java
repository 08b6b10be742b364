package dev.versionx.git;

import com.google.errorprone.annotations.CompileTimeConstant;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.text.UntrustedText;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/** The user's own git, in one workspace. Paths that it takes and gives are relative to the workspace. */
public record GitRepository(Context context, Path root) {
    public Command command(@CompileTimeConstant String... words) {
        return Git.command(context, root).with(words);
    }

    public String output(@CompileTimeConstant String... words) {
        return output(command(words));
    }

    public static String output(Command command) {
        return output(
                command,
                "git "
                        + command.arguments().stream()
                                .filter(word -> !word.startsWith("-"))
                                .findFirst()
                                .orElse("") + " failed");
    }

    public static String output(Command command, String failure) {
        Command.Result result = command.run();
        if (!result.succeeded()) {
            throw failure(failure, result, "Mend what git reports, and try again.");
        }
        return result.stdout();
    }

    /** The answer to a question that may have none. */
    public Optional<String> ask(@CompileTimeConstant String... words) {
        return ask(command(words));
    }

    public static Optional<String> ask(Command command) {
        return Optional.of(command.run())
                .filter(Command.Result::succeeded)
                .map(result -> result.stdout().strip());
    }

    public Optional<String> resolve(String revision) {
        return ask(command("rev-parse", "--quiet", "--verify").operands(revision));
    }

    /** False too where the commit was never fetched. */
    public boolean isAncestor(String commit, String descendant) {
        return ask(command("merge-base", "--is-ancestor").operands(commit, descendant))
                .isPresent();
    }

    /** Runs a command on these very paths, however many they are. */
    public void onPaths(Collection<String> paths, @CompileTimeConstant String... arguments) {
        if (!paths.isEmpty()) {
            output(command("--literal-pathspecs")
                    .with(arguments)
                    .with("--pathspec-from-file=-", "--pathspec-file-nul")
                    .input(String.join("\0", paths)));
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
                ErrorCode.GIT, what + ":\n" + UntrustedText.block(result.stderr() + "\n" + result.stdout()), hint);
    }
}
