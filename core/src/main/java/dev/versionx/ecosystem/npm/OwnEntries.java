package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.Dependency;
import dev.versionx.ecosystem.Releasable;
import dev.versionx.ecosystem.Releasing;
import dev.versionx.ecosystem.Snapshot;
import dev.versionx.ecosystem.Spot;
import dev.versionx.json.JsonDocument;
import dev.versionx.json.Yaml;
import dev.versionx.text.Splice;
import dev.versionx.text.TextFile;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Moves what a lockfile says of the workspace's own packages, and nothing else in it. */
final class OwnEntries {
    private final TextFile lockfile;
    private final Releasing.Moves moves;
    private final Map<Integer, Splice> splices = new HashMap<>();

    OwnEntries(TextFile lockfile, Releasing.Moves moves) {
        this.lockfile = lockfile;
        this.moves = moves;
    }

    String moved() {
        switch (Snapshot.fileName(lockfile.name())) {
            case Pnpm.LOCKFILE -> pnpm();
            case Bun.LOCKFILE -> bun();
            case YarnProgram.LOCKFILE -> yarn();
            default -> npm();
        }
        return Splice.applyAll(lockfile.text(), splices.values());
    }

    private void npm() {
        JsonDocument lock = JsonDocument.parse(lockfile);
        for (Releasable member : moves.packages()) {
            String place = placeOf(member);
            JsonDocument entry = lock.at("packages", place.equals(".") ? "" : place);
            setVersion(entry.at("version"), member);
            ranges(member).forEach(spot -> setRange(entry.at(spot.section(), spot.name()), spot));
            if (place.equals(".")) {
                setVersion(lock.at("version"), member);
            } else {
                // Format 2 says it all again, for npm 6.
                installed(member)
                        .forEach(spot ->
                                setRange(lock.at("dependencies", member.name(), "requires", spot.name()), spot));
            }
        }
    }

    private void bun() {
        JsonDocument lock = JsonDocument.parseLeniently(lockfile);
        BunLockfile entries = new BunLockfile(lockfile);
        for (Releasable member : moves.packages()) {
            setVersion(lock.at("workspaces", placeOf(member), "version"), member);
            ranges(member).forEach(spot -> setRange(entries.requirement(placeOf(member), site(spot)), spot));
        }
    }

    private void pnpm() {
        PnpmLockfile lock = new PnpmLockfile(lockfile);
        for (Releasable member : moves.packages()) {
            installed(member)
                    .forEach(spot -> lock.specifiers(placeOf(member), site(spot))
                            .forEach(value -> raised(value, spot).ifPresent(text -> put(value, Yaml.spell(text)))));
        }
    }

    /** Yarn 1 leaves workspaces out. Later ones list the ranges, and name each entry by all the ranges that lead to it. */
    private void yarn() {
        if (!lockfile.text().contains("\n__metadata:")) {
            return;
        }
        JsonDocument lock = Yaml.parse(lockfile);
        Map<String, JsonDocument> byResolution = new HashMap<>();
        Map<String, JsonDocument> byDescriptor = new HashMap<>();
        Map<String, Integer> uses = new HashMap<>();
        for (JsonDocument entry : lock.entries()) {
            byResolution.put(entry.at("resolution").scalar().replaceFirst("^.*@workspace:", "workspace:"), entry);
            descriptors(entry).forEach(descriptor -> byDescriptor.put(descriptor, entry));
            entry.at("dependencies")
                    .entries()
                    .forEach(use -> uses.merge(use.key() + "@" + use.scalar(), 1, Integer::sum));
        }
        Map<String, Set<String>> keys = new HashMap<>();
        for (Releasable member : moves.packages()) {
            JsonDocument entry = byResolution.getOrDefault(
                    NpmReleasing.WORKSPACE + placeOf(member), JsonDocument.absent(lockfile, ""));
            for (Spot spot : ranges(member).toList()) {
                boolean peer = spot.section().equals(Manifest.PEERS);
                JsonDocument value = entry.at(peer ? Manifest.PEERS : "dependencies", spot.name());
                raised(value, spot)
                        .filter(unused -> !splices.containsKey(value.start()))
                        .ifPresent(text -> {
                            put(value, text.matches("[>*|].*|.*:.*") ? '"' + text + '"' : text);
                            String old = spot.name() + "@" + value.scalar();
                            JsonDocument target = byDescriptor.get(old);
                            if (!peer && target != null) {
                                Set<String> key = keys.computeIfAbsent(
                                        target.key(), unused -> new TreeSet<>(descriptors(target)));
                                key.add(spot.name() + "@" + text);
                                uses.merge(spot.name() + "@" + text, 1, Integer::sum);
                                if (uses.merge(old, -1, Integer::sum) == 0) {
                                    key.remove(old);
                                }
                            }
                        });
            }
        }
        keys.forEach((old, descriptors) -> {
            int start = lockfile.text().lastIndexOf(old, lock.at(old).start());
            splices.put(start, new Splice(start, start + old.length(), String.join(", ", descriptors)));
        });
    }

    private static List<String> descriptors(JsonDocument entry) {
        return List.of(entry.key().split(", ", -1));
    }

    /** A package's directory from the lockfile's. */
    private String placeOf(Releasable member) {
        Path top = Path.of("/", Snapshot.parent(lockfile.name())).normalize();
        return Snapshot.join(
                ".",
                top.relativize(Path.of("/", member.directory()).normalize()).toString());
    }

    private static Stream<Spot> ranges(Releasable member) {
        return member.links().stream().flatMap(link -> Stream.ofNullable(link.range()));
    }

    /** Where a lockfile has one range for a name, that is a peer range only if there is no other. */
    private static Stream<Spot> installed(Releasable member) {
        return ranges(member)
                .filter(spot -> !spot.section().equals(Manifest.PEERS)
                        || ranges(member)
                                        .filter(other -> other.name().equals(spot.name()))
                                        .count()
                                == 1);
    }

    private static Dependency.Site site(Spot spot) {
        return new Dependency.Site(spot.file(), spot.section(), spot.name(), spot.offset());
    }

    private void setVersion(JsonDocument value, Releasable member) {
        String version = moves.versions().get(member.manifest());
        if (version != null && value.type() == JsonDocument.Type.STRING) {
            put(value, '"' + version + '"');
        }
    }

    private void setRange(JsonDocument value, Spot spot) {
        raised(value, spot).ifPresent(text -> put(value, '"' + text + '"'));
    }

    /** The value with the spot's new range after its protocol, if it repeats the old one. */
    private Optional<String> raised(JsonDocument value, Spot spot) {
        return Optional.ofNullable(moves.ranges().get(spot))
                .flatMap(range -> value.text()
                        .filter(text -> text.matches("(.*[:@])?" + Pattern.quote(spot.text())))
                        .map(text ->
                                text.substring(0, text.length() - spot.text().length()) + range));
    }

    private void put(JsonDocument value, String source) {
        splices.put(value.start(), new Splice(value.start(), value.end(), source));
    }
}
