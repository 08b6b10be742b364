package dev.versionx.ecosystem.cargo;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.files.WorkspaceGlobs;
import dev.versionx.host.Context;
import dev.versionx.host.Memo;
import dev.versionx.http.Http;
import dev.versionx.http.HttpStatusException;
import dev.versionx.http.Request;
import dev.versionx.http.Route;
import dev.versionx.json.Json;
import dev.versionx.text.UntrustedText;
import dev.versionx.version.Version;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;

/** One registry's index over HTTP. A token is sent only where the registry asks for one. */
final class SparseIndex {
    private static final String SPARSE = "sparse+";

    /** Publishing rewrites a manifest into this form. */
    private static final Pattern REPOSITORY = Pattern.compile("(?m)^repository = \"(.+)\"$");

    private final Http http;
    private final Route route;
    private final String address;
    private final Optional<Path> unpacked;
    private final Memo<String, List<CrateIndexEntry>> crates = new Memo<>();
    private final AtomicBoolean apiAnswers = new AtomicBoolean(true);
    private final String api;
    private Optional<String> token = Optional.empty();

    SparseIndex(Context context, Http http, CargoConfig config, CargoRegistrySource source, String crate) {
        if (!source.index().isEmpty() && !source.index().startsWith(SPARSE)) {
            throw new VersionxException(
                    ErrorCode.CONFIG_INVALID,
                    "Cannot look up " + crate + ": " + UntrustedText.quote(source.index())
                            + " is a git index, and only sparse ones are read",
                    "Use the registry's sparse+ address, or add the crate to ignore under [update] in versionx.toml.");
        }
        this.http = http;
        this.unpacked = config.home().map(home -> home.resolve("registry/src")).filter(Files::isDirectory);
        this.route = config.route();
        this.address = source.index().isEmpty()
                ? CargoCommand.defaultIndex(context, config.workspace())
                : source.index().substring(SPARSE.length()).replaceFirst("/?$", "/");
        CargoCredentials credentials = new CargoCredentials(config, source);
        JsonNode settings;
        try {
            settings = settings(context, crate);
        } catch (VersionxException e) {
            if (e.code() != ErrorCode.NETWORK || !(context.offline() || HttpStatusException.with(401, e))) {
                throw e;
            }
            token = Optional.of(credentials.token(context).orElseThrow(() -> e));
            settings = settings(context, crate);
        }
        if (token.isEmpty() && settings.path("auth-required").asBoolean(false)) {
            token = credentials.token(context);
        }
        this.api = settings.path("api").asString("");
    }

    private JsonNode settings(Context context, String crate) {
        return http.require(context, request("config.json", crate)).parse(Json.MAPPER::readTree);
    }

    private Request request(String path, String crate) {
        Request request = Request.of(address + path, crate).via(route);
        return token.map(value -> request.header("Authorization", value)).orElse(request);
    }

    List<CrateIndexEntry> versions(Context context, String crate) {
        return crates.get(
                crate, () -> http.require(context, request(path(crate), crate)).parse(CrateIndexEntry::parseAll));
    }

    /** None, for a crate that the registry has never had. It may say so with 451 too. */
    List<CrateIndexEntry> published(Context context, String crate) {
        try {
            return http.get(context, request(path(crate), crate))
                    .map(found -> found.parse(CrateIndexEntry::parseAll))
                    .orElse(List.of());
        } catch (HttpStatusException e) {
            if (HttpStatusException.with(451, e)) {
                return List.of();
            }
            throw e;
        }
    }

    private static String path(String crate) {
        if (!crate.matches("[\\w-]+")) {
            throw new VersionxException(
                    ErrorCode.CONFIG_INVALID,
                    UntrustedText.quote(crate) + " is not the name of a crate",
                    "Fix Cargo.toml.");
        }
        String name = crate.toLowerCase(Locale.ROOT);
        return switch (name.length()) {
            case 1, 2 -> name.length() + "/" + name;
            case 3 -> "3/" + name.charAt(0) + "/" + name;
            default -> name.substring(0, 2) + "/" + name.substring(2, 4) + "/" + name;
        };
    }

    /** The index has no links, but a version that cargo has unpacked does. Cargo names its folders after the host. */
    Optional<String> unpackedRepository(String crate, Version version) {
        String pattern = request("", crate).uri().getHost() + "-*/" + crate + "-" + version;
        return unpacked.stream()
                .flatMap(top -> WorkspaceGlobs.directories(top, List.of(pattern)).stream()
                        .map(top::resolve))
                .flatMap(folder -> FileSnapshot.load(folder.resolve(CargoManifest.NAME), CargoManifest.NAME).stream())
                .flatMap(manifest -> REPOSITORY.matcher(manifest.text()).results())
                .map(line -> line.group(1))
                .findFirst();
    }

    /** The web API is optional, and mirrors mostly lack it. After one failure it is not asked again. */
    Optional<String> repository(Context context, String crate, Version version) {
        if (api.isEmpty() || !apiAnswers.get()) {
            return Optional.empty();
        }
        try {
            Request request = Request.of(
                            api.replaceFirst("/$", "") + "/api/v1/crates/" + crate + "/"
                                    + version.toString().replace("+", "%2B"),
                            crate)
                    .via(route)
                    .neverChanging();
            return Optional.of(http.require(context, request)
                            .parse(Json.MAPPER::readTree)
                            .path("version")
                            .path("repository")
                            .asString(""))
                    .filter(link -> link.matches("https?://\\S+"));
        } catch (VersionxException e) {
            context.cancellation().check();
            apiAnswers.set(false);
            return Optional.empty();
        }
    }
}
