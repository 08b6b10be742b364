package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.LockGraph;
import dev.versionx.json.JsonDocument;
import dev.versionx.registry.Dependency;
import dev.versionx.registry.LockedPackage;
import dev.versionx.text.Splice;
import dev.versionx.text.TextFile;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A bun.lock. Each package is an array that starts with {@code name@version} and its address. */
final class BunLockfile implements JsLockfile {
    private static final Pattern NAME = Pattern.compile("(?:@[^/]+/)?[^/]+");

    private final JsonDocument json;

    BunLockfile(TextFile file) {
        json = JsonDocument.parseLeniently(file);
    }

    @Override
    public String format() {
        return json.at("lockfileVersion").text().orElse("none");
    }

    @Override
    public Set<LockedPackage> packages() {
        return json.at("packages").entries().stream()
                .flatMap(entry -> locked(entry).stream())
                .collect(Collectors.toSet());
    }

    /** A member's own copy stands under the member's name. */
    @Override
    public Optional<LockedPackage> find(String directory, PackageJson member, String name, String spec) {
        return member.name()
                .filter(own -> !directory.equals("."))
                .map(own -> json.at("packages", own + "/" + name))
                .filter(JsonDocument::exists)
                .or(() -> Optional.of(json.at("packages", name)))
                .flatMap(BunLockfile::locked);
    }

    /** A key is the path of names that leads to a copy, and what a package declares is the first object in its array. */
    @Override
    public List<LockEdge> edges(List<LockGraph.Direct> direct) {
        Map<String, NodeModulesTree.Module> modules = new LinkedHashMap<>();
        for (JsonDocument entry : json.at("packages").entries()) {
            JsonDocument manifest = entry.at("1").type() == JsonDocument.Type.OBJECT ? entry.at("1") : entry.at("2");
            locked(entry)
                    .ifPresent(locked -> modules.put(
                            NAME.matcher(entry.key()).replaceAll(NodeModulesTree.MODULES + "$0"),
                            new NodeModulesTree.Module(locked, manifest)));
        }
        return new NodeModulesTree(modules).edges();
    }

    /** A lockfile of the same format that locks nothing. */
    String emptied() {
        return Stream.of(json.at("lockfileVersion"), json.at("configVersion"))
                .filter(JsonDocument::exists)
                .map(field -> "\"" + field.key() + "\": " + field.source() + ", ")
                .collect(Collectors.joining("", "{", "\"workspaces\": {\"\": {}}, \"packages\": {}}\n"));
    }

    private static Optional<LockedPackage> locked(JsonDocument entry) {
        return entry.at("0")
                .text()
                .map(JsLockfile::split)
                .filter(locked -> !locked.version().matches("(workspace|file|link|root):.*|\\..*"));
    }

    /** Where it repeats the requirement at a site, for the member in {@code directory}. */
    JsonDocument requirement(String directory, Dependency.Site site) {
        if (NpmOverrides.isSection(site.section())) {
            return json.at("overrides", site.name());
        }
        return PackageJson.SECTIONS.contains(site.section())
                ? json.at("workspaces", directory.equals(".") ? "" : directory, site.section(), site.name())
                : json.at(site.section().replaceFirst("^workspaces\\.", "").split("\\.", 2))
                        .at(site.name());
    }

    /**
     * Bun leaves the address of a package from its default registry empty, and fills every one in under a mirror.
     * This empties them again in {@code written}, for each registry whose packages have no address here.
     */
    String restyle(TextFile written, RegistryAccess access) {
        Set<String> addressless = addresses()
                .filter(entry -> entry.getValue().scalar().isEmpty())
                .map(entry -> access.registry(entry.getKey()))
                .collect(Collectors.toSet());
        Set<String> given = addresses().map(entry -> entry.getValue().scalar()).collect(Collectors.toSet());
        return Splice.applyAll(
                written.text(),
                new BunLockfile(written)
                        .addresses()
                        .filter(entry -> !given.contains(entry.getValue().scalar())
                                && addressless.contains(access.registry(entry.getKey())))
                        .map(entry -> new Splice(
                                entry.getValue().start(), entry.getValue().end(), "\"\""))
                        .toList());
    }

    private Stream<Map.Entry<String, JsonDocument>> addresses() {
        return json.at("packages").entries().stream()
                .filter(entry -> entry.at("1").text().isPresent())
                .flatMap(entry -> locked(entry).map(locked -> Map.entry(locked.name(), entry.at("1"))).stream());
    }
}
