package dev.versionx.git;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Command;
import dev.versionx.text.UntrustedText;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A remote's branches and tags, as {@code git ls-remote} lists them: each full ref name with its object id. */
public record RemoteRefs(String remote, Map<String, String> refs) {
    /** The remote that git would push this branch to. */
    public static Optional<String> nameFor(GitRepository repo, String branch) {
        List<String> remotes = repo.remotes();
        if (remotes.size() < 2) {
            return remotes.stream().findFirst();
        }
        return Stream.concat(
                        Stream.of(
                                        "branch." + branch + ".pushRemote",
                                        "remote.pushDefault",
                                        "branch." + branch + ".remote")
                                .flatMap(key -> repo.config(key).stream()),
                        Stream.of("origin"))
                .filter(remotes::contains)
                .findFirst();
    }

    /** Asks where the remote is fetched from. */
    public static RemoteRefs fetched(GitRepository repo, String remote) {
        return list(repo, remote, remote);
    }

    /** For work that can do without the answer. */
    public static Optional<RemoteRefs> ifReachable(GitRepository repo, String remote) {
        try {
            return repo.context().offline() ? Optional.empty() : Optional.of(fetched(repo, remote));
        } catch (VersionxException e) {
            repo.context().cancellation().check();
            return Optional.empty();
        }
    }

    /** git pushes to each of several addresses in turn, so a release could land at one and fail at the next. */
    public static void requireOneAddress(GitRepository repo, String remote) {
        if (GitRepository.ask(repo.command("remote", "get-url", "--push", "--all", "--")
                        .operands(remote))
                .filter(addresses -> addresses.lines().count() > 1)
                .isPresent()) {
            throw new VersionxException(
                    ErrorCode.GIT,
                    "The remote " + UntrustedText.quote(remote)
                            + " pushes to several addresses, so no push to it is atomic",
                    "Give each address a remote of its own, and push to the mirrors after the release.");
        }
    }

    /** Asks where it is pushed to, which may be elsewhere. */
    public static RemoteRefs pushed(GitRepository repo, String remote) {
        return list(repo, remote, repo.pushTarget(remote));
    }

    private static RemoteRefs list(GitRepository repo, String remote, String place) {
        Command.Result result = repo.command("ls-remote", "--refs", "--heads", "--tags", "--")
                .operands(place)
                .timeout(Duration.ofSeconds(30))
                .run();
        if (!result.succeeded()) {
            throw GitRepository.failure(
                    "The remote " + UntrustedText.quote(remote) + " cannot be reached",
                    result,
                    "Check it with: git ls-remote " + UntrustedText.word(remote));
        }
        Map<String, String> refs = new HashMap<>();
        result.stdout().lines().map(line -> line.split("\t", 2)).forEach(parts -> refs.put(parts[1], parts[0]));
        return new RemoteRefs(remote, refs);
    }

    public Optional<String> branch(String name) {
        return Optional.ofNullable(refs.get("refs/heads/" + name));
    }

    public boolean hasTag(String name) {
        return refs.containsKey("refs/tags/" + name);
    }

    public Stream<String> tags() {
        return refs.keySet().stream()
                .filter(ref -> ref.startsWith("refs/tags/"))
                .map(ref -> ref.substring("refs/tags/".length()));
    }
}
