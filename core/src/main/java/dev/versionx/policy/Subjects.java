package dev.versionx.policy;

import dev.versionx.ecosystem.Dependency;
import dev.versionx.ecosystem.Ecosystem;
import dev.versionx.ecosystem.Locked;
import dev.versionx.ecosystem.Member;
import dev.versionx.ecosystem.Snapshot;
import dev.versionx.ecosystem.Version;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.json.Json;
import dev.versionx.plan.Bump;
import dev.versionx.plan.LockChange;
import dev.versionx.plan.Step;
import dev.versionx.text.TextFile;
import dev.versionx.text.Untrusted;
import dev.versionx.workspace.Edits;
import dev.versionx.workspace.LockChanges;
import dev.versionx.workspace.OpenProject;
import dev.versionx.workspace.VersionxLock;
import dev.versionx.workspace.Workspace;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/** Finds what a plan does by reading the projects before and after its edits, whatever the plan says of itself. */
final class Subjects {
    private final Path root;
    private final List<Subject.Move> moves = new ArrayList<>();

    private Subjects(Path root) {
        this.root = root;
    }

    /** Every package and runtime that the workspace uses. */
    static List<Subject> of(Context context, Workspace workspace) {
        Subjects found = new Subjects(workspace.root());
        workspace.allProjects().forEach(open -> found.compare(null, open));
        Stream<String> directories = Stream.concat(
                Stream.of("."),
                workspace.projects().stream()
                        .flatMap(open -> open.project().members().stream())
                        .map(Member::directory));
        return Stream.<Subject>concat(found.moves.stream(), RuntimeVersions.of(context, workspace.root(), directories))
                .toList();
    }

    static List<Subject> of(Context context, Path root, List<Step> steps, Edits edits) {
        Subjects found = new Subjects(root);
        Set<String> unread = steps.stream()
                .filter(step -> step instanceof Step.SetDependency || step instanceof Step.PatchLockfile)
                .map(step -> ((Step.Edit) step).path())
                .filter(path -> !path.equals(VersionxLock.FILE))
                .collect(Collectors.toCollection(TreeSet::new));
        List<OpenProject> projects = unread.isEmpty() ? List.of() : new Workspace(context, root, null).allProjects();
        Set<String> edited = Set.copyOf(unread);
        for (OpenProject before : projects) {
            if (!Collections.disjoint(before.files().filesRead().keySet(), edited)) {
                found.compare(before, before.with(edits.planned()));
                unread.removeAll(before.files().filesRead().keySet());
            }
        }
        if (!unread.isEmpty()) {
            throw new VersionxException(
                    ErrorCode.POLICY_DENIED,
                    "No project of this workspace reads "
                            + Untrusted.quote(unread.iterator().next()) + ", so the change to it cannot be judged");
        }
        Map<String, List<Subject.Move>> byFile =
                found.moves.stream().collect(Collectors.groupingBy(Subject.Move::file));
        Stream<Subject> acts = steps.stream()
                .map(step -> found.act(step, byFile))
                .flatMap(
                        act -> Stream.concat(Stream.of(act), RuntimeVersions.of(act.step(), act.places(), act.file())));
        return Stream.concat(acts, found.moves.stream()).toList();
    }

    private Subject.Act act(Step step, Map<String, List<Subject.Move>> byFile) {
        String file = step instanceof Step.Edit edit
                ? edit.path()
                : ((Step.Task) step).reads().stream().findFirst().orElse(null);
        List<Subject.Move> caused = List.of();
        if (step instanceof Step.SetDependency set) {
            caused = byFile.getOrDefault(file, List.of()).stream()
                    .filter(move -> move.dependency() != null
                            && move.dependency().site().name().equals(set.name()))
                    .toList();
        } else if (step instanceof Step.PatchLockfile) {
            caused = moves.stream()
                    .filter(move -> move.open().project().lockfiles().contains(file))
                    .toList();
        }
        if (!caused.isEmpty()) {
            return new Subject.Act(
                    step,
                    caused,
                    caused.stream()
                            .flatMap(move -> move.names().stream())
                            .distinct()
                            .toList(),
                    caused.stream()
                            .flatMap(move -> move.places().stream())
                            .distinct()
                            .toList(),
                    file);
        }
        ObjectNode fields = Json.tree(step);
        return new Subject.Act(
                step,
                caused,
                Stream.of("name", "tool", "package")
                        .filter(key -> fields.path(key).isString())
                        .map(key -> new Subject.Name(fields.path(key).asString(), null))
                        .toList(),
                List.of(new Subject.Place(
                        root.resolve(file == null ? "." : Snapshot.parent(file)).normalize(), null)),
                file);
    }

    private void compare(@Nullable OpenProject before, OpenProject after) {
        Set<Locked> direct = new HashSet<>();
        List<Subject.Place> everywhere = new ArrayList<>();
        Map<List<String>, Deque<Dependency>> earlier = new HashMap<>();
        Stream.ofNullable(before)
                .flatMap(open -> open.project().members().stream())
                .flatMap(member -> member.dependencies().stream())
                .forEach(dependency -> earlier.computeIfAbsent(dependency.identity(), unused -> new ArrayDeque<>())
                        .add(dependency));
        for (Member member : after.project().members()) {
            Subject.Place place =
                    new Subject.Place(root.resolve(member.directory()).normalize(), member.name());
            everywhere.add(place);
            for (Dependency now : member.dependencies()) {
                Dependency old =
                        earlier.getOrDefault(now.identity(), new ArrayDeque<>()).poll();
                if (old == null
                        || !old.requirement().text().equals(now.requirement().text())
                        || !Objects.equals(old.locked(), now.locked())) {
                    for (String to : versions(now)) {
                        direct.add(new Locked(now.packageName(), to));
                        moves.add(new Subject.Move(
                                after,
                                now.packageName(),
                                old == null ? null : versions(old).get(0),
                                to,
                                old == null ? null : bump(after.ecosystem(), old, now),
                                now,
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
                if (change.to() != null && !direct.contains(new Locked(change.name(), change.to()))) {
                    moves.add(new Subject.Move(
                            after,
                            change.name(),
                            change.from(),
                            change.to(),
                            change.bump(),
                            null,
                            everywhere,
                            lockfile));
                }
            }
        }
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
