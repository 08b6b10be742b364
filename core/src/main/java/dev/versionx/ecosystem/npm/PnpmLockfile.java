package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.LockGraph;
import dev.versionx.json.JsonDocument;
import dev.versionx.json.YamlReader;
import dev.versionx.registry.Dependency;
import dev.versionx.registry.LockedPackage;
import dev.versionx.text.TextFile;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A pnpm-lock.yaml, in format 5, 6 or 9. */
final class PnpmLockfile implements JsLockfile {
    private static final String VERSION = "(\\d+\\.\\d+\\.\\d+[^(_@/]*)(?:[(_].*)?";
    private static final Pattern OWN_NAME = Pattern.compile(VERSION);
    /** Before format 6 a slash stands for the at sign. What follows the version names peers and patches. */
    private static final Pattern NAMED = Pattern.compile("/?((?:@[^/]+/)?[^/@]+)[@/]" + VERSION);

    private final JsonDocument yaml;

    /** From pnpm 11 on, a document that locks pnpm itself and its plugins may come first. */
    PnpmLockfile(TextFile file) {
        yaml = YamlReader.documents(file).stream().reduce((first, last) -> last).orElse(JsonDocument.absent(file, ""));
    }

    /** A few releases of pnpm 8 wrote 6.1 for the format that the rest call 6.0. */
    @Override
    public String format() {
        return yaml.at("lockfileVersion")
                .text()
                .map(version -> version.equals("6.1") ? "6.0" : version)
                .orElse("none");
    }

    @Override
    public Set<LockedPackage> packages() {
        return yaml.at("packages").entries().stream()
                .map(entry -> locked(entry.key()))
                .filter(locked ->
                        !locked.version().isEmpty() && !locked.version().startsWith("file:"))
                .collect(Collectors.toSet());
    }

    @Override
    public Optional<LockedPackage> find(String directory, PackageJson member, String name, String spec) {
        return uses(directory, name)
                .flatMap(use -> use.text().or(() -> use.at("version").text()).stream())
                .findFirst()
                .flatMap(reference -> target(name, reference));
    }

    /** Format 9 keeps what a package declares apart from what each of its copies gets. */
    @Override
    public List<LockEdge> edges(List<LockGraph.Direct> direct) {
        boolean apart = yaml.at("snapshots").exists();
        List<LockEdge> edges = new ArrayList<>();
        for (JsonDocument copy : yaml.at(apart ? "snapshots" : "packages").entries()) {
            LockedPackage from = locked(copy.key());
            JsonDocument declared = apart ? yaml.at("packages", withoutPeers(copy.key())) : copy;
            Map<String, LockedPackage> gets = new LinkedHashMap<>();
            Stream.of("dependencies", "optionalDependencies")
                    .flatMap(section -> copy.at(section).entries().stream())
                    .filter(use -> !use.scalar().startsWith("link:"))
                    .forEach(use -> gets.put(
                            use.key(),
                            target(use.key(), use.scalar())
                                    .orElseGet(() -> new LockedPackage(use.key(), withoutPeers(use.scalar())))));
            for (JsonDocument peer : declared.at(PackageJson.PEERS).entries()) {
                edges.add(new LockEdge(
                        from,
                        LockEdge.peerKind(declared, peer.key()),
                        peer.key(),
                        peer.scalar(),
                        gets.remove(peer.key())));
            }
            gets.forEach((name, to) -> edges.add(new LockEdge(
                    from,
                    copy.at("dependencies", name).exists() ? LockEdge.Kind.REQUIRED : LockEdge.Kind.OPTIONAL,
                    name,
                    null,
                    to)));
        }
        return edges;
    }

    @Override
    public Map<LockedPackage, String> engines() {
        Map<LockedPackage, String> engines = new LinkedHashMap<>();
        yaml.at("packages")
                .entries()
                .forEach(entry ->
                        entry.at("engines", "node").text().ifPresent(range -> engines.put(locked(entry.key()), range)));
        return engines;
    }

    private static LockedPackage locked(String key) {
        return named(key).orElseGet(() -> JsLockfile.split(withoutPeers(key)));
    }

    private static String withoutPeers(String key) {
        return key.contains("(") ? key.substring(0, key.indexOf('(')) : key;
    }

    private static Optional<LockedPackage> target(String name, String reference) {
        Matcher version = OWN_NAME.matcher(reference);
        return version.matches() ? Optional.of(new LockedPackage(name, version.group(1))) : named(reference);
    }

    /** Where it repeats the requirement at a site, for the member in {@code directory}. */
    Stream<JsonDocument> specifiers(String directory, Dependency.Site site) {
        if (NpmOverrides.isSection(site.section())) {
            return Stream.of(yaml.at("overrides", site.name()));
        } else if (site.section().startsWith("catalog")) {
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
        return PackageJson.SECTIONS.stream().map(section -> importer(directory).at(section, name));
    }

    private JsonDocument importer(String directory) {
        return !yaml.at("importers").exists() && directory.equals(".") ? yaml : yaml.at("importers", directory);
    }

    private static Optional<LockedPackage> named(String reference) {
        Matcher named = NAMED.matcher(reference);
        return named.matches() ? Optional.of(new LockedPackage(named.group(1), named.group(2))) : Optional.empty();
    }
}
