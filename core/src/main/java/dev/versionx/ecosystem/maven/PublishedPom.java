package dev.versionx.ecosystem.maven;

import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.http.Response;
import dev.versionx.text.TextFile;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * A release's POM in a repository.
 *
 * @param pom empty where it cannot be read, which Maven also passes over
 */
record PublishedPom(Optional<Instant> published, Optional<Pom> pom) {
    static PublishedPom of(Response response) {
        return new PublishedPom(response.header("last-modified").flatMap(PublishedPom::date), parse(response.text()));
    }

    /** A file's own date is that of its copy, so it has none. */
    static PublishedPom of(Path file) {
        try {
            return new PublishedPom(
                    Optional.empty(), FileSnapshot.load(file, "pom.xml").map(Pom::new));
        } catch (VersionxException e) {
            return new PublishedPom(Optional.empty(), Optional.empty());
        }
    }

    private static Optional<Instant> date(String header) {
        try {
            return Optional.of(ZonedDateTime.parse(header, DateTimeFormatter.RFC_1123_DATE_TIME)
                    .toInstant());
        } catch (DateTimeParseException e) {
            return Optional.empty();
        }
    }

    private static Optional<Pom> parse(String text) {
        try {
            return Optional.of(new Pom(TextFile.of("pom.xml", text)));
        } catch (VersionxException e) {
            return Optional.empty();
        }
    }

    /** Where the artifact has moved to, if this release only points there. */
    Optional<String> relocation() {
        return pom.flatMap(found -> found.root()
                .at("distributionManagement", "relocation")
                .map(to -> "relocated to " + to.valueOr("groupId", found.groupId()) + ":"
                        + to.valueOr("artifactId", found.root().value("artifactId"))));
    }

    /** Prerequisites are not inherited, but the property that they name often is. */
    Optional<MavenVersion> neededMaven(UnaryOperator<PomParentChain> withParents) {
        return alone().map(own -> {
                    String needed = own.expand(own.pom().root().value("prerequisites", "maven"), "");
                    return needed.contains("${") ? withParents.apply(own).expand(needed, "") : needed;
                })
                .flatMap(MavenVersion::parse);
    }

    /** Maven appends each module's name to an address that it inherits, which on GitHub leads to no page. */
    Optional<String> link(UnaryOperator<PomParentChain> withParents) {
        return alone().flatMap(own -> linkIn(own).or(() -> linkIn(withParents.apply(own))))
                .map(address -> address.replaceFirst(
                        "^(https?://github\\.com/[^/]+/[^/]+)/(?!(?:tree|blob|releases|wiki)\\b).+", "$1"));
    }

    /** Without a search for a project's home page, which unrelated projects of one organisation often share. */
    Optional<String> scm(UnaryOperator<PomParentChain> withParents) {
        return alone().map(withParents)
                .flatMap(whole -> addressIn(whole, each -> Stream.of(each.root().value("scm", "url"))));
    }

    /** The versions that it was built against, of those of these artifacts that its users get too. */
    Map<String, MavenVersion> needs(Set<String> artifacts, UnaryOperator<PomParentChain> withParents) {
        Map<String, MavenVersion> needs = new TreeMap<>();
        alone().ifPresent(own -> own.pom().declarations().stream()
                .filter(declared -> declared.role() == Pom.Role.DEPENDENCY
                        && declared.profile().isEmpty())
                .filter(declared ->
                        declared.element().valueOr("scope", "compile").matches("compile|runtime")
                                && !declared.element().value("optional").equals("true")
                                && artifacts.contains(own.expand(declared.name(), "")))
                .forEach(declared -> {
                    String name = own.expand(declared.name(), "");
                    declared.version()
                            .flatMap(version -> own.publishedVersion(version.text())
                                    .or(() -> withParents.apply(own).publishedVersion(version.text())))
                            .or(() -> Optional.ofNullable(
                                    withParents.apply(own).managed().get(name)))
                            .ifPresent(version -> needs.put(name, version));
                }));
        return needs;
    }

    /** A parent at another version belongs to another project, so its addresses say nothing of this one. */
    private static Optional<String> addressIn(PomParentChain lineage, Function<Pom, Stream<String>> addresses) {
        Optional<String> version = lineage.pom().version().map(XmlElement::text);
        return lineage.poms().stream()
                .takeWhile(each -> each.version().map(XmlElement::text).equals(version))
                .flatMap(addresses)
                .map(address -> lineage.expand(address, ""))
                .filter(address -> address.matches("https?://[^\\s$]+"))
                .findFirst();
    }

    private static Optional<String> linkIn(PomParentChain lineage) {
        return addressIn(
                lineage,
                each -> Stream.of(each.root().value("scm", "url"), each.root().value("url")));
    }

    Optional<PomParentChain> alone() {
        return pom.map(found -> new PomParentChain(List.of(found), Map.of()));
    }
}
