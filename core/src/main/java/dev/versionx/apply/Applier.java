package dev.versionx.apply;

import dev.versionx.ecosystem.Snapshot;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.PlanExpiredException;
import dev.versionx.error.PrerequisitesChangedException;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.plan.Plan;
import dev.versionx.plan.Prereqs;
import dev.versionx.plan.Step;
import dev.versionx.state.FileChange;
import dev.versionx.state.Run;
import dev.versionx.state.State;
import dev.versionx.task.Scene;
import dev.versionx.text.Durations;
import dev.versionx.text.TextFile;
import dev.versionx.text.Untrusted;
import dev.versionx.workspace.Edits;
import dev.versionx.workspace.Prerequisites;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Does exactly what a plan shows, or nothing. Everything is checked, and every new content known, before the first write. */
public final class Applier {
    /** Clocks differ between the machine that plans and the one that applies. */
    private static final Duration CLOCK_SKEW = Duration.ofMinutes(5);

    private final Context context;
    private final State state;
    private final Path root;
    private final Plan plan;

    public Applier(Context context, State state, Path root, Plan plan) {
        this.context = context;
        this.state = state;
        this.root = root;
        this.plan = plan;
    }

    public Outcome apply() {
        WorkspaceLock lock = WorkspaceLock.acquire(context, root);
        try (lock) {
            new Recovery(context, state).recoverLocked(root);
            Optional<Execution> execution;
            try {
                execution = prepare();
            } catch (VersionxException e) {
                state.audit().record("refused", root, plan.id(), e.code().id() + ": " + e.getMessage());
                throw e;
            }
            execution.ifPresent(Execution::run);
            return new Outcome(
                    execution.isPresent() ? Outcome.Status.APPLIED : Outcome.Status.ALREADY_APPLIED,
                    plan.id(),
                    Untrusted.line(plan.summary(), 200),
                    root.toString(),
                    paths());
        }
    }

    /** What there is to do: nothing where this plan's own earlier run is why the prerequisites differ. */
    private Optional<Execution> prepare() {
        Targets.check(root, plan);
        if (!context.origin().isUser() && !state.plans().holds(plan)) {
            throw new VersionxException(
                    ErrorCode.PLAN_UNTRUSTED,
                    "The plan " + plan.id().abbreviated() + " was not made or imported on this machine",
                    "Make the plan again here, or ask a person to run: versionx plan import FILE");
        }
        List<String> changed = Prerequisites.changed(context, root, plan.prereqs());
        Optional<Run> earlier = state.runs().latest(root, plan.id()).filter(run -> run.status() != Run.Status.UNDONE);
        boolean inEffect = earlier.isPresent()
                && (!paths().isEmpty() || earlier.get().status() == Run.Status.PARTIAL)
                && UndoPlanner.changedSince(root, state.runs().journal(earlier.get()))
                        .isEmpty();
        if (inEffect && earlier.get().status() == Run.Status.PARTIAL) {
            requireUnchanged(changed.stream()
                    .filter(path -> !paths().contains(path) && !path.equals("HEAD"))
                    .toList());
            return Optional.of(Execution.resuming(new Scene(context, state, root, plan), earlier.get()));
        } else if (inEffect && !changed.isEmpty()) {
            return Optional.empty();
        }
        requireInTime();
        requireUnchanged(changed);
        return Optional.of(rehearse());
    }

    private void requireInTime() {
        Instant now = context.clock().instant();
        if (now.isAfter(plan.expiresAt())) {
            throw new PlanExpiredException(
                    plan.expiresAt(),
                    "The plan expired at " + plan.expiresAt() + ", " + Durations.format(plan.ttl())
                            + " after it was made",
                    "Make a new plan. For more time, give it a longer --ttl.");
        } else if (now.plus(CLOCK_SKEW).isBefore(plan.createdAt())) {
            throw new PlanExpiredException(
                    plan.expiresAt(),
                    "The plan was made at " + plan.createdAt() + ", which by this machine's clock is still to come",
                    "Check both clocks, and make a new plan.");
        }
    }

    private static void requireUnchanged(List<String> changed) {
        if (!changed.isEmpty()) {
            throw PrerequisitesChangedException.of(changed);
        }
    }

    /** Runs the edits in memory. */
    private Execution rehearse() {
        Map<String, Optional<TextFile>> files = new HashMap<>();
        paths().forEach(path -> files.put(path, Snapshot.load(root.resolve(path), path)));
        // The bytes that are edited must be those that were checked, whatever an editor saved a moment ago.
        requireUnchanged(plan.prereqs().files().stream()
                .filter(file -> files.containsKey(file.path())
                        && !files.get(file.path()).map(TextFile::digest).equals(Optional.ofNullable(file.blake3())))
                .map(Prereqs.File::path)
                .toList());
        Edits edits = new Edits(files);
        plan.steps(Step.Edit.class).forEach(step -> edits.add(step, Handlers.of(step)));
        List<FileChange> undone = plan.undoes()
                .flatMap(id -> state.runs().latest(root, id))
                .map(state.runs()::journal)
                .orElse(List.of());
        List<FileChange> changes = paths().stream()
                .map(path -> new FileChange(
                        path,
                        files.getOrDefault(path, Optional.empty()).map(TextFile::bytes),
                        edits.file(path).map(file -> bytes(file, files.getOrDefault(path, Optional.empty()), undone))))
                .toList();
        changes.forEach(change -> new WorkspaceFile(root, change.path()).checkWritable());
        return Execution.of(new Scene(context, state, root, plan), changes, edits.planned());
    }

    /** An undo gives back the journal's own bytes, which knows even the line ends of lines that were removed. */
    private static byte[] bytes(TextFile after, Optional<TextFile> before, List<FileChange> undone) {
        return undone.stream()
                .filter(change -> change.path().equals(after.name())
                        && Arrays.equals(
                                change.after().orElse(null),
                                before.map(TextFile::bytes).orElse(null)))
                .flatMap(change -> change.before().stream())
                .filter(original ->
                        TextFile.decode(after.name(), original).text().equals(after.text()))
                .findFirst()
                .orElseGet(after::bytes);
    }

    private List<String> paths() {
        return plan.steps(Step.Edit.class).stream()
                .map(Step.Edit::path)
                .distinct()
                .toList();
    }
}
