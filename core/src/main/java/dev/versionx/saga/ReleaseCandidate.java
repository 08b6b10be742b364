package dev.versionx.saga;

import dev.versionx.ecosystem.Ecosystem;
import dev.versionx.ecosystem.WorkspacePackage;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.fleet.Seat;
import dev.versionx.registry.Dependency;
import dev.versionx.release.ReleasePlanner;
import dev.versionx.text.UntrustedText;
import dev.versionx.workspace.Workspace;
import dev.versionx.workspace.WorkspaceRootFinder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A member whose release a saga is planning. */
record ReleaseCandidate(Seat seat, Workspace workspace) {
    static String key(Ecosystem ecosystem, String name) {
        return ecosystem.id() + " " + ecosystem.canonicalName(name);
    }

    /** Its packages, by key. */
    Map<String, WorkspacePackage> packages() {
        Map<String, WorkspacePackage> packages = new LinkedHashMap<>();
        workspace
                .allProjects()
                .forEach(open -> open.project()
                        .members()
                        .forEach(member -> packages.put(key(open.ecosystem(), member.name()), member)));
        return packages;
    }

    /** A package's other key, for those that reach it by a path. */
    String place(String manifest) {
        Path path = seat.root().resolve(FileSnapshot.parent(manifest)).normalize();
        return (Files.isDirectory(path) ? WorkspaceRootFinder.real(path) : path) + " "
                + FileSnapshot.fileName(manifest);
    }

    List<CrossMemberDependency> needs() {
        return Stream.<CrossMemberDependency>concat(registered(), linked()).toList();
    }

    Stream<CrossMemberDependency.Registered> registered() {
        return workspace.allProjects().stream()
                .flatMap(open -> open.project().members().stream()
                        .flatMap(member -> member.dependencies().stream())
                        .map(dependency -> new CrossMemberDependency.Registered(
                                key(open.ecosystem(), dependency.packageName()), open, dependency)));
    }

    private Stream<CrossMemberDependency.Linked> linked() {
        return workspace.allProjects().stream()
                .flatMap(open -> open.ecosystem().releasing().stream()
                        .flatMap(rules -> rules.packages(open.project(), open.files()).stream())
                        .flatMap(user -> user.links().stream()
                                .filter(link -> !FileSnapshot.isInside(link.target()))
                                .map(link -> new CrossMemberDependency.Linked(
                                        place(link.target()), open, user.manifest(), link))));
    }

    /** Whether a request may mean one of its packages by this name. */
    boolean has(String name) {
        return ReleasePlanner.knows(workspace, name);
    }

    void requireLockfilesInStep() {
        for (Dependency dependency :
                registered().map(CrossMemberDependency.Registered::dependency).toList()) {
            if (dependency.locked() != null
                    && dependency.frozen() == null
                    && !dependency.requirement().allows(dependency.locked())) {
                throw new VersionxException(
                        ErrorCode.CONFIG_INVALID,
                        "Its lockfile has "
                                + UntrustedText.line(
                                        dependency.packageName() + " " + dependency.locked() + ", and "
                                                + dependency.site().manifest() + " asks for "
                                                + dependency.requirement().text(),
                                        400),
                        "Run versionx sync there, or after a saga versionx saga follow-up ID, and commit what it changes.");
            }
        }
    }

    /** Each after the members that it is published against. A cycle is an error. */
    static List<ReleaseCandidate> ordered(List<ReleaseCandidate> candidates) {
        Map<String, ReleaseCandidate> makers = new HashMap<>();
        candidates.forEach(candidate -> candidate.packages().forEach((key, member) -> {
            makers.put(key, candidate);
            makers.put(candidate.place(member.manifest()), candidate);
        }));
        Set<ReleaseCandidate> done = new LinkedHashSet<>();
        candidates.forEach(candidate -> candidate.visit(makers, new ArrayList<>(), done));
        return List.copyOf(done);
    }

    private void visit(Map<String, ReleaseCandidate> makers, List<ReleaseCandidate> path, Set<ReleaseCandidate> done) {
        if (path.contains(this)) {
            throw new VersionxException(
                    ErrorCode.CONFIG_INVALID,
                    "These members depend on each other, so none can be released first: "
                            + Stream.concat(path.stream().skip(path.indexOf(this)), Stream.of(this))
                                    .map(candidate -> candidate.seat().name())
                                    .collect(Collectors.joining(" -> ")),
                    "Break the cycle, or release them one at a time.");
        } else if (!done.contains(this)) {
            path.add(this);
            needs().stream()
                    .filter(CrossMemberDependency::isPublished)
                    .flatMap(need -> Stream.ofNullable(makers.get(need.key())))
                    .filter(maker -> !maker.equals(this))
                    .distinct()
                    .forEach(maker -> maker.visit(makers, path, done));
            path.remove(this);
            done.add(this);
        }
    }
}
