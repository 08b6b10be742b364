package dev.versionx.runtime.declared;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.http.HttpStatusException;
import dev.versionx.http.Request;
import dev.versionx.http.Response;
import dev.versionx.runtime.Source;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** A repository's releases, from GitHub's REST API, or from {@code releases.json} on a mirror in the same form. */
final class GithubReleases {
    /** A server whose pages never end is not followed for ever. */
    private static final int MOST_PAGES = 100;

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
        return mirrored().map(list -> list.valueStream().toList()).orElseGet(this::paged).stream()
                .filter(release -> !release.path("draft").asBoolean(false))
                .toList();
    }

    /** Only the Link header says whether there is more: a page may be short and yet not the last. */
    private List<JsonNode> paged() {
        List<JsonNode> releases = new ArrayList<>();
        Optional<Request> next = Optional.of(request(api + "?per_page=100&page=1"));
        try {
            for (int page = 1; next.isPresent(); page++) {
                String url = next.get().uri().toString();
                if (page > MOST_PAGES) {
                    throw source.unreadable(url, "the list has more than " + MOST_PAGES + " pages");
                }
                Optional<Response> answer = ask(next.get());
                answer.map(source::json)
                        .filter(JsonNode::isArray)
                        .orElseThrow(() -> source.unreadable(url, "there is no list of releases"))
                        .forEach(releases::add);
                next = answer.flatMap(Response::next);
            }
        } catch (VersionxException e) {
            // GitHub refuses to go beyond 1,000 results for some repositories.
            if (releases.isEmpty() || !HttpStatusException.with(422, e)) {
                throw e;
            }
        }
        return releases;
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
                ? ask(request(api + "/tags/" + URLEncoder.encode(tag, StandardCharsets.UTF_8)))
                        .map(source::json)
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

    private Optional<String> token() {
        return Stream.of("VERSIONX_GITHUB_TOKEN", "GITHUB_TOKEN", "GITHUB_API_TOKEN", "GH_TOKEN")
                .flatMap(name -> source.context().variable(name).stream())
                .findFirst();
    }

    private Request request(String url) {
        Request request = Request.of(url, source.tool()).header("Accept", "application/vnd.github+json");
        return token().map(secret -> request.header("Authorization", "Bearer " + secret.strip()))
                .orElse(request);
    }

    private Optional<Response> ask(Request request) {
        try {
            return source.get(request);
        } catch (VersionxException e) {
            boolean limited = HttpStatusException.in(e)
                    .filter(HttpStatusException::isRateLimited)
                    .isPresent();
            if (!limited && !HttpStatusException.with(401, e) && !HttpStatusException.with(403, e)) {
                throw e;
            }
            throw new VersionxException(
                    ErrorCode.NETWORK,
                    e.getMessage()
                            + (limited
                                    ? ". GitHub's rate limit is used up"
                                    : HttpStatusException.with(403, e)
                                            ? ", which is how GitHub says that access is denied or a rate limit is met"
                                            : ""),
                    (token().isPresent() ? "Check the token in GITHUB_TOKEN" : "Set GITHUB_TOKEN")
                            + ", or wait. Installed and locked versions need no call.",
                    e);
        }
    }
}
