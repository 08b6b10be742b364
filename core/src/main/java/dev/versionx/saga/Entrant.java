package dev.versionx.saga;

import dev.versionx.ecosystem.Dependency;
import dev.versionx.ecosystem.Ecosystem;
import dev.versionx.ecosystem.Member;
import dev.versionx.ecosystem.Snapshot;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.fleet.Seat;
import dev.versionx.release.ReleasePlanner;
import dev.versionx.text.Untrusted;
import dev.versionx.workspace.Roots;
import dev.versionx.workspace.Workspace;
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

/** A member as the planner of a saga reads it. */
record Entrant(Seat seat, Workspace workspace) {
    static String key(Ecosystem ecosystem, String name) {
        return ecosystem.id() + " " + ecosystem.canonicalName(name);
    }

    /** Its packages, by key. */
    Map<String, Member> packages() {
        Map<String, Member> packages = new LinkedHashMap<>();
        workspace
                .allProjects()
                .forEach(open -> open.project()
                        .members()
                        .forEach(member -> packages.put(key(open.ecosystem(), member.name()), member)));
        return packages;
    }

    /** A package's other key, for those that reach it by a path. */
    String place(String manifest) {
        Path path = seat.root().resolve(Snapshot.parent(manifest)).normalize();
        return (Files.isDirectory(path) ? Roots.real(path) : path) + " " + Snapshot.fileName(manifest);
    }

    List<Need> needs() {
        return Stream.<Need>concat(registered(), linked()).toList();
    }

    Stream<Need.Registered> registered() {
        return workspace.allProjects().stream()
                .flatMap(open -> open.project().members().stream()
                        .flatMap(member -> member.dependencies().stream())
                        .map(dependency -> new Need.Registered(
                                key(open.ecosystem(), dependency.packageName()), open, dependency)));
    }

    private Stream<Need.Linked> linked() {
        return workspace.allProjects().stream()
                .flatMap(open -> open.ecosystem().releasing().stream()
                        .flatMap(rules -> rules.packages(open.project(), open.files()).stream())
                        .flatMap(user -> user.links().stream()
                                .filter(link -> !Snapshot.isInside(link.target()))
                                .map(link -> new Need.Linked(place(link.target()), open, user.manifest(), link))));
    }

    /** Whether a request may mean one of its packages by this name. */
    boolean has(String name) {
        return ReleasePlanner.knows(workspace, name);
    }

    void requireLockfilesInStep() {
        for (Dependency dependency :
                registered().map(Need.Registered::dependency).toList()) {
            if (dependency.locked() != null
                    && dependency.frozen() == null
                    && !dependency.requirement().allows(dependency.locked())) {
                throw new VersionxException(
                        ErrorCode.CONFIG_INVALID,
                        "Its lockfile has "
                                + Untrusted.line(
                                        dependency.packageName() + " " + dependency.locked() + ", and "
                                                + dependency.site().manifest() + " asks for "
                                                + dependency.requirement().text(),
                                        400),
                        "Run versionx sync there, or after a saga versionx saga follow-up ID, and commit what it changes.");
            }
        }
    }

    /** Each after the members that it is published against. A cycle is an error. */
    static List<Entrant> ordered(List<Entrant> entrants) {
        Map<String, Entrant> makers = new HashMap<>();
        entrants.forEach(entrant -> entrant.packages().forEach((key, member) -> {
            makers.put(key, entrant);
            makers.put(entrant.place(member.manifest()), entrant);
        }));
        Set<Entrant> done = new LinkedHashSet<>();
        entrants.forEach(entrant -> entrant.visit(makers, new ArrayList<>(), done));
        return List.copyOf(done);
    }

    private void visit(Map<String, Entrant> makers, List<Entrant> path, Set<Entrant> done) {
        if (path.contains(this)) {
            throw new VersionxException(
                    ErrorCode.CONFIG_INVALID,
                    "These members depend on each other, so none can be released first: "
                            + Stream.concat(path.stream().skip(path.indexOf(this)), Stream.of(this))
                                    .map(entrant -> entrant.seat().name())
                                    .collect(Collectors.joining(" -> ")),
                    "Break the cycle, or release them one at a time.");
        } else if (!done.contains(this)) {
            path.add(this);
            needs().stream()
                    .filter(Need::isPublished)
                    .flatMap(need -> Stream.ofNullable(makers.get(need.key())))
                    .filter(maker -> !maker.equals(this))
                    .distinct()
                    .forEach(maker -> maker.visit(makers, path, done));
            path.remove(this);
            done.add(this);
        }
    }
}
