package dev.versionx.git;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.text.UntrustedText;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;

/** Refuses a push that would publish a pointer to an unpushed submodule commit, which would break every clone. */
public final class SubmodulePushCheck {
    private SubmodulePushCheck() {}

    /** For the pointers that a push of HEAD would change, but for those of {@code pushedFirst}. */
    public static void requirePushed(
            GitRepository outer, String remote, String branch, Collection<String> pushedFirst) {
        if (!Files.exists(Git.top(outer.root()).orElse(outer.root()).resolve(".gitmodules"))) {
            return;
        }
        Map<String, String> known = outer.resolve("refs/remotes/" + remote + "/" + branch)
                .map(tip -> pointers(outer, tip))
                .orElse(Map.of());
        pointers(outer, "HEAD").forEach((path, commit) -> {
            if (!commit.equals(known.get(path)) && !pushedFirst.contains(path) && isOnlyHere(outer, path, commit)) {
                throw new VersionxException(
                        ErrorCode.GIT,
                        "The repository points at a commit of " + UntrustedText.line(path, 200) + " that is not pushed",
                        "Push that submodule first, or release it too.");
            }
        });
    }

    private static Map<String, String> pointers(GitRepository outer, String commit) {
        Map<String, String> pointers = new HashMap<>();
        GitRepository.fields(GitRepository.output(
                        outer.command("ls-tree", "-r", "-z").operands(commit)))
                .stream()
                .map(entry -> entry.split("[ \\t]", 4))
                .filter(fields -> fields[1].equals("commit"))
                .forEach(fields -> pointers.put(fields[3], fields[2]));
        return pointers;
    }

    private static boolean isOnlyHere(GitRepository outer, String path, String commit) {
        Path submodule = outer.root().resolve(path);
        return Git.isTop(submodule)
                && GitRepository.ask(new GitRepository(outer.context(), submodule)
                                .command("rev-list", "--max-count=1")
                                .operands(commit)
                                .with("--not", "--remotes", "--tags"))
                        .filter(unpushed -> !unpushed.isBlank())
                        .isPresent();
    }
}
