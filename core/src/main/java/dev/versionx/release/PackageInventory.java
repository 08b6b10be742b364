package dev.versionx.release;

import dev.versionx.ecosystem.ReleasablePackage;
import dev.versionx.ecosystem.ReleaseSupport;
import dev.versionx.ecosystem.VersionSpan;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.git.RepositoryChecks;
import dev.versionx.text.Glob;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import dev.versionx.workspace.OpenProject;
import dev.versionx.workspace.Workspace;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The workspace's packages in every ecosystem, with look-up by name or pattern. */
final class PackageInventory {
    private final Map<String, ReleaseUnit> byId = new LinkedHashMap<>();
    private final Map<String, ReleaseUnit> byManifest = new HashMap<>();
    private final Map<String, List<ReleaseUnit>> byOtherName = new HashMap<>();
    private final Map<String, List<ReleaseUnit>> byDirectory = new HashMap<>();
    private final List<String> notes = new ArrayList<>();

    PackageInventory(Workspace workspace) {
        List<ReleaseUnit> found = new ArrayList<>();
        for (OpenProject open : workspace.allProjects()) {
            open.ecosystem()
                    .releasing()
                    .ifPresent(rules -> rules.packages(open.project(), open.files()).stream()
                            .map(source ->
                                    new ReleaseUnit(source.name(), checked(workspace, source, rules), open, rules))
                            .forEach(found::add));
        }
        Map<String, List<ReleaseUnit>> namesakes =
                found.stream().filter(unit -> !unit.isHolder()).collect(Collectors.groupingBy(ReleaseUnit::id));
        for (ReleaseUnit plain : found) {
            ReleaseUnit unit = new ReleaseUnit(idOf(plain, namesakes), plain.source(), plain.project(), plain.rules());
            byId.put(unit.id(), unit);
            byManifest.put(unit.source().manifest(), unit);
            if (!unit.isHolder()) {
                byDirectory
                        .computeIfAbsent(unit.source().directory(), unused -> new ArrayList<>())
                        .add(unit);
                Stream.of(
                                plain.id(),
                                unit.ecosystem() + ":" + plain.id(),
                                unit.shortName(),
                                unit.source().directory())
                        .distinct()
                        .forEach(name -> byOtherName
                                .computeIfAbsent(name, unused -> new ArrayList<>())
                                .add(unit));
            }
        }
    }

    /** A package that cannot be released still holds ranges. */
    private ReleasablePackage checked(Workspace workspace, ReleasablePackage source, ReleaseSupport rules) {
        VersionSpan version = source.version();
        boolean readable = version == null || rules.parse(version.text()).isPresent();
        if (version != null && !readable && source.role() != ReleasablePackage.Role.HOLDER) {
            notes.add(UntrustedText.quote(source.name()) + " is not released: " + UntrustedText.quote(version.text())
                    + " in " + version.file() + " is not of the form MAJOR.MINOR.PATCH.");
        }
        return readable && workspace.counts(source.manifest())
                ? source
                : new ReleasablePackage(
                        source.name(), source.manifest(), ReleasablePackage.Role.HOLDER, null, source.links());
    }

    /** Of namesakes, npm's keeps the bare name, which is what a changeset means by it. */
    private static String idOf(ReleaseUnit unit, Map<String, List<ReleaseUnit>> namesakes) {
        List<ReleaseUnit> same = namesakes.getOrDefault(unit.id(), List.of());
        if (unit.isHolder()) {
            return unit.source().manifest();
        } else if (same.stream()
                        .filter(other -> other.ecosystem().equals(unit.ecosystem()))
                        .count()
                > 1) {
            return unit.ecosystem() + ":" + unit.source().directory();
        }
        return same.size() == 1 || unit.ecosystem().equals("npm") ? unit.id() : unit.ecosystem() + ":" + unit.id();
    }

    /** With those that only hold ranges. */
    Collection<ReleaseUnit> all() {
        return byId.values();
    }

    List<ReleaseUnit> packages() {
        return all().stream().filter(unit -> !unit.isHolder()).toList();
    }

    List<String> notes() {
        return notes;
    }

    ReleaseUnit get(String id) {
        return Objects.requireNonNull(byId.get(id), id);
    }

    Optional<ReleaseUnit> at(String manifest) {
        return Optional.ofNullable(byManifest.get(manifest));
    }

    List<ReleaseUnit> in(String directory) {
        return byDirectory.getOrDefault(directory, List.of());
    }

    /** The packages of the nearest directory above the file that has any. */
    List<ReleaseUnit> owning(String path) {
        String directory = FileSnapshot.parent(path);
        while (in(directory).isEmpty() && !directory.equals(".")) {
            directory = FileSnapshot.parent(directory);
        }
        return in(directory);
    }

    /** By its id, or by a short name or directory that only one package has. */
    Optional<ReleaseUnit> find(String name) {
        return Optional.ofNullable(byId.get(name))
                .filter(unit -> !unit.isHolder())
                .or(() -> Optional.ofNullable(byOtherName.get(name))
                        .filter(units -> units.size() == 1)
                        .map(units -> units.get(0)));
    }

    /** {@code place} starts the message of an error. */
    ReleaseUnit require(String name, ErrorCode code, String place) {
        return find(name).orElseThrow(() -> unknown(name, code, place));
    }

    VersionxException unknown(String name, ErrorCode code, String place) {
        List<String> meant = byOtherName.getOrDefault(name, List.of()).stream()
                .map(ReleaseUnit::id)
                .toList();
        if (!meant.isEmpty()) {
            return new VersionxException(
                    code,
                    place + UntrustedText.quote(name) + " may mean several packages",
                    "Name one of: " + RepositoryChecks.some(meant));
        }
        List<String> ids = packages().stream().map(ReleaseUnit::id).toList();
        return new VersionxException(
                code,
                place + "there is no package " + UntrustedText.quote(name) + " with a version to release",
                Wording.didYouMean(name, ids)
                        .orElse(
                                ids.isEmpty()
                                        ? "Give the manifest a name and a version."
                                        : "The packages are: " + RepositoryChecks.some(ids)));
    }

    /** The packages that names and globs match. A pattern after {@code !} takes away. A plain name must exist. */
    List<ReleaseUnit> matching(List<String> patterns, ErrorCode code, String place) {
        Set<ReleaseUnit> found = new LinkedHashSet<>(
                !patterns.isEmpty() && patterns.stream().allMatch(p -> p.startsWith("!")) ? packages() : List.of());
        for (String pattern : patterns) {
            String glob = pattern.replaceFirst("^!", "");
            List<ReleaseUnit> units =
                    glob.matches(".*[*?{\\[].*") ? globbed(glob, code, place) : named(glob, code, place);
            units.forEach(pattern.startsWith("!") ? found::remove : found::add);
        }
        return List.copyOf(found);
    }

    /** Settings may name a member that has no version, which is never released anyway. */
    private List<ReleaseUnit> named(String name, ErrorCode code, String place) {
        boolean holder = find(name).isEmpty()
                && all().stream()
                        .anyMatch(
                                unit -> unit.isHolder() && unit.source().name().equals(name));
        return holder ? List.of() : List.of(require(name, code, place));
    }

    private List<ReleaseUnit> globbed(String glob, ErrorCode code, String place) {
        try {
            Glob matcher = new Glob(glob.equals("*") ? "**" : glob, true);
            return packages().stream()
                    .filter(unit -> matcher.matches(unit.id()))
                    .toList();
        } catch (IllegalArgumentException e) {
            throw new VersionxException(
                    code, place + UntrustedText.quote(glob) + " is no pattern: " + e.getMessage(), null, e);
        }
    }
}
