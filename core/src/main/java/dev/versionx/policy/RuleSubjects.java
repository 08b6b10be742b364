package dev.versionx.policy;

import dev.versionx.ecosystem.Ecosystem;
import dev.versionx.ecosystem.WorkspacePackage;
import dev.versionx.files.FileSnapshot;
import dev.versionx.host.Context;
import dev.versionx.plan.Step;
import dev.versionx.state.StateStore;
import dev.versionx.step.StepRegistry;
import dev.versionx.step.StepSubject;
import dev.versionx.workspace.Ecosystems;
import dev.versionx.workspace.Workspace;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All that the rules judge. Packages and pins come from the files before and after, whatever the steps say. */
final class RuleSubjects {
    private final Path root;
    private final PackageChanges packages;
    private final List<RuleSubject.Move> moves;
    private final Map<String, List<RuleSubject.Move>> movesByFile;
    private final Map<String, List<ChangedFile>> changesByFile;

    /** For each file, the step that answers for its new lines: its patch if it is a lockfile, and else the last. */
    private final Map<String, Step.Edit> writers = new HashMap<>();

    private RuleSubjects(Path root, List<Step> steps, ChangedFiles changed, PackageChanges packages) {
        this.root = root;
        this.packages = packages;
        this.moves = packages.moves();
        this.movesByFile = moves.stream().collect(Collectors.groupingBy(RuleSubject.Move::file));
        this.changesByFile = changed.all().stream().collect(Collectors.groupingBy(ChangedFile::edited));
        for (Step step : steps) {
            if (step instanceof Step.Edit edit && !(writers.get(edit.path()) instanceof Step.PatchLockfile)) {
                writers.put(edit.path(), edit);
            }
        }
    }

    /** Every package and runtime that the workspace uses. */
    static List<RuleSubject> of(Context context, Workspace workspace) {
        Stream<String> directories = Stream.concat(
                Stream.of("."),
                workspace.projects().stream()
                        .flatMap(open -> open.project().members().stream())
                        .map(WorkspacePackage::directory));
        return Stream.<RuleSubject>concat(
                        PackageChanges.of(workspace).stream(),
                        RuntimeVersionCheck.of(context, workspace.root(), directories))
                .toList();
    }

    /** A plan's steps, and what they do to packages and to the pins of {@code tools}. */
    static List<RuleSubject> of(
            Context context,
            StateStore state,
            Path root,
            StepRegistry registry,
            List<Step> steps,
            ChangedFiles changed,
            Set<String> tools,
            Consumer<String> notes) {
        RuleSubjects found =
                new RuleSubjects(root, steps, changed, PackageChanges.of(context, state, root, changed, notes));
        return Stream.<Stream<? extends RuleSubject>>of(
                        steps.stream()
                                .map(step -> found.act(
                                        step, registry.typeOf(step).subjects().apply(step)))
                                .flatMap(act -> Stream.concat(Stream.of(act), RuntimeVersionCheck.installedBy(act))),
                        new PinChanges(context, root, changed, tools).all(),
                        found.moves.stream())
                .<RuleSubject>flatMap(subjects -> subjects)
                .toList();
    }

    private RuleSubject.Act act(Step step, List<StepSubject> subjects) {
        String file = step instanceof Step.Edit edit
                ? edit.path()
                : ((Step.Task) step).reads().stream().findFirst().orElse(null);
        List<RuleSubject.Name> named =
                subjects.stream().map(subject -> nameOf(subject, file)).toList();
        List<RuleSubject.Move> caused = step instanceof Step.Edit edit ? causedBy(edit, named) : List.of();
        List<ChangedFile> changes = step instanceof Step.Edit edit && edit.equals(writers.get(file))
                ? changesByFile.getOrDefault(file, List.of())
                : List.of();
        if (caused.isEmpty()) {
            Path directory = root.resolve(file == null ? "." : FileSnapshot.parent(file));
            RuleSubject.Place place =
                    packages.memberOf(file).orElse(new RuleSubject.Place(directory.normalize(), null));
            return new RuleSubject.Act(step, caused, changes, named, List.of(place), file);
        }
        return new RuleSubject.Act(
                step,
                caused,
                changes,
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

    private static RuleSubject.Name nameOf(StepSubject subject, @Nullable String file) {
        Ecosystem ecosystem = Ecosystems.ALL.stream()
                .filter(known -> known.id().equals(subject.ecosystem()))
                .findFirst()
                .or(() -> Ecosystems.ofManifest(file == null ? "" : file))
                .orElse(null);
        return new RuleSubject.Name(subject.name(), subject.isRuntime() ? null : ecosystem);
    }

    /** A step that names a package answers for that one. Any other answers for all that its file moves. */
    private List<RuleSubject.Move> causedBy(Step.Edit step, List<RuleSubject.Name> named) {
        if (step instanceof Step.PatchLockfile) {
            return moves.stream()
                    .filter(move -> move.open().project().lockfiles().contains(step.path()))
                    .toList();
        }
        return movesByFile.getOrDefault(step.path(), List.of()).stream()
                .filter(move -> named.isEmpty()
                        || (move.dependency() != null
                                && named.get(0).matches(move.dependency().site().name())))
                .toList();
    }
}
