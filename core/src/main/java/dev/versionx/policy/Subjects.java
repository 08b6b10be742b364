package dev.versionx.policy;

import dev.versionx.ecosystem.Ecosystem;
import dev.versionx.ecosystem.Member;
import dev.versionx.ecosystem.Snapshot;
import dev.versionx.host.Context;
import dev.versionx.json.Json;
import dev.versionx.plan.Step;
import dev.versionx.state.State;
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
import tools.jackson.databind.node.ObjectNode;

/** All that the rules judge. Packages and pins come from the files before and after, whatever the steps say. */
final class Subjects {
    private final Path root;
    private final PackageChanges packages;
    private final List<Subject.Move> moves;
    private final Map<String, List<Subject.Move>> movesByFile;
    private final Map<String, List<ChangedFile>> changesByFile;

    /** For each file, the step that answers for its new lines: its patch if it is a lockfile, and else the last. */
    private final Map<String, Step.Edit> writers = new HashMap<>();

    private Subjects(Path root, List<Step> steps, ChangedFiles changed, PackageChanges packages) {
        this.root = root;
        this.packages = packages;
        this.moves = packages.moves();
        this.movesByFile = moves.stream().collect(Collectors.groupingBy(Subject.Move::file));
        this.changesByFile = changed.all().stream().collect(Collectors.groupingBy(ChangedFile::edited));
        for (Step step : steps) {
            if (step instanceof Step.Edit edit && !(writers.get(edit.path()) instanceof Step.PatchLockfile)) {
                writers.put(edit.path(), edit);
            }
        }
    }

    /** Every package and runtime that the workspace uses. */
    static List<Subject> of(Context context, Workspace workspace) {
        Stream<String> directories = Stream.concat(
                Stream.of("."),
                workspace.projects().stream()
                        .flatMap(open -> open.project().members().stream())
                        .map(Member::directory));
        return Stream.<Subject>concat(
                        PackageChanges.of(workspace).stream(),
                        RuntimeVersions.of(context, workspace.root(), directories))
                .toList();
    }

    /** A plan's steps, and what they do to packages and to the pins of {@code tools}. */
    static List<Subject> of(
            Context context,
            State state,
            Path root,
            List<Step> steps,
            ChangedFiles changed,
            Set<String> tools,
            Consumer<String> notes) {
        Subjects found = new Subjects(root, steps, changed, PackageChanges.of(context, state, root, changed, notes));
        return Stream.<Stream<? extends Subject>>of(
                        steps.stream()
                                .map(found::act)
                                .flatMap(act -> Stream.concat(Stream.of(act), RuntimeVersions.installedBy(act))),
                        new PinChanges(context, root, changed, tools).all(),
                        found.moves.stream())
                .<Subject>flatMap(subjects -> subjects)
                .toList();
    }

    private Subject.Act act(Step step) {
        String file = step instanceof Step.Edit edit
                ? edit.path()
                : ((Step.Task) step).reads().stream().findFirst().orElse(null);
        List<Subject.Name> named = namesIn(step, file);
        List<Subject.Move> caused = step instanceof Step.Edit edit ? causedBy(edit, named) : List.of();
        List<ChangedFile> changes = step instanceof Step.Edit edit && edit.equals(writers.get(file))
                ? changesByFile.getOrDefault(file, List.of())
                : List.of();
        if (caused.isEmpty()) {
            Path directory = root.resolve(file == null ? "." : Snapshot.parent(file));
            Subject.Place place = packages.memberOf(file).orElse(new Subject.Place(directory.normalize(), null));
            return new Subject.Act(step, caused, changes, named, List.of(place), file);
        }
        return new Subject.Act(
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

    /** What the step's own fields name. */
    private static List<Subject.Name> namesIn(Step step, @Nullable String file) {
        ObjectNode fields = Json.tree(step);
        Ecosystem ecosystem = Ecosystems.ALL.stream()
                .filter(known -> known.id().equals(fields.path("ecosystem").asString("")))
                .findFirst()
                .or(() -> Ecosystems.ofManifest(file == null ? "" : file))
                .orElse(null);
        return Stream.of("name", "tool", "package")
                .filter(key -> fields.path(key).isString())
                .map(key -> new Subject.Name(fields.path(key).asString(), key.equals("tool") ? null : ecosystem))
                .toList();
    }

    /** A step that names a package answers for that one. Any other answers for all that its file moves. */
    private List<Subject.Move> causedBy(Step.Edit step, List<Subject.Name> named) {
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
