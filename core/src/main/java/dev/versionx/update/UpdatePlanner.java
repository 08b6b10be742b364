package dev.versionx.update;

import dev.versionx.ecosystem.Resolution;
import dev.versionx.ecosystem.ResolutionConflict;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.host.Context;
import dev.versionx.host.Parallel;
import dev.versionx.plan.HeldBack;
import dev.versionx.plan.HeldBack.Reason;
import dev.versionx.plan.Kind;
import dev.versionx.plan.PlanDraft;
import dev.versionx.plan.Step;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import dev.versionx.workspace.OpenProject;
import dev.versionx.workspace.PlanProposal;
import dev.versionx.workspace.PlannedEdits;
import dev.versionx.workspace.Trust;
import dev.versionx.workspace.Workspace;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Plans one update across every ecosystem of a workspace. */
public final class UpdatePlanner {
    private static final Set<Reason> BLOCKING = Set.of(Reason.RESOLVER, Reason.PATCHED);
    private static final int CAUSES = 5;

    private final Context context;
    private final Workspace workspace;
    private final Trust trust;
    private final UpdateRequest request;
    private final RegistrySurvey survey;
    private final TransitiveUpdates transitives;
    private final ResolverRuns runs;
    private final Map<String, ConflictSearch> searches = new HashMap<>();
    private final Map<String, String> failedRuns = new ConcurrentHashMap<>();
    private final List<String> givenUp = new ArrayList<>();

    public UpdatePlanner(Context context, Workspace workspace, Trust trust, UpdateRequest request) {
        this.context = context;
        this.workspace = workspace;
        this.trust = trust;
        this.request = request;
        this.survey = new RegistrySurvey(context, workspace, request);
        this.transitives = new TransitiveUpdates(context, workspace, request, survey);
        this.runs = new ResolverRuns(context, workspace, trust, survey, transitives);
    }

    /** Whether a request may name this package, pattern or group in the workspace. */
    public static boolean knows(Workspace workspace, String name) {
        return SharedRequirement.of(workspace).stream()
                        .anyMatch(requirement -> requirement.matches(name)
                                || workspace
                                        .config(FileSnapshot.parent(
                                                requirement.site().manifest()))
                                        .updates()
                                        .groups()
                                        .getOrDefault(name, List.of())
                                        .stream()
                                        .anyMatch(requirement::matches))
                || TransitiveUpdates.isLocked(workspace, name);
    }

    /** Solves from what the registries say, and narrows the bounds until every package manager accepts the solution. */
    public PlanProposal plan() {
        ConstraintSolver solver = survey.solver(trust);
        VersionBounds bounds = new VersionBounds();
        while (true) {
            Solution solution = solver.solve(bounds);
            List<UpdateFinding> findings = solution.findings();
            PlannedEdits edits = runs.edits(findings);
            List<ResolverRuns.Job> jobs = runs.jobs(solution, edits);
            List<Resolution> resolutions = Parallel.map(context, context.jobs(), jobs, this::resolve);
            VersionBounds narrowed = bounds;
            for (int i = 0; i < jobs.size() && narrowed.equals(bounds); i++) {
                narrowed = narrow(solver, solution, jobs.get(i), resolutions.get(i));
            }
            if (narrowed.equals(bounds)) {
                return propose(solution, findings, edits, resolutions);
            }
            bounds = narrowed;
        }
    }

    /** A package manager may fail for a cause that no version would fix, such as a git host that cannot be reached. */
    private Resolution resolve(Context shared, ResolverRuns.Job job) {
        OpenProject open = job.open();
        failedRuns.remove(open.key());
        try {
            return runs.resolve(shared, job);
        } catch (VersionxException e) {
            shared.cancellation().check();
            if (e.code() != ErrorCode.TOOL_FAILED || workspace.allProjects().size() == 1) {
                throw e;
            } else if (!keepsGoing(open)) {
                throw new VersionxException(
                        e.code(),
                        e.getMessage(),
                        (e.hint() == null ? "" : e.hint() + " ") + "To update the other projects without "
                                + open.manifest() + ", add --keep-going.",
                        e);
            }
            String cause = open.project().manager() + " failed on " + open.manifest();
            failedRuns.put(
                    open.key(),
                    cause + ", so that project is left as it is: "
                            + UntrustedText.line(
                                    e.getMessage()
                                            .replaceFirst("^.*:\n", "")
                                            .replaceAll("(?m)^> *", "")
                                            .replaceFirst("(?s)^.*?(?m:^)(?=error\\b)", "")
                                            .replace('\n', ' '),
                                    600));
            return Resolution.refused(List.of(new ResolutionConflict(cause, Set.of())));
        }
    }

    private boolean keepsGoing(OpenProject open) {
        return survey.selection()
                .keepsGoing(survey.selection().settingsFor(open.project().directory()));
    }

    private VersionBounds narrow(
            ConstraintSolver solver, Solution solution, ResolverRuns.Job job, Resolution resolution) {
        OpenProject open = job.open();
        if (resolution.conflicts().isEmpty()) {
            return transitives.withinLimits(open, () -> ResolverRuns.after(job, resolution), solution.bounds());
        }
        ConflictSearch search = searches.computeIfAbsent(
                open.key(), unused -> new ConflictSearch(context, solver, runs, transitives, open));
        VersionBounds narrowed;
        try {
            String failure = failedRuns.remove(open.key());
            if (failure == null) {
                narrowed = search.narrow(solution, resolution.conflicts());
            } else {
                givenUp.add(failure);
                narrowed = search.giveUp(solution, resolution.conflicts().get(0).cause());
            }
        } catch (ConflictSearch.Unresolvable e) {
            if (!keepsGoing(open)) {
                throw e;
            }
            givenUp.add(e.briefly());
            narrowed = search.giveUp(solution, open.manifest() + " did not resolve before the update");
        }
        if (narrowed.equals(solution.bounds())) {
            throw open.unresolvable(resolution.conflicts());
        }
        return narrowed;
    }

    private PlanProposal propose(
            Solution solution, List<UpdateFinding> findings, PlannedEdits edits, List<Resolution> resolutions) {
        resolutions.forEach(resolution -> new TreeMap<>(resolution.lockfiles()).forEach(edits::setLockfile));
        Map<String, TransitiveUpdates.Result> locked = transitives.results(solution.bounds(), edits.planned());
        request.names().forEach(name -> requireMove(name, findings, locked));
        edits.showDirectMoves(workspace.projects());
        edits.followLockfiles();
        List<String> notes = Stream.of(
                        givenUp,
                        RuntimeWarnings.of(context, solution),
                        survey.selection().notes(),
                        workspace.notes(),
                        RegistrySurvey.notes(findings),
                        transitives.notes(),
                        resolutions.stream()
                                .flatMap(resolution -> resolution.notes().stream())
                                .toList())
                .flatMap(List::stream)
                .distinct()
                .toList();
        List<HeldBack> heldBack = Stream.concat(
                        findings.stream().flatMap(finding -> finding.heldBack().stream()),
                        locked.values().stream().flatMap(result -> result.heldBack().stream()))
                .distinct()
                .toList();
        return new PlanProposal(
                new PlanDraft(Kind.UPDATE, summary(findings, edits), edits.steps(), heldBack, notes, null),
                edits.prerequisites());
    }

    /** A package that was named in full, and that another package or a patch keeps from moving at all, is an error. */
    private void requireMove(String word, List<UpdateFinding> findings, Map<String, TransitiveUpdates.Result> locked) {
        String name = VersionSelector.nameIn(word);
        List<UpdateFinding> named = findings.stream()
                .filter(finding -> finding.slot().matches(name))
                .toList();
        List<TransitiveUpdates.Result> transitive = workspace.allProjects().stream()
                .map(open -> open.ecosystem().canonicalName(name))
                .distinct()
                .flatMap(canonical -> Stream.ofNullable(locked.get(canonical)))
                .toList();
        List<String> causes = Stream.concat(
                        named.stream().flatMap(finding -> finding.heldBack().stream()),
                        transitive.stream().flatMap(result -> result.heldBack().stream()))
                .filter(held -> BLOCKING.contains(held.reason()))
                .map(HeldBack::detail)
                .distinct()
                .limit(CAUSES)
                .toList();
        if (!name.contains("*")
                && !causes.isEmpty()
                && named.stream()
                        .allMatch(finding ->
                                finding.taken().map(VersionChoice.Taken::bump).isEmpty())
                && transitive.stream().noneMatch(TransitiveUpdates.Result::moved)) {
            throw new VersionxException(
                    ErrorCode.TOOL_FAILED,
                    UntrustedText.line(word, 300) + " cannot move, and nothing was changed:\n  "
                            + String.join("\n  ", causes),
                    transitive.isEmpty()
                            ? "Update, replace or remove what holds it back. A package that must take a major needs --to latest."
                            : "Update the package that brings it in. This shows the way to it: versionx why "
                                    + UntrustedText.word(name));
        }
    }

    private String summary(List<UpdateFinding> findings, PlannedEdits edits) {
        List<Step.PatchLockfile> patches = edits.steps().stream()
                .filter(Step.PatchLockfile.class::isInstance)
                .map(Step.PatchLockfile.class::cast)
                .filter(patch -> !patch.changes().isEmpty())
                .toList();
        Map<String, Set<String>> moved = new TreeMap<>();
        findings.stream()
                .filter(finding -> finding.step().isPresent()
                        || (finding.taken().isPresent() && finding.slot().isLocked()))
                .map(UpdateFinding::slot)
                .forEach(requirement -> moved.computeIfAbsent(
                                requirement.ecosystem().id(), unused -> new HashSet<>())
                        .add(requirement.site().name()));
        int total = moved.values().stream().mapToInt(Set::size).sum();
        if (edits.steps().isEmpty()) {
            return "Nothing to update";
        } else if (total == 0 || request.lockfileOnly()) {
            long changed = patches.stream()
                    .flatMap(patch -> patch.changes().stream())
                    .map(change -> change.name())
                    .distinct()
                    .count();
            return "Update " + Wording.count(changed, "locked package");
        }
        return moved.size() == 1
                ? "Update " + Wording.count(total, moved.keySet().iterator().next() + " dependency")
                : "Update " + Wording.count(total, "dependency")
                        + moved.entrySet().stream()
                                .map(entry -> entry.getValue().size() + " " + entry.getKey())
                                .collect(Collectors.joining(", ", " (", ")"));
    }
}
