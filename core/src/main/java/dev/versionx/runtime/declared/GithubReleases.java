package dev.versionx.runtime.declared;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.http.Request;
import dev.versionx.runtime.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** A repository's releases, from GitHub's REST API, or from {@code releases.json} on a mirror in the same form. */
final class GithubReleases {
    private static final int PAGE = 100;

    private final Source source;
    private final String api;

    GithubReleases(Source source, String repository) {
        this.source = source;
        this.api = source.context()
                        .variable("VERSIONX_GITHUB_API")
                        .orElse("https://api.github.com")
                        .replaceFirst("/+$", "")
                + "/repos/" + repository + "/releases";
    }

    /** Every page, without drafts. */
    List<JsonNode> all() {
        List<JsonNode> releases = new ArrayList<>();
        Optional<JsonNode> mirrored = mirrored();
        mirrored.ifPresent(list -> list.forEach(releases::add));
        // GitHub refuses to go beyond 1,000 results for some repositories, and says 422.
        for (int page = 1; mirrored.isEmpty() && releases.size() == (page - 1) * PAGE; page++) {
            String url = api + "?per_page=" + PAGE + "&page=" + page;
            try {
                ask(url).filter(JsonNode::isArray)
                        .orElseThrow(() -> source.unreadable(url, "there is no list of releases"))
                        .forEach(releases::add);
            } catch (VersionxException e) {
                if (page <= 10 || !e.getMessage().endsWith("answered 422")) {
                    throw e;
                }
            }
        }
        return releases.stream()
                .filter(release -> !release.path("draft").asBoolean(false))
                .toList();
    }

    /** The SHA-256 that GitHub took of an asset when it was uploaded. Assets from before June 2025 have none. */
    Optional<String> digest(String tag, String asset) {
        return release(tag).stream()
                .flatMap(release -> release.path("assets").valueStream())
                .filter(entry -> entry.path("name").asString("").equals(asset))
                .map(entry -> entry.path("digest").asString(""))
                .filter(digest -> digest.matches("sha256:[0-9a-f]{64}"))
                .map(digest -> digest.substring("sha256:".length()))
                .findFirst();
    }

    private Optional<JsonNode> release(String tag) {
        Optional<JsonNode> mirrored = mirrored();
        return mirrored.isEmpty()
                ? ask(api + "/tags/" + tag)
                : mirrored.get()
                        .valueStream()
                        .filter(release -> release.path("tag_name").asString("").equals(tag))
                        .findFirst();
    }

    private Optional<JsonNode> mirrored() {
        return source.mirror()
                .flatMap(mirror -> source.get(mirror + "/releases.json"))
                .map(source::json);
    }

    private Optional<JsonNode> ask(String url) {
        Optional<String> token = Stream.of("VERSIONX_GITHUB_TOKEN", "GITHUB_TOKEN", "GITHUB_API_TOKEN", "GH_TOKEN")
                .flatMap(name -> source.context().variable(name).stream())
                .findFirst();
        Request request = Request.of(url, source.tool()).header("Accept", "application/vnd.github+json");
        try {
            return source.get(token.map(secret -> request.header("Authorization", "Bearer " + secret.strip()))
                            .orElse(request))
                    .map(source::json);
        } catch (VersionxException e) {
            if (!e.getMessage().matches("(?s).*answered (401|403|429).*")) {
                throw e;
            }
            throw new VersionxException(
                    ErrorCode.NETWORK,
                    e.getMessage()
                            + (e.getMessage().endsWith("401")
                                    ? ""
                                    : ", which is how GitHub says that its rate limit is used up"),
                    token.isPresent()
                            ? "Check the token in GITHUB_TOKEN, or wait. Installed and locked versions need no call."
                            : "Set GITHUB_TOKEN, or wait. Installed and locked versions need no call.",
                    e);
        }
    }
}
