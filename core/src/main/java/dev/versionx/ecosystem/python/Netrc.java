package dev.versionx.ecosystem.python;

import dev.versionx.files.FileSnapshot;
import dev.versionx.host.Context;
import dev.versionx.http.Request;
import dev.versionx.text.TextFile;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;

/** The user's netrc file, which uv, Poetry and pip all read. */
final class Netrc {
    private static final Pattern TOKEN = Pattern.compile("\"([^\"]*)\"|\\S+");

    private Netrc() {}

    /** The {@code default} entry is not used: a repository may name any host as its index. */
    static Optional<String> authorization(Context context, String host) {
        Path file = context.directories().resolve(context.variable("NETRC").orElse("~/.netrc"));
        String text = FileSnapshot.load(file, file.toString())
                .map(TextFile::shortText)
                .orElse("");
        Iterator<String> tokens = TOKEN.matcher(text.replaceAll("(?m)^[ \\t]*+#.*", ""))
                .results()
                .map(token -> Objects.requireNonNullElse(token.group(1), token.group()))
                .iterator();
        Map<String, String> entry = new HashMap<>();
        boolean wanted = false;
        while (tokens.hasNext()) {
            String key = tokens.next();
            String value = key.equals("default") || !tokens.hasNext() ? "" : tokens.next();
            if (key.equals("machine") || key.equals("default")) {
                wanted = entry.isEmpty() && value.equalsIgnoreCase(host);
            } else if (wanted) {
                entry.put(key, value);
            }
        }
        return entry.isEmpty()
                ? Optional.empty()
                : Optional.of(
                        Request.basic(entry.getOrDefault("login", "") + ":" + entry.getOrDefault("password", "")));
    }
}
