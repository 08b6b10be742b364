package dev.versionx.apply;

import dev.versionx.git.Git;
import dev.versionx.git.GitRepository;
import dev.versionx.git.RepositoryChecks;
import dev.versionx.plan.Bind;
import dev.versionx.plan.Prereqs;
import dev.versionx.state.FileChange;
import dev.versionx.step.ApplyContext;
import dev.versionx.step.PlannedBlobs;
import dev.versionx.text.Digest;
import dev.versionx.text.UntrustedText;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Finds the files of a run whose new content someone else has committed or staged. Those are theirs, and are not reverted. */
final class CommittedFiles {
    private final Prereqs prereqs;
    private final Optional<PlannedBlobs> blobs;

    CommittedFiles(ApplyContext applyContext, List<FileChange> journal) {
        prereqs = applyContext.plan().prereqs();
        List<FileChange> changes = journal.stream()
                .filter(change -> !Arrays.equals(
                        change.before().orElse(null), change.after().orElse(null)))
                .toList();
        blobs = changes.isEmpty() || Git.directory(applyContext.root()).isEmpty()
                ? Optional.empty()
                : Optional.of(
                        new PlannedBlobs(new GitRepository(applyContext.context(), applyContext.root()), changes));
    }

    /** Says which, as a clause. The index counts only where the run has not staged anything itself. */
    Optional<String> obstacle(String head, boolean withIndex) {
        return clause(committed(head), "committed").or(() -> withIndex ? clause(staged(), "staged") : Optional.empty());
    }

    private static Optional<String> clause(List<FileChange> changes, String verb) {
        return changes.isEmpty()
                ? Optional.empty()
                : Optional.of("its change to "
                        + RepositoryChecks.some(
                                changes.stream().map(FileChange::path).toList()) + " has been " + verb);
    }

    /** A plan that undoes an uncommitted change writes what HEAD had all along, so HEAD must have moved. */
    List<FileChange> committed(String head) {
        return blobs.filter(found -> hasMoved(found.top(), head))
                .map(found -> {
                    Set<String> held = found.heldBy(head);
                    held.removeIf(path -> found.change(path).after().isEmpty() && !wasTracked(found.top(), head, path));
                    return held.stream().map(found::change).toList();
                })
                .orElse(List.of());
    }

    List<FileChange> staged() {
        return blobs.map(found -> {
                    Set<String> held = found.heldBy(PlannedBlobs.INDEX);
                    if (!held.isEmpty()) {
                        held.removeAll(found.heldBy("HEAD"));
                    }
                    return held.stream().map(found::change).toList();
                })
                .orElse(List.of());
    }

    /** A sentence for each of the latest branches that has new content which this one lacks. A rollback leaves those alone. */
    Stream<String> remarks() {
        return blobs.stream()
                .flatMap(found -> found.top()
                        .ask(
                                "for-each-ref",
                                "--no-merged=HEAD",
                                "--sort=-committerdate",
                                "--count=10",
                                "--format=%(refname:strip=2)",
                                "refs/heads")
                        .orElse("")
                        .lines()
                        .flatMap(branch -> remark(found, branch).stream()));
    }

    private static Optional<String> remark(PlannedBlobs blobs, String branch) {
        Set<String> held = blobs.heldBy("refs/heads/" + branch);
        held.removeIf(
                path -> blobs.change(path).after().isEmpty() && !wasTracked(blobs.top(), "refs/heads/" + branch, path));
        return held.isEmpty()
                ? Optional.empty()
                : Optional.of("The branch " + UntrustedText.line(branch, 200) + " has its change to "
                        + RepositoryChecks.some(held) + ", and stays as it is.");
    }

    private boolean hasMoved(GitRepository repo, String head) {
        return repo.resolve(head + (prereqs.bind() == Bind.TREE ? "^{tree}" : "^{commit}"))
                .filter(id -> !Digest.of(id).equals(prereqs.headBlake3()))
                .isPresent();
    }

    private static boolean wasTracked(GitRepository repo, String head, String path) {
        return !GitRepository.output(repo.command("--literal-pathspecs", "rev-list", "--max-count=1")
                        .operands(head)
                        .with("--")
                        .operands(path))
                .isBlank();
    }
}
