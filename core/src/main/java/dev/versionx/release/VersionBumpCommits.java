package dev.versionx.release;

import dev.versionx.ecosystem.VersionSpan;
import dev.versionx.error.VersionxException;
import dev.versionx.git.CommitChanges;
import dev.versionx.git.CommitHistory;
import dev.versionx.git.GitRepository;
import dev.versionx.text.TextFile;
import dev.versionx.version.SemVer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds the commit that bumped a package to its version, such as the merge of a release pull request. The version that
 * a package was created with has no such commit.
 */
final class VersionBumpCommits {
    /** How many changes to a version's file are looked through. */
    private static final int DEEPEST = 100;

    private final PackageInventory inventory;
    private final Map<String, List<Edit>> edits = new HashMap<>();
    private final Map<String, List<VersionSpan>> parsed = new HashMap<>();

    /** {@code changelog} is given where that is the only file to name the version. */
    record Sought(
            ReleaseUnit unit, SemVer version, @Nullable String changelog) {
        String file() {
            return changelog != null
                    ? changelog
                    : Objects.requireNonNull(unit.source().version()).file();
        }
    }

    private record Edit(CommitChanges revision, CommitChanges.Touch touch) {}

    private VersionBumpCommits(PackageInventory inventory) {
        this.inventory = inventory;
    }

    static Map<ReleaseUnit, String> of(
            GitRepository repo, CommitHistory history, PackageInventory inventory, List<Sought> sought) {
        VersionBumpCommits search = new VersionBumpCommits(inventory);
        sought.forEach(one -> search.edits.put(one.file(), new ArrayList<>()));
        history.mainline()
                .forEach(revision -> revision.touches()
                        .forEach(touch -> Optional.ofNullable(search.edits.get(touch.path()))
                                .filter(found -> found.size() < DEEPEST)
                                .ifPresent(found -> found.add(new Edit(revision, touch)))));
        Map<String, String> contents = CommitHistory.contents(
                repo,
                search.edits.values().stream()
                        .flatMap(List::stream)
                        .filter(edit -> edit.touch().status() == 'M')
                        .map(edit -> edit.touch().before())
                        .collect(Collectors.toSet()));
        Map<ReleaseUnit, String> arrivals = new HashMap<>();
        sought.forEach(one -> search.find(one, contents).ifPresent(commit -> arrivals.put(one.unit(), commit)));
        return arrivals;
    }

    private Optional<String> find(Sought sought, Map<String, String> contents) {
        for (Edit edit : edits.getOrDefault(sought.file(), List.of())) {
            Optional<SemVer> before = before(
                    sought, edit.touch(), contents.getOrDefault(edit.touch().before(), ""));
            if (!before.equals(Optional.of(sought.version()))) {
                boolean raised = before.map(sought.version()::isAfter)
                        .orElseGet(() -> sought.changelog() != null
                                && edit.revision().touches().stream()
                                        .noneMatch(touch -> touch.status() == 'A'
                                                && touch.path()
                                                        .equals(sought.unit()
                                                                .source()
                                                                .manifest())));
                return raised ? Optional.of(edit.revision().id()) : Optional.empty();
            }
        }
        return Optional.empty();
    }

    private Optional<SemVer> before(Sought sought, CommitChanges.Touch touch, String content) {
        ReleaseUnit unit = sought.unit();
        VersionSpan now = unit.source().version();
        if (now == null) {
            return Changelog.latest(content, unit, inventory);
        }
        return parsed
                .computeIfAbsent(unit.ecosystem() + touch.before(), unused -> spots(unit, touch.path(), content))
                .stream()
                .filter(spot ->
                        spot.section().equals(now.section()) && spot.name().equals(now.name()))
                .findFirst()
                .flatMap(spot -> unit.rules().parse(spot.text()));
    }

    /** An old state of the file may be broken, and then names no version. */
    private static List<VersionSpan> spots(ReleaseUnit unit, String path, String content) {
        try {
            return content.isEmpty()
                    ? List.of()
                    : unit.rules().spots(TextFile.decode(path, content.getBytes(StandardCharsets.UTF_8)));
        } catch (VersionxException e) {
            return List.of();
        }
    }
}
