package dev.versionx.saga;

import dev.versionx.ecosystem.Dependency;
import dev.versionx.ecosystem.Ecosystem;
import dev.versionx.ecosystem.Member;
import dev.versionx.ecosystem.Release;
import dev.versionx.ecosystem.Requirement;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.fleet.Seat;
import dev.versionx.plan.Step;
import dev.versionx.release.ReleasePlanner;
import dev.versionx.release.Surroundings;
import dev.versionx.text.Untrusted;
import dev.versionx.workspace.OpenProject;
import dev.versionx.workspace.Workspace;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A member as the planner of a saga reads it. */
record Entrant(Seat seat, Workspace workspace) {
    private static final Pattern DEVELOPMENT = Pattern.compile("(?i)(^|[^a-z])(dev|test)|dependency-groups");

    /** One dependency on a package from a registry. {@code key} is the same for all spellings of that package. */
    record Need(String key, OpenProject project, Dependency dependency) {
        boolean isPublished() {
            return !DEVELOPMENT.matcher(dependency.site().section()).find();
        }

        /** Empty where the text already asks for that version, or has a bound that rules it out. */
        Optional<Surroundings.Range> raisedTo(String version) {
            Requirement requirement = dependency.requirement();
            Dependency.Site site = dependency.site();
            return project.ecosystem()
                    .version(version)
                    .filter(unused -> dependency.frozen() == null)
                    .flatMap(parsed -> requirement.raisedTo(Release.of(parsed, null)))
                    .filter(text -> !text.equals(requirement.text()))
                    .map(text -> new Surroundings.Range(
                            dependency.member(),
                            isPublished(),
                            version,
                            Step.SetDependency.of(
                                    site.manifest(), site.section(), site.name(), requirement.text(), text, null)));
        }
    }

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

    List<Need> needs() {
        return workspace.allProjects().stream()
                .flatMap(open -> open.project().members().stream()
                        .flatMap(member -> member.dependencies().stream())
                        .map(dependency -> new Need(key(open.ecosystem(), dependency.packageName()), open, dependency)))
                .toList();
    }

    /** Whether a request may mean one of its packages by this name. */
    boolean has(String name) {
        return ReleasePlanner.knows(workspace, name);
    }

    void requireLockfilesInStep() {
        for (Need need : needs()) {
            Dependency dependency = need.dependency();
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
        entrants.forEach(entrant -> entrant.packages().keySet().forEach(key -> makers.put(key, entrant)));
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
