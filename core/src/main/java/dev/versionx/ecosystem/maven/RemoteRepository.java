package dev.versionx.ecosystem.maven;

import dev.versionx.ecosystem.SensitiveSetting;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.host.Context;
import dev.versionx.http.Http;
import dev.versionx.http.HttpStatusException;
import dev.versionx.http.Request;
import dev.versionx.http.Response;
import dev.versionx.http.Route;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.version.Version;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * A repository as it is asked, after mirrors.
 *
 * @param unusable why it is not asked
 * @param sensitive what a person must trust before it is
 * @param undecrypted why its server's password is not sent
 */
record RemoteRepository(
        String id,
        String url,
        Map<String, String> headers,
        Route route,
        Optional<Obstacle> unusable,
        Optional<SensitiveSetting> sensitive,
        Optional<String> undecrypted) {
    /** {@code stopsTheBuild} is false where the build does ask the repository, and only we cannot. */
    record Obstacle(String reason, boolean stopsTheBuild) {}

    private static final Pattern ARTIFACT = Pattern.compile("[\\w-]++(?:\\.[\\w-]++)*+:\\w[\\w.-]*+");

    /** Whether the name is {@code group:artifact}, with nothing that could lead to another path. */
    static boolean isArtifact(String name) {
        return ARTIFACT.matcher(name).matches();
    }

    private static String directory(String artifact) {
        int colon = artifact.indexOf(':');
        return artifact.substring(0, colon).replace('.', '/') + "/" + artifact.substring(colon + 1);
    }

    /** The scheme, host and port. */
    String origin() {
        return UntrustedText.withoutCredentials(url).replaceFirst("(//[^/]*).*", "$1");
    }

    RemoteRepository anonymous() {
        return new RemoteRepository(id, url, Map.of(), route, unusable, Optional.empty(), Optional.empty());
    }

    /** It is empty where the repository does not have the artifact. */
    Optional<List<String>> versions(Context context, Http http, String artifact) {
        if (unusable.isPresent()) {
            return Optional.empty();
        } else if (isDirectory()) {
            return Optional.of(BuildToolJars.children(folder(artifact)).stream()
                            .filter(Files::isDirectory)
                            .map(version -> version.getFileName().toString())
                            .toList())
                    .filter(versions -> !versions.isEmpty());
        }
        return get(context, http, request(artifact, "maven-metadata.xml"))
                .map(response -> response.parse(body -> versionsIn(response.text())));
    }

    private static List<String> versionsIn(String metadata) throws IOException {
        try {
            return XmlElement.parse(TextFile.of("maven-metadata.xml", metadata), "metadata")
                    .all("versioning", "versions", "version")
                    .stream()
                    .map(XmlElement::text)
                    .toList();
        } catch (VersionxException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    Optional<PublishedPom> pom(Context context, Http http, String artifact, Version version) {
        String file = version + "/" + artifact.substring(artifact.indexOf(':') + 1) + "-" + version + ".pom";
        if (unusable.isPresent()) {
            return Optional.empty();
        } else if (isDirectory()) {
            // A jar that was put there by hand often has no POM, and Maven does without.
            Path pom = folder(artifact).resolve(file);
            return BuildToolJars.children(pom.resolveSibling(".")).isEmpty()
                    ? Optional.empty()
                    : Optional.of(PublishedPom.of(pom));
        }
        return get(context, http, request(artifact, file).neverChanging()).map(PublishedPom::of);
    }

    /** Whether the repository turned down our credentials, or our lack of them. Maven then goes on to the next. */
    static boolean isDenial(VersionxException failure) {
        return (HttpStatusException.with(401, failure) || HttpStatusException.with(403, failure))
                && HttpStatusException.in(failure)
                        .filter(HttpStatusException::isRateLimited)
                        .isEmpty();
    }

    private Optional<Response> get(Context context, Http http, Request request) {
        try {
            return http.get(context, request);
        } catch (HttpStatusException e) {
            if (undecrypted.isEmpty() || !isDenial(e)) {
                throw e;
            }
            throw new VersionxException(
                    e.code(),
                    e.getMessage() + ". The password of the server " + this + " was not sent, since "
                            + undecrypted.get(),
                    MavenPasswordDecryptor.HINT,
                    e);
        }
    }

    private Path folder(String artifact) {
        return Path.of(FileSnapshot.join(
                        "/", url.replaceFirst("^file:(?://localhost)?", "").replace("%20", " ")))
                .resolve(directory(artifact));
    }

    private boolean isDirectory() {
        return url.startsWith("file:");
    }

    private Request request(String artifact, String file) {
        if (url.contains("${")) {
            throw new VersionxException(
                    ErrorCode.CONFIG_INVALID,
                    "The address of the Maven repository " + this + " uses "
                            + UntrustedText.quote(String.join(", ", PropertyInterpolator.namesIn(url)))
                            + ", which is not set",
                    "Set it in the environment or in ~/.m2/settings.xml.");
        }
        Request request = Request.of(url.replaceFirst("/+$", "") + "/" + directory(artifact) + "/" + file, artifact)
                .via(route);
        for (Map.Entry<String, String> header : headers.entrySet()) {
            request = request.header(header.getKey(), header.getValue());
        }
        return request;
    }

    /** Leaves out the address and the headers, which may hold secrets. */
    @Override
    public String toString() {
        return UntrustedText.line(id, 80)
                + unusable.map(why -> " (not asked: " + why.reason() + ")").orElse("");
    }
}
