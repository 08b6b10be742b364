package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.Dependency;
import dev.versionx.ecosystem.Locked;
import dev.versionx.json.JsonDocument;
import dev.versionx.json.Yaml;
import dev.versionx.text.TextFile;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A pnpm-lock.yaml, in format 5, 6 or 9. */
final class PnpmLockfile implements Lockfile {
    private static final String VERSION = "(\\d+\\.\\d+\\.\\d+[^(_@/]*)(?:[(_].*)?";
    private static final Pattern OWN_NAME = Pattern.compile(VERSION);
    /** Before format 6 a slash stands for the at sign. What follows the version names peers and patches. */
    private static final Pattern NAMED = Pattern.compile("/?((?:@[^/]+/)?[^/@]+)[@/]" + VERSION);

    private final JsonDocument yaml;

    /** From pnpm 11 on, a document that locks pnpm itself and its plugins may come first. */
    PnpmLockfile(TextFile file) {
        yaml = Yaml.documents(file).stream().reduce((first, last) -> last).orElse(JsonDocument.absent(file, ""));
    }

    @Override
    public String format() {
        return yaml.at("lockfileVersion").text().orElse("none");
    }

    @Override
    public Set<Locked> packages() {
        return yaml.at("packages").entries().stream()
                .map(entry -> named(entry.key()).orElseGet(() -> Lockfile.split(entry.key())))
                .filter(locked ->
                        !locked.version().isEmpty() && !locked.version().startsWith("file:"))
                .collect(Collectors.toSet());
    }

    @Override
    public Optional<Locked> find(String directory, Manifest member, String name, String spec) {
        return uses(directory, name)
                .flatMap(use -> use.text().or(() -> use.at("version").text()).stream())
                .findFirst()
                .flatMap(reference -> {
                    Matcher version = OWN_NAME.matcher(reference);
                    return version.matches() ? Optional.of(new Locked(name, version.group(1))) : named(reference);
                });
    }

    /** Where it repeats the requirement at a site, for the member in {@code directory}. */
    Stream<JsonDocument> specifiers(String directory, Dependency.Site site) {
        if (site.section().startsWith("catalog")) {
            String catalog = site.section().equals("catalog")
                    ? "default"
                    : site.section().substring("catalogs.".length());
            return Stream.of(yaml.at("catalogs", catalog, site.name(), "specifier"));
        }
        return Stream.concat(
                uses(directory, site.name()).map(use -> use.at("specifier")),
                Stream.of(importer(directory).at("specifiers", site.name())));
    }

    private Stream<JsonDocument> uses(String directory, String name) {
        return Manifest.SECTIONS.stream().map(section -> importer(directory).at(section, name));
    }

    private JsonDocument importer(String directory) {
        return !yaml.at("importers").exists() && directory.equals(".") ? yaml : yaml.at("importers", directory);
    }

    private static Optional<Locked> named(String reference) {
        Matcher named = NAMED.matcher(reference);
        return named.matches() ? Optional.of(new Locked(named.group(1), named.group(2))) : Optional.empty();
    }
}
