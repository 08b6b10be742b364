package dev.versionx.ecosystem.python;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a release's METADATA or PKG-INFO file says.
 *
 * @param needs whatever their markers. It is absent where only a build can tell.
 * @param links by label, in lower case
 */
record CoreMetadata(@Nullable List<Pep508Requirement> needs, Map<String, String> links) {
    private static final List<String> LINK_LABELS =
            List.of("change", "release", "history", "news", "source", "repository", "code", "github", "home");
    private static final Pattern FORGE = Pattern.compile(
            "(?i)https?://(?:www\\.)?((?:github\\.com|bitbucket\\.org|codeberg\\.org)/(?!sponsors/|orgs/)[\\w.-]+/[\\w.-]+).*");

    static CoreMetadata ofWheel(String text) {
        Map<String, List<String>> fields = fields(text);
        return new CoreMetadata(needs(fields.getOrDefault("requires-dist", List.of())), links(fields));
    }

    /**
     * A source archive's PKG-INFO lists all that it needs only from version 2.2 on (PEP 643). Before that, setuptools
     * kept the list in requires.txt.
     *
     * @param requires the text of that file, which is empty where setuptools wrote none, and absent for other back ends
     */
    static CoreMetadata ofSource(String text, @Nullable String requires) {
        Map<String, List<String>> fields = fields(text);
        List<String> listed = fields.getOrDefault("requires-dist", List.of());
        boolean complete = fields.getOrDefault("metadata-version", List.of()).stream()
                        .flatMap(version -> PythonVersion.parse(version).stream())
                        .anyMatch(version -> version.isAfter(PythonVersion.of("2.1")))
                && fields.getOrDefault("dynamic", List.of()).stream().noneMatch("requires-dist"::equalsIgnoreCase);
        return new CoreMetadata(
                complete || !listed.isEmpty() ? needs(listed) : requires == null ? null : needs(inSections(requires)),
                links(fields));
    }

    /** Each section of requires.txt is headed {@code [extra:marker]}, with either part left out. */
    private static List<String> inSections(String requires) {
        List<String> lines = new ArrayList<>();
        String marker = "";
        for (String line : requires.lines().map(String::strip).toList()) {
            if (line.startsWith("[") && line.endsWith("]")) {
                String[] parts = line.substring(1, line.length() - 1).split(":", 2);
                marker = Pep508Requirement.allOf(
                        parts.length > 1 ? parts[1] : "", parts[0].isEmpty() ? "" : "extra == '" + parts[0] + "'");
            } else if (!line.isEmpty()) {
                lines.add(marker.isEmpty() ? line : line + " ; " + marker);
            }
        }
        return lines;
    }

    private static Map<String, List<String>> fields(String text) {
        Map<String, List<String>> fields = new HashMap<>();
        text.lines()
                .takeWhile(line -> !line.isEmpty())
                .map(line -> line.split(":", 2))
                .filter(parts -> parts.length == 2)
                .forEach(parts -> fields.computeIfAbsent(parts[0].toLowerCase(Locale.ROOT), unused -> new ArrayList<>())
                        .add(parts[1].strip()));
        return fields;
    }

    private static List<Pep508Requirement> needs(List<String> lines) {
        return lines.stream()
                .flatMap(line -> Pep508Requirement.parse(line).stream())
                .toList();
    }

    private static Map<String, String> links(Map<String, List<String>> fields) {
        Map<String, String> links = new TreeMap<>();
        fields.getOrDefault("home-page", List.of()).forEach(link -> links.put("home", link));
        fields.getOrDefault("project-url", List.of()).stream()
                .map(value -> value.split(",", 2))
                .filter(parts -> parts.length == 2)
                .forEach(parts -> links.put(parts[0].toLowerCase(Locale.ROOT), parts[1].strip()));
        return links;
    }

    /** The changelog, or else the source or the home page. */
    Optional<String> link() {
        return labelled(LINK_LABELS).findFirst();
    }

    /** Without its scheme. A home page counts only on a forge, since one site may serve many projects. */
    Optional<String> repository() {
        return Stream.concat(
                        labelled(List.of("source", "repository")),
                        labelled(LINK_LABELS).filter(FORGE.asMatchPredicate()))
                .findFirst()
                .map(link -> FORGE.matcher(link)
                        .replaceFirst("$1")
                        .toLowerCase(Locale.ROOT)
                        .replaceAll("^https?://|/-/.*|(\\.git)?/?$", ""));
    }

    private Stream<String> labelled(List<String> labels) {
        return labels.stream()
                .flatMap(wanted ->
                        links.entrySet().stream().filter(link -> link.getKey().contains(wanted)))
                .map(Map.Entry::getValue)
                .filter(link -> link.matches("https?://\\S+"));
    }
}
