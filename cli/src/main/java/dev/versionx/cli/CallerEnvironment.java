package dev.versionx.cli;

import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;

/** Takes back what the launcher did to the environment (see jvm.sh), so that children get the caller's own. */
final class CallerEnvironment {
    private CallerEnvironment() {}

    static Map<String, String> restore(Map<String, String> launched) {
        Map<String, String> env = new HashMap<>(launched);
        String locale = env.remove("VERSIONX_LAUNCH_LC_ALL");
        if (locale != null) {
            env.compute("LC_ALL", (name, ours) -> locale.startsWith("=") ? locale.substring(1) : null);
        }
        String dropped = env.remove("VERSIONX_LAUNCH_ENV");
        if (dropped != null) {
            for (String entry :
                    new String(Base64.getMimeDecoder().decode(dropped), StandardCharsets.UTF_8).split("\0", -1)) {
                int equals = entry.indexOf('=');
                if (equals > 0) {
                    env.put(entry.substring(0, equals), entry.substring(equals + 1));
                }
            }
        }
        return env;
    }
}
