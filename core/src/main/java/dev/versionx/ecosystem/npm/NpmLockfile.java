package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.LockGraph;
import dev.versionx.json.Json;
import dev.versionx.json.JsonDocument;
import dev.versionx.registry.Dependency;
import dev.versionx.registry.LockedPackage;
import dev.versionx.text.Splice;
import dev.versionx.text.TextFile;
import dev.versionx.version.NpmRange;
import dev.versionx.version.SemVer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A package-lock.json or npm-shrinkwrap.json, in format 1, 2 or 3. */
final class NpmLockfile implements JsLockfile {
    private static final String MODULES = NodeModulesTree.MODULES;
    private static final Pattern INDENT = Pattern.compile("(?m)^[ \\t]+");

    private final JsonDocument json;
    /** By where npm installs them. */
    private final Map<String, JsonDocument> installed = new LinkedHashMap<>();

    NpmLockfile(TextFile file) {
        json = JsonDocument.parse(file);
        if (json.at("packages").exists()) {
            json.at("packages").entries().stream()
                    .filter(entry -> entry.key().contains(MODULES))
                    .forEach(entry -> installed.put(entry.key(), entry));
        } else {
            addNested("", json);
        }
    }

    private void addNested(String location, JsonDocument parent) {
        for (JsonDocument entry : parent.at("dependencies").entries()) {
            installed.put(location + MODULES + entry.key(), entry);
            addNested(location + MODULES + entry.key() + "/", entry);
        }
    }

    @Override
    public String format() {
        return json.at("lockfileVersion").text().orElse("1");
    }

    @Override
    public Set<LockedPackage> packages() {
        return installed.keySet().stream()
                .flatMap(location -> at(location).stream())
                .collect(Collectors.toSet());
    }

    @Override
    public Optional<LockedPackage> find(String directory, PackageJson member, String name, String spec) {
        return locate(directory, name).flatMap(this::at);
    }

    @Override
    public List<LockEdge> edges(List<LockGraph.Direct> direct) {
        return tree().edges();
    }

    @Override
    public boolean recordsPeers() {
        return json.at("packages").exists();
    }

    @Override
    public Map<LockedPackage, String> engines() {
        return tree().engines();
    }

    private NodeModulesTree tree() {
        Map<String, NodeModulesTree.Module> modules = new LinkedHashMap<>();
        installed.forEach((location, entry) ->
                at(location).ifPresent(locked -> modules.put(location, new NodeModulesTree.Module(locked, entry))));
        return new NodeModulesTree(modules);
    }

    /** Where it repeats the requirement at a site, for the member in {@code directory}. */
    JsonDocument requirement(String directory, Dependency.Site site) {
        return json.at("packages", directory.equals(".") ? "" : directory, site.section(), site.name());
    }

    private Optional<String> locate(String directory, String name) {
        return NodeModulesTree.locate(installed.keySet(), directory, name);
    }

    private Optional<LockedPackage> at(String location) {
        JsonDocument entry = Objects.requireNonNull(installed.get(location));
        String name = entry.at("name").text().orElseGet(() -> folder(location));
        return entry.at("version")
                .text()
                .filter(version -> !version.startsWith("file:"))
                .map(version -> version.startsWith("npm:")
                        ? JsLockfile.split(version.substring(4))
                        : new LockedPackage(name, version));
    }

    private static String folder(String location) {
        return location.substring(location.lastIndexOf(MODULES) + MODULES.length());
    }

    /**
     * The names of optional dependencies that some package declares and that are not locked. A bundled package has what
     * its tarball holds. Some versions of npm lock a missing package as an entry with no version.
     */
    Set<String> missingOptionals() {
        return installed.keySet().stream()
                .filter(location -> !Objects.requireNonNull(installed.get(location))
                        .at("inBundle")
                        .exists())
                .flatMap(location -> declared(location, "optionalDependencies")
                        .filter(name -> locate(location, name)
                                .map(installed::get)
                                .filter(entry -> entry.at("version").exists()
                                        || entry.at("link").exists())
                                .isEmpty()))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    private Stream<String> declared(String location, String section) {
        return Objects.requireNonNull(installed.get(location)).at(section).children().keySet().stream();
    }

    /** Whether it leaves out the addresses of registry packages. It is empty where it has none to tell by. */
    Optional<Boolean> omitsAddresses() {
        List<String> addresses = installed.values().stream()
                .filter(entry -> entry.at("integrity").exists())
                .map(entry -> entry.at("resolved").text().orElse(""))
                .toList();
        long given =
                addresses.stream().filter(address -> address.contains("/-/")).count();
        long omitted = addresses.stream().filter(String::isEmpty).count();
        return given + omitted == 0 ? Optional.empty() : Optional.of(given == 0);
    }

    /**
     * The text without the moving packages and the indirect ones whose peer ranges rule a move out. npm takes those for
     * a conflict although they are about to be replaced.
     */
    String without(Map<String, SemVer> moving, Set<String> direct) {
        ObjectNode tree = (ObjectNode) Json.MAPPER.readTree(json.file().text());
        installed.forEach((location, entry) -> {
            boolean inTheWay = !direct.contains(folder(location))
                    && entry.at(PackageJson.PEERS).children().values().stream()
                            .anyMatch(peer -> rulesOut(peer, moving));
            boolean replaced =
                    moving.containsKey(folder(location)) && location.indexOf(MODULES) == location.lastIndexOf(MODULES);
            if (inTheWay || replaced) {
                for (String section : List.of("packages", "dependencies")) {
                    if (tree.get(section) instanceof ObjectNode entries) {
                        entries.remove(entries.propertyNames().stream()
                                .filter(key -> ((section.equals("packages") ? "" : MODULES) + key + "/")
                                        .startsWith(location + "/"))
                                .toList());
                    }
                }
            }
        });
        return Json.pretty(tree);
    }

    boolean rulesOutAny(Map<String, SemVer> moving) {
        return installed.values().stream()
                .flatMap(entry -> entry.at(PackageJson.PEERS).children().values().stream())
                .anyMatch(peer -> rulesOut(peer, moving));
    }

    private static boolean rulesOut(JsonDocument peer, Map<String, SemVer> moving) {
        SemVer version = moving.get(peer.key());
        return version != null
                && peer.text()
                        .flatMap(NpmRange::parse)
                        .filter(range -> !range.allows(version))
                        .isPresent();
    }

    /** npm's text in this file's style. npm indents as package.json does, and names a nameless package after its directory. */
    String restyle(TextFile written, boolean nameless) {
        JsonDocument fresh = JsonDocument.parse(written);
        String text = written.text();
        if (nameless && json.at("name").exists()) {
            text = Splice.applyAll(
                    text,
                    Stream.of(fresh.at("name"), fresh.at("packages", "", "name"))
                            .filter(JsonDocument::exists)
                            .map(name -> new Splice(
                                    name.start(), name.end(), json.at("name").source()))
                            .toList());
        }
        String own = json.file().text();
        String indent = indent(own);
        if (indent.isEmpty() || indent(text).isEmpty()) {
            JsonNode tree = Json.MAPPER.readTree(text);
            text = indent.isEmpty() ? tree.toString() : Json.pretty(tree);
        }
        int width = indent(text).length();
        text = INDENT.matcher(text)
                .replaceAll(line -> indent.repeat(line.group().length() / width));
        return text.stripTrailing() + own.substring(own.stripTrailing().length());
    }

    private static String indent(String text) {
        Matcher first = INDENT.matcher(text);
        return first.find() ? first.group() : "";
    }
}
