package dev.versionx.saga;

import dev.versionx.apply.Share;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.plan.ReleaseEdit;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.release.history.Readiness;
import dev.versionx.release.history.Repo;
import dev.versionx.release.history.Submodules;
import dev.versionx.release.steps.CommitPerformer;
import dev.versionx.state.Run;
import dev.versionx.state.State;
import dev.versionx.task.Scene;
import dev.versionx.text.Untrusted;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A member with a release of its own, which is committed and tagged in its checkout by the user's git. */
final class MemberParty implements Party {
    private final Share share;
    private final State state;
    private final ReleaseTask.Push push;
    private final Branch branch;
    private final Repo repo;

    MemberParty(Scene scene, Share share) {
        this.share = share;
        this.state = scene.state();
        this.push = share.plan().steps(ReleaseTask.Push.class).get(0);
        this.repo = new Repo(scene.context(), share.seat().root());
        this.branch = Branch.configured(repo, push.remote(), push.branch());
    }

    @Override
    public String name() {
        return share.seat().name();
    }

    @Override
    public Branch branch() {
        return branch;
    }

    @Override
    public List<String> tags() {
        return push.tags();
    }

    @Override
    public String check() {
        Readiness.requireBranch(repo, push.branch());
        Submodules.requirePushed(repo, push.remote(), push.branch(), List.of());
        share.check();
        return "HEAD";
    }

    @Override
    public Progression.Offer build(Journal journal) {
        share.apply();
        Map<String, String> tags = new TreeMap<>();
        for (String tag : push.tags()) {
            tags.put(
                    tag,
                    repo.resolve("refs/tags/" + tag)
                            .orElseThrow(() -> new VersionxException(
                                    ErrorCode.GIT, "The tag " + Untrusted.quote(tag) + " is not in this clone")));
        }
        Progression.Offer earlier = journal.of(name()).offer();
        return made().map(commit -> new Progression.Offer(commit, true, tags))
                .orElseGet(() ->
                        new Progression.Offer(earlier == null ? Readiness.head(repo) : earlier.commit(), false, tags));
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
        return share.run().flatMap(run -> state.runs().notes(run).get(CommitPerformer.COMMIT));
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
        share.takeBack("Its saga was compensated.");
    }

    @Override
    public void compensated(Progression.Offer offer, @Nullable String revert) {
        offer.tags()
                .forEach((tag, object) ->
                        Repo.ask(repo.command("update-ref", "-d").operands("refs/tags/" + tag, object)));
        if (revert != null) {
            branch.follow(offer.commit(), revert);
        }
        share.run().ifPresent(run -> state.runs().end(run, Run.Status.UNDONE, "Its saga was compensated."));
    }

    @Override
    public List<String> releases() {
        return share.plan().steps(ReleaseEdit.SetVersion.class).stream()
                .map(step -> step.name() + "@" + step.to())
                .toList();
    }
}
