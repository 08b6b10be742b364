package dev.versionx.saga;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.PrerequisitesChangedException;
import dev.versionx.error.VersionxException;
import dev.versionx.fleet.Seat;
import dev.versionx.git.Git;
import dev.versionx.plan.FleetStep;
import dev.versionx.release.history.Readiness;
import dev.versionx.release.history.Repo;
import dev.versionx.text.Untrusted;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The outer repository of submodules. Its commit is on no branch until it is pushed, so there is nothing to take back. */
record PointersParty(FleetStep.PushPointers step, Branch branch) implements Party {
    @Override
    public String name() {
        return Seat.TOP;
    }

    @Override
    public List<String> tags() {
        return List.of();
    }

    @Override
    public String check() {
        Readiness.requireBranch(branch.repo(), step.branch());
        Readiness.requireIdentity(branch.repo());
        if (!Readiness.head(branch.repo()).equals(step.parent())) {
            throw PrerequisitesChangedException.of(List.of("HEAD"));
        }
        requireOthersPushed();
        return step.parent();
    }

    /** Unpushed commits go along, and one that points at an unpushed commit of a submodule would break every clone. */
    void requireOthersPushed() {
        Repo outer = branch.repo();
        for (String entry :
                Repo.fields(Repo.output(outer.command("ls-tree", "-r", "-z").operands(step.parent())))) {
            String[] fields = entry.split("[ \t]", 4);
            Path submodule = outer.root().resolve(fields[3]);
            if (fields[1].equals("commit")
                    && !step.members().contains(fields[3])
                    && Git.isTop(submodule)
                    && Repo.ask(new Repo(outer.context(), submodule)
                                    .command("rev-list", "--max-count=1")
                                    .operands(fields[2])
                                    .with("--not", "--remotes", "--tags"))
                            .filter(unpushed -> !unpushed.isBlank())
                            .isPresent()) {
                throw new VersionxException(
                        ErrorCode.GIT,
                        "It points at a commit of " + Untrusted.line(fields[3], 200) + " that is not pushed",
                        "Push that submodule first, or release it too.");
            }
        }
    }

    @Override
    public Progression.Offer build(Journal journal) {
        Map<String, String> pointers = new TreeMap<>();
        step.members()
                .forEach(member -> pointers.put(
                        branch.repo().prefix() + member,
                        Objects.requireNonNull(journal.of(member).offer()).commit()));
        return new Progression.Offer(
                new Commits(branch.repo())
                        .pointing(step.parent(), pointers, "chore(release): follow " + Readiness.some(step.members())),
                true,
                Map.of());
    }

    @Override
    public void pushed(Progression.Offer offer) {
        branch.follow(step.parent(), offer.commit());
    }

    @Override
    public void compensated(Progression.Offer offer, @Nullable String revert) {
        if (revert != null) {
            // A push that ended in doubt left the checkout where it was.
            branch.follow(Readiness.head(branch.repo()).equals(step.parent()) ? step.parent() : offer.commit(), revert);
        }
    }
}
