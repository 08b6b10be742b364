package dev.versionx.saga;

import dev.versionx.apply.MemberPlan;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.git.GitRepository;
import dev.versionx.git.RepositoryChecks;
import dev.versionx.git.SubmodulePushCheck;
import dev.versionx.plan.ReleaseEdit;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.state.Run;
import dev.versionx.state.StateStore;
import dev.versionx.step.ApplyContext;
import dev.versionx.step.GitProgress;
import dev.versionx.text.UntrustedText;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A member with a release of its own, which is committed and tagged in its checkout by the user's git. */
final class MemberParticipant implements SagaParticipant {
    private final MemberPlan memberPlan;
    private final StateStore state;
    private final ReleaseTask.Push push;
    private final RemoteBranch branch;
    private final GitRepository repo;

    MemberParticipant(ApplyContext applyContext, MemberPlan memberPlan) {
        this.memberPlan = memberPlan;
        this.state = applyContext.state();
        this.push = memberPlan.plan().steps(ReleaseTask.Push.class).get(0);
        this.repo = new GitRepository(applyContext.context(), memberPlan.seat().root());
        this.branch = RemoteBranch.configured(repo, push.remote(), push.branch());
    }

    @Override
    public String name() {
        return memberPlan.seat().name();
    }

    @Override
    public RemoteBranch branch() {
        return branch;
    }

    @Override
    public List<String> tags() {
        return push.tags();
    }

    @Override
    public String check() {
        RepositoryChecks.requireBranch(repo, push.branch());
        SubmodulePushCheck.requirePushed(repo, push.remote(), push.branch(), List.of());
        memberPlan.check();
        return "HEAD";
    }

    @Override
    public Progression.Offer build(SagaJournal journal) {
        memberPlan.apply();
        Map<String, String> tags = new TreeMap<>();
        for (String tag : push.tags()) {
            tags.put(
                    tag,
                    repo.resolve("refs/tags/" + tag)
                            .orElseThrow(() -> new VersionxException(
                                    ErrorCode.GIT, "The tag " + UntrustedText.quote(tag) + " is not in this clone")));
        }
        Progression.Offer earlier = journal.of(name()).offer();
        return made().map(commit -> new Progression.Offer(commit, true, tags))
                .orElseGet(() -> new Progression.Offer(
                        earlier == null ? RepositoryChecks.head(repo) : earlier.commit(), false, tags));
    }

    @Override
    public Optional<Progression.Offer> built() {
        return made().map(commit -> {
            Map<String, String> tags = new TreeMap<>();
            push.tags().forEach(tag -> repo.resolve("refs/tags/" + tag).ifPresent(object -> tags.put(tag, object)));
            return new Progression.Offer(commit, true, tags);
        });
    }

    private Optional<String> made() {
        return memberPlan.run().flatMap(run -> state.runs().notes(run).get(GitProgress.COMMIT));
    }

    @Override
    public void takeBack() {
        made().filter(commit -> repo.isAncestor(commit, "refs/heads/" + push.branch())
                        && !repo.resolve("HEAD").equals(Optional.of(commit)))
                .ifPresent(commit -> {
                    throw new VersionxException(
                            ErrorCode.GIT,
                            "The checkout has moved on from the unpushed release commit " + commit.substring(0, 12)
                                    + ". Switch back to it, or drop it by hand.");
                });
        memberPlan.rollBack("Its saga was compensated.");
    }

    @Override
    public void compensated(Progression.Offer offer, @Nullable String revert) {
        offer.tags()
                .forEach((tag, object) ->
                        GitRepository.ask(repo.command("update-ref", "-d").operands("refs/tags/" + tag, object)));
        if (revert != null) {
            branch.follow(offer.commit(), revert);
        }
        memberPlan.run().ifPresent(run -> state.runs().end(run, Run.Status.UNDONE, "Its saga was compensated."));
    }

    @Override
    public List<String> releases() {
        return memberPlan.plan().steps(ReleaseEdit.SetVersion.class).stream()
                .map(step -> step.name() + "@" + step.to())
                .toList();
    }
}
