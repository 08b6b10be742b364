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

/** Runs the user's own git in one workspace. Paths are relative to the workspace, unless a method says otherwise. */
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
            throw failure(failure, result, "Fix what git reports, and try again.");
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

    /** Whether the message of a commit in this range contains the text. */
    public boolean logMentions(String range, String text) {
        return !output(command("rev-list", "--max-count=1", "--fixed-strings")
                        .option("--grep=", text)
                        .operands(range))
                .isBlank();
    }

    /** The paths that differ between two commits, or between one and its parent, from the top of the work tree. */
    public List<String> changedPaths(String... commits) {
        return fields(output(command("diff-tree", "-r", "-z", "--name-only", "--no-renames", "--no-commit-id")
                .operands(commits)));
    }

    /** The full names of the refs from which the commit can be reached. */
    public List<String> refsContaining(String commit) {
        return output(command("for-each-ref", "--format=%(refname)", "--contains")
                        .operands(commit))
                .lines()
                .toList();
    }

    public Optional<String> config(String key) {
        return ask(command("config", "--get").operands(key));
    }

    public List<String> remotes() {
        return output("remote").lines().toList();
    }

    /** A remote's push URL after {@code insteadOf} is applied. An argument that names no remote is taken as a URL. */
    public String pushUrl(String remote) {
        return ask(command("remote", "get-url", "--push", "--").operands(remote))
                .orElse(remote);
    }

    /** What to give {@code fetch} or {@code ls-remote} to read the repository that a push to this remote goes to. */
    public String pushTarget(String remote) {
        return config("remote." + remote + ".pushurl").orElse(remote);
    }

    /** Runs a command on these literal paths, however many they are. */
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
