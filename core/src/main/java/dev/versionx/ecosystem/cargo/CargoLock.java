package dev.versionx.ecosystem.cargo;

import dev.versionx.registry.LockedPackage;
import dev.versionx.text.TextFile;
import dev.versionx.toml.TomlNode;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A Cargo.lock, in any of its formats. */
record CargoLock(TomlNode toml, Map<String, List<Entry>> byName) {
    static final String NAME = "Cargo.lock";

    /**
     * One package.
     *
     * @param source empty for one in a local directory
     * @param dependencies each a name, with as much of {@code version (source)} as tells it from others
     */
    record Entry(String name, String version, String source, String checksum, List<String> dependencies) {
        boolean isFromRegistry() {
            return source.startsWith("registry+") || source.startsWith("sparse+");
        }

        LockedPackage locked() {
            return new LockedPackage(name, version);
        }

        String id() {
            return name + " " + version + (source.isEmpty() ? "" : " (" + source.replaceFirst("#.*", "") + ")");
        }
    }

    static CargoLock parse(TextFile file) {
        TomlNode toml = TomlNode.parse(file);
        Map<String, List<Entry>> byName = new LinkedHashMap<>();
        for (TomlNode table : toml.at("package").elements()) {
            Entry entry = new Entry(
                    required(table, "name"),
                    required(table, "version"),
                    table.at("source").string().orElse(""),
                    table.at("checksum").string().orElse(""),
                    table.at("dependencies").strings());
            byName.computeIfAbsent(entry.name(), name -> new ArrayList<>()).add(entry);
        }
        return new CargoLock(toml, byName);
    }

    private static String required(TomlNode table, String key) {
        return table.at(key).string().orElseThrow(() -> table.error("a package has no " + key));
    }

    Stream<Entry> entries() {
        return byName.values().stream().flatMap(List::stream);
    }

    Set<LockedPackage> packages() {
        return entries()
                .filter(entry -> !entry.source().isEmpty())
                .map(Entry::locked)
                .collect(Collectors.toSet());
    }

    /** The package that an item of {@link Entry#dependencies} means. */
    Optional<Entry> find(String reference) {
        List<Entry> named = byName.getOrDefault(reference.split(" ", 2)[0], List.of());
        return named.stream()
                .filter(entry -> entry.id().equals(reference))
                .findFirst()
                .or(() -> named.stream()
                        .filter(entry -> entry.id().startsWith(reference + " "))
                        .findFirst());
    }

    Stream<Entry> dependenciesOf(Entry entry) {
        return entry.dependencies().stream().flatMap(reference -> find(reference).stream());
    }

    /** The names of the packages that depend on this one, directly or through others. */
    Set<String> dependentsOf(Entry entry) {
        Map<Entry, List<Entry>> parents = new HashMap<>();
        entries()
                .forEach(parent -> dependenciesOf(parent)
                        .forEach(child -> parents.computeIfAbsent(child, unused -> new ArrayList<>())
                                .add(parent)));
        Set<Entry> found = new HashSet<>();
        for (Deque<Entry> open = new ArrayDeque<>(List.of(entry)); !open.isEmpty(); ) {
            parents.getOrDefault(open.remove(), List.of()).stream()
                    .filter(found::add)
                    .forEach(open::add);
        }
        return found.stream().map(Entry::name).collect(Collectors.toSet());
    }

    /** What names this package, and no other, on cargo's command line. */
    String specOf(Entry entry) {
        boolean alone = byName.getOrDefault(entry.name(), List.of()).stream()
                .allMatch(other -> other.equals(entry) || !other.version().equals(entry.version()));
        return (alone ? "" : entry.source().replaceFirst("^registry\\+", "") + "#") + entry.name() + "@"
                + entry.version();
    }

    /** The versions of one crate that a member uses. There are several where it takes the crate under several names. */
    List<Entry> usedBy(String member, String crate) {
        return byName.getOrDefault(member, List.of()).stream()
                .filter(entry -> entry.source().isEmpty())
                .flatMap(entry -> entry.dependencies().stream())
                .filter(reference -> reference.equals(crate) || reference.startsWith(crate + " "))
                .flatMap(reference -> find(reference).stream())
                .toList();
    }
}
