package dev.versionx.ecosystem.maven;

import dev.versionx.text.UntrustedText;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * A repository as it is declared, before mirrors.
 *
 * @param url empty where it is built into a tool that is not installed
 * @param file the workspace's file that chose the address, and empty where the user or the tool did
 */
record DeclaredRepository(String id, String url, boolean releases, String file) {
    static final String CENTRAL = "central";

    /** Those under a project, a profile or the settings. */
    static List<DeclaredRepository> under(XmlElement base, boolean plugins, String file, UnaryOperator<String> expand) {
        return base.all(plugins ? "pluginRepositories" : "repositories", "*").stream()
                .map(repository -> new DeclaredRepository(
                        expand.apply(repository.value("id")),
                        expand.apply(repository.value("url")),
                        !expand.apply(repository.value("releases", "enabled")).equalsIgnoreCase("false"),
                        file))
                .toList();
    }

    /** By the rules of {@code mirrorOf}. */
    boolean matches(String patterns) {
        boolean external = !url.matches("(?i)file:.*|\\w+://(?:[^/]*@)?(?:localhost|127\\.0\\.0\\.1)(?:[:/].*)?");
        boolean matched = false;
        for (String pattern : patterns.split("\\s*,\\s*", -1)) {
            if (pattern.equals(id) || pattern.equals("!" + id)) {
                return pattern.equals(id);
            }
            matched |= pattern.equals("*")
                    || (external && pattern.equals("external:*"))
                    || (external && pattern.equals("external:http:*") && url.matches("(?i)(?:dav:)?http:.*"));
        }
        return matched;
    }

    /** Leaves out the address, which may hold secrets. */
    @Override
    public String toString() {
        return UntrustedText.line(id, 80);
    }
}
