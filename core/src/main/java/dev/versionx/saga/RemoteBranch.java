package dev.versionx.saga;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.fleet.MemberRemotes;
import dev.versionx.git.GitRepository;
import dev.versionx.git.RemoteRefs;
import dev.versionx.git.RepositoryChecks;
import dev.versionx.git.TagRef;
import dev.versionx.host.Command;
import dev.versionx.plan.Plan;
import dev.versionx.text.UntrustedText;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A branch on a remote. Whether a push has happened is always read from the remote, never from the journal.
 *
 * @param remote its name in {@code repo}, or its address
 */
record RemoteBranch(GitRepository repo, String remote, String name) {
    RemoteBranch {
        if (!TagRef.isLegal(name)) {
            throw Plan.invalid(UntrustedText.quote(name) + " cannot be a name in git", "Make the plan again.");
        }
    }

    static RemoteBranch configured(GitRepository repo, String remote, String name) {
        RepositoryChecks.requireRemote(repo, remote);
        return new RemoteBranch(repo, remote, name);
    }

    /** The branch that a clone of the remote would check out. */
    static RemoteBranch defaultOf(GitRepository repo, String remote) {
        String lead = "ref: refs/heads/";
        return GitRepository.output(
                        repo.command("ls-remote", "--symref", "--")
                                .operands(remote)
                                .with("HEAD")
                                .timeout(Duration.ofSeconds(30)),
                        "Its upstream cannot be reached")
                .lines()
                .filter(line -> line.startsWith(lead))
                .findFirst()
                .map(line -> new RemoteBranch(repo, remote, line.substring(lead.length(), line.indexOf('\t'))))
                .orElseThrow(() -> new VersionxException(
                        ErrorCode.GIT, "Its upstream has no default branch", "Give it a ref under [members]."));
    }

    /** The remote at one moment. Its tip has been fetched. */
    record Snapshot(GitRepository repo, RemoteRefs refs, Optional<String> tip) {
        boolean has(String commit) {
            return tip.filter(found -> found.equals(commit) || repo.isAncestor(commit, found))
                    .isPresent();
        }

        /** Those of the offer's tags that point where it put them. */
        List<String> tagsOf(Progression.Offer offer) {
            return offer.tags().keySet().stream()
                    .filter(tag ->
                            Objects.equals(offer.tags().get(tag), refs.refs().get("refs/tags/" + tag)))
                    .sorted()
                    .toList();
        }

        boolean holdsAny(Progression.Offer offer) {
            return !tagsOf(offer).isEmpty() || (offer.made() && has(offer.commit()));
        }

        boolean holdsAll(Progression.Offer offer) {
            return tagsOf(offer).size() == offer.tags().size() && has(offer.commit());
        }
    }

    /** The same on every machine, and free of credentials. */
    String repository() {
        String address = repo.pushUrl(remote);
        return MemberRemotes.plain(
                address.startsWith(".")
                        ? repo.root().resolve(address).normalize().toString()
                        : address);
    }

    /** How a saga's journal names it. */
    String target() {
        return repository() + " " + name;
    }

    /** A repository's address may have a space in it, and a branch's name cannot. */
    static String nameIn(String target) {
        return target.substring(target.lastIndexOf(' ') + 1);
    }

    static String repositoryIn(String target) {
        return target.substring(0, target.lastIndexOf(' '));
    }

    Snapshot look() {
        RemoteRefs refs = RemoteRefs.pushed(repo, remote);
        Optional<String> tip = refs.branch(name);
        if (tip.isPresent() && repo.resolve(tip.get() + "^{commit}").isEmpty()) {
            GitRepository.output(repo.command(
                            "fetch", "--quiet", "--no-tags", "--no-write-fetch-head", "--recurse-submodules=no", "--")
                    .operands(repo.pushTarget(remote), "refs/heads/" + name));
        }
        return new Snapshot(repo, refs, tip);
    }

    /** Sends what the remote lacks of the offer, all or nothing. */
    void push(Progression.Offer offer, Snapshot snapshot) {
        List<String> refs = new ArrayList<>(
                snapshot.has(offer.commit()) ? List.of() : List.of(offer.commit() + ":refs/heads/" + name));
        offer.tags().forEach((tag, object) -> refs.add(object + ":refs/tags/" + tag));
        send(Map.of(), refs);
    }

    /** Pushes a revert, if there is one, and deletes these tags. The leases guard the tags only: the branch is never forced. */
    void withdraw(@Nullable String revert, Progression.Offer offer, List<String> tags) {
        List<String> refs = Stream.concat(
                        Stream.ofNullable(revert).map(commit -> commit + ":refs/heads/" + name),
                        tags.stream().map(tag -> ":refs/tags/" + tag))
                .toList();
        if (!refs.isEmpty()) {
            send(
                    tags.stream()
                            .collect(Collectors.toMap(
                                    tag -> tag,
                                    tag -> Objects.requireNonNull(offer.tags().get(tag)))),
                    refs);
        }
    }

    /** {@code leases} has the object that each of these tags must still be. */
    private void send(Map<String, String> leases, List<String> refs) {
        Command push = repo.command("push", "--atomic", "--porcelain", "--no-follow-tags", "--recurse-submodules=no");
        leases.forEach((tag, object) -> push.option("--force-with-lease=refs/tags/", tag + ":" + object));
        GitRepository.output(
                push.with("--").operands(remote).operands(refs),
                "The push to " + UntrustedText.line(remote, 200) + " failed");
    }

    /** Moves the checkout from one commit forwards to another, unless it is elsewhere or has changes in the way. */
    void follow(String from, String to) {
        if (RepositoryChecks.branch(repo).equals(Optional.of(name))
                && repo.resolve("HEAD").equals(Optional.of(from))
                && GitRepository.ask(repo.command("-c", "submodule.recurse=false", "merge", "--quiet", "--ff-only")
                                .operands(to))
                        .isEmpty()) {
            repo.context()
                    .progress()
                    .warn("The checkout at " + repo.root() + " is behind its remote. Run git pull there.");
        }
    }

    /** Leaves out the remote, which may be an address with credentials. */
    @Override
    public String toString() {
        return name;
    }
}
