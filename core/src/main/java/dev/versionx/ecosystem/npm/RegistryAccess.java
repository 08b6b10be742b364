package dev.versionx.ecosystem.npm;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.host.Context;
import dev.versionx.http.Request;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/** How a package manager's settings say to reach registries. */
interface RegistryAccess {
    /** The address of the registry that has this package. */
    String registry(String packageName);

    /** Where the package is published, unless its own publishConfig says otherwise. */
    default String publishRegistry(String packageName) {
        return registry(packageName);
    }

    /** The request with the credentials and route that the settings give its address. */
    Request authorize(Request request, String packageName);

    Optional<Instant> cutOff();

    static boolean goesTo(Request request, String registry) {
        return request.uri().toString().startsWith(UntrustedText.withoutCredentials(withSlash(registry)));
    }

    static Optional<String> scope(String packageName) {
        return packageName.startsWith("@") && packageName.contains("/")
                ? Optional.of(packageName.substring(0, packageName.indexOf('/')))
                : Optional.empty();
    }

    static String withSlash(String address) {
        return address.endsWith("/") ? address : address + "/";
    }

    /** The form in which settings give credentials their address. */
    static String withoutScheme(String address) {
        return withSlash(address.replaceFirst("^https?:", ""));
    }

    /** A certificate or key. As for npm, a file that is not there counts as none. */
    static Optional<String> pem(Context context, String path) {
        return FileSnapshot.load(context.directories().resolve(path), path).map(TextFile::text);
    }

    static Optional<String> extraAuthorities(Context context) {
        return context.variable("NODE_EXTRA_CA_CERTS").flatMap(path -> pem(context, path));
    }

    /** The date that a setting for a minimum age, in this unit, comes to. */
    static Optional<Instant> ago(Context context, String setting, String amount, Duration unit) {
        if (!amount.matches("\\d{1,9}(\\.\\d+)?")) {
            throw new VersionxException(
                    ErrorCode.CONFIG_INVALID,
                    setting + " must be a number, but is " + UntrustedText.quote(amount),
                    "Fix it in the package manager's settings.");
        }
        long seconds = Math.round(Double.parseDouble(amount) * unit.toSeconds());
        return seconds == 0
                ? Optional.empty()
                : Optional.of(context.clock().instant().minusSeconds(seconds));
    }
}
