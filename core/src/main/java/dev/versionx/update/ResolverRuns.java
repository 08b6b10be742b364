package dev.versionx.update;

import dev.versionx.ecosystem.Resolution;
import dev.versionx.ecosystem.ResolutionConflict;
import dev.versionx.host.Context;
import dev.versionx.host.Memo;
import dev.versionx.plan.Step;
import dev.versionx.registry.Dependency;
import dev.versionx.runtime.pin.Toolset;
import dev.versionx.step.ManifestEditHandlers;
import dev.versionx.text.TextFile;
import dev.versionx.version.Version;
import dev.versionx.version.VersionConstraint;
import dev.versionx.workspace.OpenProject;
import dev.versionx.workspace.PlannedEdits;
import dev.versionx.workspace.Trust;
import dev.versionx.workspace.Workspace;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Has the package managers resolve a solution, each in a scratch copy. The same question is never put to one twice. */
final class ResolverRuns {
    /** Begins the cause for a package that may end beyond the version that was asked for, and so does not stop short. */
    static final String ENDS_ELSEWHERE = "the package manager resolves it to ";

    private final Context context;
    private final Workspace workspace;
    private final Trust trust;
    private final RegistrySurvey survey;
    private final TransitiveUpdates transitives;
    private final Memo<String, Resolution> answers = new Memo<>();

    /** What one project's package manager is asked, with the edited manifests that it reads. */
    record Job(OpenProject open, Resolution.Request request, Map<String, TextFile> planned) {
        boolean asksNothing() {
            return request.moves().isEmpty()
                    && request.unlocked().isEmpty()
                    && request.goal() != Resolution.Goal.REFRESH
                    && planned.isEmpty();
        }
    }

    ResolverRuns(
            Context context, Workspace workspace, Trust trust, RegistrySurvey survey, TransitiveUpdates transitives) {
        this.context = context;
        this.workspace = workspace;
        this.trust = trust;
        this.survey = survey;
        this.transitives = transitives;
    }

    /** Whether a move bears on a project: it is the project's own, or in a manifest that its lockfile depends on. */
    static boolean affects(UpdateCandidate candidate, OpenProject open) {
        return candidate.slot().isIn(open)
                || (!open.project().lockfiles().isEmpty()
                        && open.files()
                                .filesRead()
                                .containsKey(candidate.slot().site().manifest()));
    }

    /** The edits to manifests that these findings make. */
    PlannedEdits edits(List<UpdateFinding> findings) {
        PlannedEdits edits = new PlannedEdits(workspace.filesRead());
        findings.stream()
                .flatMap(finding -> finding.step().stream())
                .distinct()
                // Members take turns with the file that they share, and a reader wants each file once.
                .sorted(Comparator.comparing(Step.SetDependency::manifest))
                .forEach(step -> edits.add(step, ManifestEditHandlers.DEPENDENCY));
        return edits;
    }

    /** One for each project that the solution changes. */
    List<Job> jobs(Solution solution, PlannedEdits edits) {
        Map<String, TextFile> planned = edits.planned();
        List<OpenProject> affected = workspace.allProjects().stream()
                .filter(open -> transitives.touches(open, solution.bounds())
                        || solution.moved().stream().anyMatch(candidate -> affects(candidate, open)))
                .toList();
        trust.requireToUpdate(affected);
        return affected.stream()
                .map(open -> job(open, solution, planned))
                .filter(job -> !job.asksNothing())
                .toList();
    }

    /** For a trial of one project. */
    Job job(OpenProject open, Solution solution) {
        List<UpdateFinding> findings = solution.moved().stream()
                .filter(candidate -> affects(candidate, open))
                .map(candidate -> UpdateFinding.of(
                        candidate.slot(),
                        new VersionChoice(solution.taken(candidate).orElseThrow(), null, List.of())))
                .toList();
        return job(open, solution, edits(findings).planned());
    }

    private Job job(OpenProject open, Solution solution, Map<String, TextFile> edited) {
        boolean refreshes = transitives.refreshesAll(open, solution.bounds());
        List<Resolution.Move> moves = new ArrayList<>();
        for (UpdateCandidate candidate : solution.candidates()) {
            Optional<VersionChoice.Taken> taken = solution.taken(candidate);
            for (SharedRequirement.Use use : candidate.slot().usesIn(open)) {
                Dependency dependency = use.dependency();
                Version locked = dependency.locked();
                if (taken.isPresent()) {
                    moves.add(new Resolution.Move(
                            dependency, taken.get().to(), taken.get().requirement()));
                } else if (refreshes
                        && locked != null
                        && dependency.requirement().allows(locked)
                        && solution.isHeldBack(candidate)) {
                    // A refresh would take it along, past whatever holds it back.
                    moves.add(new Resolution.Move(
                            dependency, locked, dependency.requirement().text()));
                }
            }
        }
        Map<String, TextFile> planned = new TreeMap<>(edited);
        planned.keySet().retainAll(open.files().filesRead().keySet());
        Instant cutOff = survey.registries()
                .cutOff(context, survey.selection().settingsFor(open.project().directory()), List.of(open));
        return new Job(
                open,
                new Resolution.Request(
                        refreshes ? Resolution.Goal.REFRESH : Resolution.Goal.UPDATE,
                        moves,
                        refreshes ? List.of() : transitives.unlocked(open, solution.bounds()),
                        cutOff,
                        trust.isTrusted()),
                planned);
    }

    Resolution resolve(Context shared, Job job) {
        String question = Stream.of(
                        Stream.of(job.open().key(), job.request().goal()),
                        job.request().moves().stream()
                                .map(move -> move.dependency().identity() + " " + move.to()),
                        job.request().unlocked().stream(),
                        job.planned().values().stream().map(TextFile::digest))
                .flatMap(parts -> parts.map(Object::toString))
                .collect(Collectors.joining("\n"));
        return answers.get(
                question,
                () -> confirmed(
                        job,
                        job.open()
                                .resolve(
                                        Toolset.pinned(shared, job.open().directory()), job.planned(), job.request())));
    }

    /** A package manager that ends at another version than was asked for has refused that version. */
    private static Resolution confirmed(Job job, Resolution resolution) {
        if (!resolution.conflicts().isEmpty() || resolution.lockfiles().isEmpty()) {
            return resolution;
        }
        Map<List<String>, List<Version>> locked = new HashMap<>();
        after(job, resolution).project().members().stream()
                .flatMap(member -> member.dependencies().stream())
                .filter(dependency -> dependency.locked() != null)
                .forEach(dependency -> locked.computeIfAbsent(dependency.identity(), unused -> new ArrayList<>())
                        .add(dependency.locked()));
        List<ResolutionConflict> conflicts = new ArrayList<>();
        for (Resolution.Move move : job.request().moves()) {
            List<Version> versions = locked.getOrDefault(move.dependency().identity(), List.of());
            if (!versions.isEmpty()
                    && versions.stream().noneMatch(version -> version.compareTo(move.to()) == 0)
                    && !move.to().equals(move.dependency().locked())) {
                String name =
                        job.open().ecosystem().canonicalName(move.dependency().packageName());
                Version instead = versions.get(0);
                Optional<Version> current = move.dependency().current();
                conflicts.add(new ResolutionConflict(
                        ENDS_ELSEWHERE + instead,
                        Set.of(name),
                        new VersionConstraint(
                                name,
                                instead.toString(),
                                version -> version.compareTo(instead) == 0 || current.equals(Optional.of(version)))));
            }
        }
        return conflicts.isEmpty() ? resolution : Resolution.refused(conflicts);
    }

    /** The project as the job leaves it. */
    static OpenProject after(Job job, Resolution resolution) {
        Map<String, TextFile> files = new HashMap<>(job.planned());
        resolution.lockfiles().forEach((path, text) -> files.put(path, TextFile.of(path, text)));
        return job.open().with(files);
    }
}
