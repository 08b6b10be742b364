package dev.versionx.ecosystem.python;

import dev.versionx.ecosystem.Resolution;
import dev.versionx.error.VersionxException;
import dev.versionx.files.ScratchCopy;
import dev.versionx.host.Command;
import java.util.regex.Pattern;

/** A package manager refused to resolve, for a reason that other versions might not have. */
final class ResolverFailure extends VersionxException {
    private static final long serialVersionUID = 1;

    /** What the managers print when the fault is the network's, the credentials' or the machine's. */
    private static final Pattern ENVIRONMENT = Pattern.compile(String.join(
            "|",
            "(?i)Failed to fetch|error sending request|Request failed after|Git operation failed|Failed to clone",
            "not found in the cache|network (was|is) disabled|Network connectivity is disabled|could not be queried",
            "\\b40[137] (Unauthorized|Forbidden|Client Error|Proxy)|Authorization error|\\b(429|5\\d\\d) (Client|Server) Error",
            "HTTP (status|error)|Retrying \\(Retry|All attempts to connect|Max retries exceeded|ConnectionError|SSLError",
            "ProxyError|timed out|No space left|Permission denied|Read-only file system|unexpected argument",
            "No module named pip|no such option|No interpreter found|Required uv version|requires Poetry",
            "Could not find the python executable|Unable to find a compatible"));

    private final String output;

    private ResolverFailure(VersionxException described, String output) {
        super(described.code(), described.getMessage(), described.hint());
        this.output = output;
    }

    /** The error for a failed run, which is of this class unless no choice of versions would help. */
    static VersionxException of(String command, Command.Result result, ScratchCopy scratch) {
        VersionxException failure = Resolution.failure(command, result, scratch);
        String output = scratch.withWorkspacePaths(result.stderr() + "\n" + result.stdout());
        boolean concluded = output.matches("(?s).*(ResolutionImpossible|version solving failed).*");
        return result.wasKilled()
                        || (!concluded && ENVIRONMENT.matcher(flat(output)).find())
                ? failure
                : new ResolverFailure(failure, output);
    }

    /** On one line, without the frame that older versions of uv draw. */
    static String flat(String output) {
        return output.replaceAll("[\\s│╰─▶×├]+", " ").strip();
    }

    String output() {
        return output;
    }
}
