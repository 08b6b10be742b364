package dev.versionx.update;

import dev.versionx.ecosystem.Resolution;
import dev.versionx.ecosystem.Sensitive;
import dev.versionx.ecosystem.Snapshot;
import dev.versionx.ecosystem.Version;
import dev.versionx.host.Context;
import dev.versionx.host.Parallel;
import dev.versionx.plan.Draft;
import dev.versionx.plan.HeldBack;
import dev.versionx.plan.Kind;
import dev.versionx.plan.Step;
import dev.versionx.runtime.pin.Toolset;
import dev.versionx.text.TextFile;
import dev.versionx.text.Words;
import dev.versionx.workspace.Editors;
import dev.versionx.workspace.Edits;
import dev.versionx.workspace.OpenProject;
import dev.versionx.workspace.Proposal;
import dev.versionx.workspace.Trust;
import dev.versionx.workspace.Workspace;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Plans one update across every ecosystem of a workspace. */
public final class UpdatePlanner {
    private final Context context;
    private final Workspace workspace;
    private final Trust trust;
    private final Survey survey;

    private record Job(OpenProject open, Resolution.Request request) {}

    public UpdatePlanner(Context context, Workspace workspace, Trust trust, UpdateRequest request) {
        this.context = context;
        this.workspace = workspace;
        this.trust = trust;
        this.survey = new Survey(context, workspace, request);
    }

    /** Whether a request may name this package, pattern or group in the workspace. */
    public static boolean knows(Workspace workspace, String name) {
        return Slot.of(workspace).stream()
                .anyMatch(slot -> slot.matches(name)
                        || workspace
                                .config(Snapshot.parent(slot.site().manifest()))
                                .updates()
                                .groups()
                                .getOrDefault(name, List.of())
                                .stream()
                                .anyMatch(slot::matches));
    }

    /** Where a package manager ends at another version than was chosen, that update is held back and the rest tried again. */
    public Proposal plan() {
        List<Finding> findings = survey.run(trust);
        while (true) {
            Edits edits = new Edits(workspace.filesRead());
            findings.stream()
                    .flatMap(finding -> step(finding).stream())
                    .distinct()
                    // Members take turns with the file that they share, and a reader wants each file once.
                    .sorted(Comparator.comparing(Step.SetDependency::manifest))
                    .forEach(step -> edits.add(step, Editors.DEPENDENCY));
            List<Job> jobs = jobs(findings, edits.planned().keySet());
            List<Resolution> resolutions = resolve(jobs, edits);
            List<Finding> confirmed = confirm(findings, jobs, edits).stream()
                    .map(finding -> unlessRefused(finding, resolutions))
                    .toList();
            if (confirmed.equals(findings)) {
                return propose(
                        findings,
                        edits,
                        resolutions.stream()
                                .flatMap(resolution -> resolution.notes().stream())
                                .toList());
            }
            findings = confirmed;
        }
    }

    private static Optional<Step.SetDependency> step(Finding finding) {
        Slot slot = finding.slot();
        String from = slot.first().requirement().text();
        return finding.taken()
                .filter(taken -> !taken.requirement().equals(from))
                .map(taken -> Step.SetDependency.of(
                        slot.site().manifest(),
                        slot.site().section(),
                        slot.site().name(),
                        from,
                        taken.requirement(),
                        new Step.Move(
                                slot.otherPackages(),
                                taken.from().toString(),
                                taken.to().toString(),
                                taken.bump(),
                                finding.group(),
                                finding.link())));
    }

    /** A project is resolved when it has moves, or a lockfile that depends on a manifest which another's moves edit. */
    private List<Job> jobs(List<Finding> findings, Set<String> edited) {
        Map<OpenProject, List<Resolution.Move>> moves = new HashMap<>();
        findings.forEach(finding -> finding.taken()
                .ifPresent(taken -> finding.slot()
                        .uses()
                        .forEach(use -> moves.computeIfAbsent(use.open(), unused -> new ArrayList<>())
                                .add(new Resolution.Move(use.dependency(), taken.to(), taken.requirement())))));
        List<OpenProject> affected = workspace.allProjects().stream()
                .filter(open -> moves.containsKey(open)
                        || (!open.project().lockfiles().isEmpty()
                                && !Collections.disjoint(
                                        open.files().filesRead().keySet(), edited)))
                .toList();
        trust.require(affected, Sensitive.Use.RESOLVE);
        return affected.stream()
                .map(open -> new Job(
                        open,
                        new Resolution.Request(
                                moves.getOrDefault(open, List.of()), survey.cutOff(open), trust.isTrusted())))
                .toList();
    }

    private List<Resolution> resolve(List<Job> jobs, Edits edits) {
        Map<String, TextFile> planned = edits.planned();
        List<Resolution> resolutions = Parallel.map(
                context,
                context.jobs(),
                jobs,
                (shared, job) ->
                        job.open().resolve(Toolset.pinned(shared, job.open().directory()), planned, job.request()));
        resolutions.forEach(resolution -> new TreeMap<>(resolution.lockfiles()).forEach(edits::setLockfile));
        return resolutions;
    }

    private static Finding unlessRefused(Finding finding, List<Resolution> resolutions) {
        return resolutions.stream()
                .flatMap(resolution -> resolution.conflicts().stream())
                .filter(conflict -> !Collections.disjoint(
                        conflict.suspects(), finding.slot().packages()))
                .map(conflict -> conflict.cause())
                .findFirst()
                .map(reason -> finding.heldFor(HeldBack.Reason.RESOLVER, reason))
                .orElse(finding);
    }

    private static List<Finding> confirm(List<Finding> findings, List<Job> jobs, Edits edits) {
        Map<List<String>, List<Version>> locked = new HashMap<>();
        for (Job job : jobs) {
            job.open()
                    .with(edits.planned())
                    .project()
                    .members()
                    .forEach(member -> member.dependencies().stream()
                            .filter(dependency -> dependency.locked() != null)
                            .forEach(dependency -> locked.computeIfAbsent(
                                            dependency.identity(), unused -> new ArrayList<>())
                                    .add(dependency.locked())));
        }
        return findings.stream()
                .map(finding -> finding.taken()
                        .flatMap(taken -> finding.slot().dependencies().stream()
                                .map(dependency -> locked.getOrDefault(dependency.identity(), List.of()))
                                .filter(versions -> !versions.isEmpty()
                                        && versions.stream().noneMatch(version -> version.compareTo(taken.to()) == 0))
                                .findFirst())
                        .map(versions -> finding.heldFor(
                                HeldBack.Reason.RESOLVER, "the package manager resolves it to " + versions.get(0)))
                        .orElse(finding))
                .toList();
    }

    private Proposal propose(List<Finding> findings, Edits edits, List<String> resolverNotes) {
        edits.followLockfiles();
        List<String> notes = Stream.of(workspace.notes(), Survey.notes(findings), resolverNotes)
                .flatMap(List::stream)
                .distinct()
                .toList();
        List<HeldBack> heldBack = findings.stream()
                .flatMap(finding -> finding.heldBack().stream())
                .distinct()
                .toList();
        return new Proposal(
                new Draft(
                        Kind.UPDATE,
                        edits.steps().isEmpty() ? "Nothing to update" : summary(findings),
                        edits.steps(),
                        heldBack,
                        notes,
                        null),
                edits.prerequisites());
    }

    private static String summary(List<Finding> findings) {
        Map<String, Set<String>> moved = new TreeMap<>();
        findings.stream()
                .filter(finding -> finding.taken().isPresent())
                .map(Finding::slot)
                .forEach(slot -> moved.computeIfAbsent(slot.ecosystem().id(), unused -> new HashSet<>())
                        .add(slot.site().name()));
        int total = moved.values().stream().mapToInt(Set::size).sum();
        return moved.size() == 1
                ? "Update " + Words.count(total, moved.keySet().iterator().next() + " dependency")
                : "Update " + Words.count(total, "dependency")
                        + moved.entrySet().stream()
                                .map(entry -> entry.getValue().size() + " " + entry.getKey())
                                .collect(Collectors.joining(", ", " (", ")"));
    }
}
