package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.ReleasablePackage;
import dev.versionx.ecosystem.ReleaseSupport;
import dev.versionx.ecosystem.VersionSpan;
import dev.versionx.files.FileSnapshot;
import dev.versionx.json.JsonDocument;
import dev.versionx.json.YamlReader;
import dev.versionx.registry.Dependency;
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
final class LockfileWorkspaceEditor {
    private final TextFile lockfile;
    private final ReleaseSupport.Moves moves;
    private final Map<Integer, Splice> splices = new HashMap<>();

    LockfileWorkspaceEditor(TextFile lockfile, ReleaseSupport.Moves moves) {
        this.lockfile = lockfile;
        this.moves = moves;
    }

    String moved() {
        switch (FileSnapshot.fileName(lockfile.name())) {
            case Pnpm.LOCKFILE -> pnpm();
            case Bun.LOCKFILE -> bun();
            case YarnLocator.LOCKFILE -> yarn();
            default -> npm();
        }
        return Splice.applyAll(lockfile.text(), splices.values());
    }

    private void npm() {
        JsonDocument lock = JsonDocument.parse(lockfile);
        for (ReleasablePackage member : moves.packages()) {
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
        for (ReleasablePackage member : moves.packages()) {
            setVersion(lock.at("workspaces", placeOf(member), "version"), member);
            ranges(member).forEach(spot -> setRange(entries.requirement(placeOf(member), site(spot)), spot));
        }
    }

    private void pnpm() {
        PnpmLockfile lock = new PnpmLockfile(lockfile);
        for (ReleasablePackage member : moves.packages()) {
            installed(member)
                    .forEach(spot -> lock.specifiers(placeOf(member), site(spot))
                            .forEach(value ->
                                    raised(value, spot).ifPresent(text -> put(value, YamlReader.spell(text)))));
        }
    }

    /** Yarn 1 leaves workspaces out. Later ones list the ranges, and name each entry by all the ranges that lead to it. */
    private void yarn() {
        if (!lockfile.text().contains("\n__metadata:")) {
            return;
        }
        JsonDocument lock = YamlReader.parse(lockfile);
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
        for (ReleasablePackage member : moves.packages()) {
            JsonDocument entry = byResolution.getOrDefault(
                    NpmReleaseSupport.WORKSPACE + placeOf(member), JsonDocument.absent(lockfile, ""));
            for (VersionSpan spot : ranges(member).toList()) {
                boolean peer = spot.section().equals(PackageJson.PEERS);
                JsonDocument value = entry.at(peer ? PackageJson.PEERS : "dependencies", spot.name());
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
    private String placeOf(ReleasablePackage member) {
        Path top = Path.of("/", FileSnapshot.parent(lockfile.name())).normalize();
        return FileSnapshot.join(
                ".",
                top.relativize(Path.of("/", member.directory()).normalize()).toString());
    }

    private static Stream<VersionSpan> ranges(ReleasablePackage member) {
        return member.links().stream().flatMap(link -> Stream.ofNullable(link.range()));
    }

    /** Where a lockfile has one range for a name, that is a peer range only if there is no other. */
    private static Stream<VersionSpan> installed(ReleasablePackage member) {
        return ranges(member)
                .filter(spot -> !spot.section().equals(PackageJson.PEERS)
                        || ranges(member)
                                        .filter(other -> other.name().equals(spot.name()))
                                        .count()
                                == 1);
    }

    private static Dependency.Site site(VersionSpan spot) {
        return new Dependency.Site(spot.file(), spot.section(), spot.name(), spot.offset());
    }

    private void setVersion(JsonDocument value, ReleasablePackage member) {
        String version = moves.versions().get(member.manifest());
        if (version != null && value.type() == JsonDocument.Type.STRING) {
            put(value, '"' + version + '"');
        }
    }

    private void setRange(JsonDocument value, VersionSpan spot) {
        raised(value, spot).ifPresent(text -> put(value, '"' + text + '"'));
    }

    /** The value with the spot's new range after its protocol, if it repeats the old one. */
    private Optional<String> raised(JsonDocument value, VersionSpan spot) {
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
