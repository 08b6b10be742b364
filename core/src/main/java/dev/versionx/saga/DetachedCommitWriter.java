package dev.versionx.saga;

import com.google.errorprone.annotations.CompileTimeConstant;
import dev.versionx.error.VersionxException;
import dev.versionx.git.Git;
import dev.versionx.git.GitRepository;
import dev.versionx.host.Command;
import dev.versionx.host.PrivateFiles;
import dev.versionx.text.UntrustedText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Makes commits without touching the work tree, the index or any branch. */
record DetachedCommitWriter(GitRepository repo) {
    /** The revert of a commit on top of a branch's tip. It is empty where the branch has one already. */
    Optional<String> revert(String commit, String tip) {
        String mark = "This reverts commit " + commit + ".";
        if (repo.logMentions(commit + ".." + tip, mark)) {
            return Optional.empty();
        }
        String tree = tree(tip, index -> {
            Path patch = index.resolveSibling("patch");
            GitRepository.output(repo.command("diff-tree", "-r", "--patch", "--binary", "--full-index")
                    .option("--output=", patch)
                    .operands(commit, commit + "^"));
            GitRepository.output(
                    with(index, "apply", "--cached", "--3way", "--whitespace=nowarn")
                            .operands(patch.toString()),
                    "Later commits are in the way of the revert of " + commit.substring(0, 12));
        });
        String subject = GitRepository.output(repo.command("log", "-1", "--no-show-signature", "--format=%s")
                        .operands(commit))
                .strip();
        return Optional.of(commit(tree, tip, "Revert \"" + subject + "\"\n\n" + mark));
    }

    /** A commit that only moves submodules, each given by its path from the top of the work tree. */
    String pointing(String parent, Map<String, String> pointers, String message) {
        return commit(
                tree(
                        parent,
                        index -> pointers.forEach((path, commit) -> GitRepository.output(
                                with(index, "update-index", "--cacheinfo").operands("160000," + commit + "," + path),
                                "git did not move the submodule " + UntrustedText.line(path, 200)))),
                parent,
                message);
    }

    String commit(String tree, String parent, String message) {
        boolean signs = repo.ask("config", "--bool", "commit.gpgSign").equals(Optional.of("true"));
        return GitRepository.output(
                        repo.command("commit-tree")
                                .operands(tree)
                                .with("-p")
                                .operands(parent)
                                .withIf(signs, "-S")
                                .input(message + "\n"),
                        "git did not make the commit")
                .strip();
    }

    private String tree(String base, Consumer<Path> change) {
        try {
            Path scratch = Files.createTempDirectory(
                    PrivateFiles.createDirectory(repo.context().directories().cache()), "index");
            try {
                Path index = scratch.resolve("index");
                GitRepository.output(with(index, "read-tree").operands(base), "git read-tree failed");
                change.accept(index);
                return GitRepository.output(with(index, "write-tree"), "git write-tree failed")
                        .strip();
            } finally {
                PrivateFiles.deleteTree(scratch);
            }
        } catch (IOException e) {
            throw VersionxException.io(
                    "write in " + repo.context().directories().cache(), e);
        }
    }

    private Command with(Path index, @CompileTimeConstant String... arguments) {
        return repo.command(arguments)
                .env("GIT_INDEX_FILE", index.toString())
                .in(Git.top(repo.root()).orElseThrow());
    }
}
