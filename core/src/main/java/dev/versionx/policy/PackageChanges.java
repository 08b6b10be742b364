package dev.versionx.policy;

import dev.versionx.ecosystem.Ecosystem;
import dev.versionx.ecosystem.WorkspacePackage;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.host.Context;
import dev.versionx.plan.Bump;
import dev.versionx.plan.LockChange;
import dev.versionx.registry.Dependency;
import dev.versionx.registry.LockedPackage;
import dev.versionx.state.StateStore;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.version.Version;
import dev.versionx.workspace.Ecosystems;
import dev.versionx.workspace.LockChanges;
import dev.versionx.workspace.OpenProject;
import dev.versionx.workspace.Workspace;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The packages that enter a workspace or move in it, found by reading its projects before and after a change. */
final class PackageChanges {
    private final Path root;
    private final BiFunction<OpenProject, Dependency, Optional<Dependency>> removed;
    private final Consumer<String> notes;
    private final List<RuleSubject.Move> moves = new ArrayList<>();
    private final Map<String, RuleSubject.Place> membersByManifest = new HashMap<>();

    /** The real files behind the changed paths that some project has read, with the ids of those projects' ecosystems. */
    private final Map<Path, Set<String>> compared = new HashMap<>();

    private PackageChanges(
            Path root, BiFunction<OpenProject, Dependency, Optional<Dependency>> removed, Consumer<String> notes) {
        this.root = root;
        this.removed = removed;
        this.notes = notes;
    }

    List<RuleSubject.Move> moves() {
        return moves;
    }

    /** The member whose manifest this is, if its project changes. */
    Optional<RuleSubject.Place> memberOf(@Nullable String manifest) {
        return Optional.ofNullable(membersByManifest.get(manifest));
    }

    /** Every package that the workspace uses, as if it were new. */
    static List<RuleSubject.Move> of(Workspace workspace) {
        PackageChanges found = new PackageChanges(workspace.root(), (open, added) -> Optional.empty(), note -> {});
        workspace.allProjects().forEach(open -> found.compare(null, open));
        return found.moves;
    }

    static PackageChanges of(
            Context context, StateStore state, Path root, ChangedFiles changed, Consumer<String> notes) {
        PackageChanges found = new PackageChanges(root, new RemovedDependencies(context, state, root)::before, notes);
        if (changed.all().stream().allMatch(changed::isOwn)) {
            return found;
        }
        new Workspace(context, root, null).allProjects().forEach(open -> found.compareIfChanged(open, changed));
        // An excluded or ignored directory is no part of the workspace, but a package manager still installs it.
        for (ChangedFile file : changed.all()) {
            for (Ecosystem ecosystem : Ecosystems.reading(file.path())) {
                if (!found.isCompared(file, ecosystem)) {
                    found.compareAlone(ecosystem, file, changed);
                }
            }
        }
        for (ChangedFile file : changed.all()) {
            if (!found.compared.containsKey(file.real())
                    && LockChanges.between(file.before(), file.after(), file.path()).stream()
                            .anyMatch(change -> change.to() != null)) {
                throw new VersionxException(
                        ErrorCode.POLICY_DENIED,
                        "No project of this workspace reads " + UntrustedText.quote(file.path())
                                + ", so the change to it cannot be judged");
            }
        }
        return found;
    }

    private void noteCompared(List<ChangedFile> files, OpenProject reader) {
        files.forEach(file -> compared.computeIfAbsent(file.real(), unused -> new HashSet<>())
                .add(reader.ecosystem().id()));
    }

    private boolean isCompared(ChangedFile file, Ecosystem ecosystem) {
        return compared.getOrDefault(file.real(), Set.of()).contains(ecosystem.id());
    }

    private void compareIfChanged(OpenProject before, ChangedFiles changed) {
        List<ChangedFile> seen = changed.among(before.files().filesRead().keySet());
        if (!seen.isEmpty()) {
            noteCompared(seen, before);
            OpenProject.open(before.ecosystem(), root, before.manifest(), changed.planned(seen))
                    .ifPresent(after -> compare(before, after, changed));
        }
    }

    private void compareAlone(Ecosystem ecosystem, ChangedFile manifest, ChangedFiles changed) {
        FileSnapshot attempts = new FileSnapshot(root);
        Optional<OpenProject> before = manifest.before()
                .flatMap(unused -> attempts.attempt(() -> OpenProject.open(ecosystem, root, manifest.path(), Map.of())))
                .flatMap(opened -> opened);
        if (before.isPresent() && before.get().files().filesRead().containsKey(manifest.path())) {
            compareIfChanged(before.get(), changed);
        } else if (manifest.after().isPresent()) {
            try {
                OpenProject.open(ecosystem, root, manifest.path(), changed.planned(List.of()))
                        .ifPresent(after -> compare(null, after, changed));
            } catch (VersionxException e) {
                // One that was no more readable before is a template, which nothing installs.
                if (attempts.problems().isEmpty() || e.code() != ErrorCode.CONFIG_INVALID) {
                    throw e;
                }
            }
            // A file that an extractor of pins reads without a fault may just have none.
            if (!isCompared(manifest, ecosystem)
                    && (ecosystem.definesPackages() || !attempts.problems().isEmpty())) {
                notes.accept("The packages in " + UntrustedText.quote(manifest.path())
                        + " were not checked: it cannot be read as a project, before the plan or after");
            }
        }
    }

    private void compare(@Nullable OpenProject before, OpenProject after, ChangedFiles changed) {
        noteCompared(changed.among(after.files().filesRead().keySet()), after);
        compare(before, after);
    }

    private void compare(@Nullable OpenProject before, OpenProject after) {
        Set<LockedPackage> direct = new HashSet<>();
        List<RuleSubject.Place> everywhere = new ArrayList<>();
        Map<List<String>, Deque<Dependency>> earlier = new HashMap<>();
        Map<List<String>, Dependency> elsewhere = new HashMap<>();
        Stream.ofNullable(before)
                .flatMap(open -> open.project().members().stream())
                .flatMap(member -> member.dependencies().stream())
                .forEach(dependency -> {
                    earlier.computeIfAbsent(dependency.identity(), unused -> new ArrayDeque<>())
                            .add(dependency);
                    elsewhere.putIfAbsent(use(after.ecosystem(), dependency), dependency);
                });
        for (WorkspacePackage member : after.project().members()) {
            RuleSubject.Place place =
                    new RuleSubject.Place(root.resolve(member.directory()).normalize(), member.name());
            everywhere.add(place);
            if (after.ecosystem().definesPackages()) {
                membersByManifest.put(member.manifest(), place);
            }
            for (Dependency now : member.dependencies()) {
                Dependency same =
                        earlier.getOrDefault(now.identity(), new ArrayDeque<>()).poll();
                // A package that changes its section or its alias still moves from the version that it had.
                Dependency old = same != null ? same : elsewhere.get(use(after.ecosystem(), now));
                if (old == null
                        || !old.requirement().text().equals(now.requirement().text())
                        || !Objects.equals(old.locked(), now.locked())) {
                    Dependency start = old != null || before == null ? old : beforeRemoval(after, now);
                    for (String to : versions(now)) {
                        direct.add(new LockedPackage(now.packageName(), to));
                        moves.add(new RuleSubject.Move(
                                after,
                                now.packageName(),
                                start == null ? null : versions(start).get(0),
                                to,
                                start == null ? null : bump(after.ecosystem(), start, now),
                                now,
                                old,
                                List.of(place),
                                now.site().manifest()));
                    }
                }
            }
        }
        for (String lockfile : after.project().lockfiles()) {
            Optional<TextFile> old =
                    before == null ? Optional.empty() : before.files().peek(lockfile);
            for (LockChange change : LockChanges.between(old, after.files().peek(lockfile), lockfile)) {
                if (change.to() != null && !direct.contains(new LockedPackage(change.name(), change.to()))) {
                    moves.add(new RuleSubject.Move(
                            after,
                            change.name(),
                            change.from(),
                            change.to(),
                            change.bump(),
                            null,
                            null,
                            everywhere,
                            lockfile));
                }
            }
        }
    }

    private @Nullable Dependency beforeRemoval(OpenProject open, Dependency added) {
        Dependency old = removed.apply(open, added).orElse(null);
        if (old != null && bump(open.ecosystem(), old, added) != null) {
            notes.accept(UntrustedText.line(
                    "Adding " + added.packageName() + " counts as a move from "
                            + versions(old).get(0) + ", which a recent plan removed from " + added.member(),
                    400));
        }
        return old;
    }

    private static List<String> use(Ecosystem ecosystem, Dependency dependency) {
        return List.of(dependency.member(), ecosystem.canonicalName(dependency.packageName()));
    }

    /** The version in use, and also the locked one where the requirement does not allow that. */
    private static List<String> versions(Dependency dependency) {
        return Stream.concat(
                        Stream.of(dependency
                                .current()
                                .map(Version::toString)
                                .orElse(dependency.requirement().text())),
                        Stream.ofNullable(dependency.locked()).map(Version::toString))
                .distinct()
                .toList();
    }

    /** A move that cannot be measured is a major one, and so is a requirement that newly lets one in. */
    private static @Nullable Bump bump(Ecosystem ecosystem, Dependency old, Dependency now) {
        if (old.current().isEmpty() || now.current().isEmpty()) {
            return Bump.MAJOR;
        }
        Version from = old.current().get();
        return Stream.of(
                        now.current().stream(),
                        Stream.ofNullable(Objects.equals(old.locked(), now.locked()) ? null : now.locked()),
                        newlyAllowedMajors(ecosystem, from, old, now))
                .flatMap(versions -> versions)
                .filter(to -> to.compareTo(from) != 0)
                .map(to -> to.isAfter(from) ? from.bumpTo(to) : to.bumpTo(from))
                .max(Comparator.naturalOrder())
                .orElse(null);
    }

    /** Tries each number that the new requirement names as a major version, the next major, and a very high one. */
    private static Stream<Version> newlyAllowedMajors(
            Ecosystem ecosystem, Version from, Dependency old, Dependency now) {
        return Pattern.compile("(?<![\\d.])(\\d{1,9})(\\.\\d{1,9}){0,2}")
                .matcher(from + " " + now.requirement().text() + " 999999999")
                .results()
                .flatMap(found -> Stream.of(
                        found.group(),
                        found.group() + ".0",
                        found.group() + ".0.0",
                        (Long.parseLong(found.group(1)) + 1) + ".0.0"))
                .flatMap(text -> ecosystem.version(text).stream())
                .filter(probe -> probe.isAfter(from) && from.bumpTo(probe) == Bump.MAJOR)
                .filter(probe ->
                        now.requirement().allows(probe) && !old.requirement().allows(probe));
    }
}
