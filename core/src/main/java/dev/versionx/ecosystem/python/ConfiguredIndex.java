package dev.versionx.ecosystem.python;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.host.Context;
import dev.versionx.http.Request;
import dev.versionx.http.Route;
import dev.versionx.text.UntrustedText;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A place that packages are looked up in.
 *
 * @param address with credentials if the settings write them there, or a directory
 * @param flat whether it is one page or folder for all packages, as {@code --find-links} names
 * @param authorization the header's value
 * @param ignoredStatuses the refusals after which the next index is asked
 */
record ConfiguredIndex(
        @Nullable String name,
        String address,
        boolean flat,
        @Nullable String authorization,
        Route route,
        Set<Integer> ignoredStatuses) {
    static ConfiguredIndex at(String address) {
        return new ConfiguredIndex(null, address, false, null, Route.DEFAULT, Set.of());
    }

    static ConfiguredIndex links(String address) {
        return new ConfiguredIndex(null, address, true, null, Route.DEFAULT, Set.of());
    }

    ConfiguredIndex named(@Nullable String name) {
        return new ConfiguredIndex(name, address, flat, authorization, route, ignoredStatuses);
    }

    ConfiguredIndex signedWith(@Nullable String authorization) {
        return new ConfiguredIndex(name, address, flat, authorization, route, ignoredStatuses);
    }

    ConfiguredIndex via(Route route) {
        return new ConfiguredIndex(name, address, flat, authorization, route, ignoredStatuses);
    }

    ConfiguredIndex ignoring(Set<Integer> statuses) {
        return new ConfiguredIndex(name, address, flat, authorization, route, statuses);
    }

    /** With a relative path taken from this directory. */
    ConfiguredIndex from(Path directory) {
        return isRemote()
                ? this
                : new ConfiguredIndex(
                        name,
                        directory.resolve(localPath()).normalize().toString(),
                        flat,
                        authorization,
                        route,
                        ignoredStatuses);
    }

    boolean isRemote() {
        return address.matches("(?is)(?!file:)[a-z][\\w+.-]*://.*");
    }

    String localPath() {
        return address.replaceFirst("^file:(//)?", "").replace("\0", "");
    }

    /** The address as lockfiles and messages give it. */
    String plainAddress() {
        return plain(address);
    }

    static String plain(String address) {
        return UntrustedText.withoutCredentials(address).replaceFirst("/+$", "");
    }

    /** The scheme, host and port, which is as far as credentials reach. */
    static String origin(String address) {
        return plain(address).replaceFirst("^(\\w+://[^/?#]*).*", "$1").toLowerCase(Locale.ROOT);
    }

    /** A request for the index's own page or for a file that it links to, wherever that is. */
    Request request(Context context, String target, String subject) {
        Request request = Request.of(target, subject).via(route);
        Optional<String> written =
                Optional.ofNullable(Request.of(address, subject).headers().get("Authorization"));
        boolean complete = address.matches("\\w+://[^/]*:[^/]*@.*");
        return written.filter(unused -> complete)
                .or(() -> Optional.ofNullable(authorization))
                .filter(unused -> origin(target).equals(origin(address)))
                .or(() -> Netrc.authorization(context, request.uri().getHost()))
                .or(() -> written.filter(unused -> origin(target).equals(origin(address))))
                .map(value -> request.header("Authorization", value))
                .orElse(request);
    }

    /** The text of a certificate file that a manager's settings name. */
    static String certificate(Path file) {
        return FileSnapshot.load(file, file.toString())
                .orElseThrow(() -> new VersionxException(
                        ErrorCode.CONFIG_INVALID,
                        "The certificate file " + file + " does not exist",
                        "Check the package manager's certificate settings."))
                .text();
    }

    /** Leaves out the credentials. */
    @Override
    public String toString() {
        return plainAddress();
    }
}
