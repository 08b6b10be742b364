package dev.versionx.ecosystem.maven;

import java.util.Arrays;

/** Short ways to write Maven's XML. Coordinates are {@code group:artifact}, with {@code :version} or without. */
final class Poms {
    private Poms() {}

    /** Nested elements, as in {@code build/plugins}. */
    static String tag(String path, String... content) {
        String[] names = path.split("/", 2);
        String inside = names.length == 1 ? String.join("", content) : tag(names[1], content);
        return "<" + names[0] + ">" + inside + "</" + names[0] + ">\n";
    }

    static String artifact(String path, String coordinates, String... more) {
        String[] parts = coordinates.split(":", 3);
        return tag(
                path,
                parts[0].isEmpty() ? "" : tag("groupId", parts[0]),
                tag("artifactId", parts[1]),
                parts.length == 3 ? tag("version", parts[2]) : "",
                String.join("", more));
    }

    static String project(String coordinates, String... body) {
        return artifact("project", coordinates, tag("modelVersion", "4.0.0"), String.join("", body));
    }

    static String dependencies(String... coordinates) {
        return tag(
                "dependencies",
                Arrays.stream(coordinates)
                        .map(each -> artifact("dependency", each))
                        .toArray(String[]::new));
    }

    static String repository(String id, String url) {
        return tag("repository", tag("id", id), tag("url", url));
    }

    static String mirror(String id, String of, String url) {
        return tag("mirror", tag("id", id), tag("mirrorOf", of), tag("url", url));
    }

    static String server(String id, String password) {
        return tag("servers/server", tag("id", id), tag("username", "me"), tag("password", password));
    }
}
