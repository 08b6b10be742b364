package dev.versionx.workspace;

import dev.versionx.config.ConfigFile;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.plan.Plan;
import dev.versionx.plan.Step;
import dev.versionx.text.Patch;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/**
 * Files in memory, as a plan's steps leave them. Planners and apply both go through this class, so a step does at apply
 * what it did when it was planned.
 */
public final class PlannedEdits {
    private final Map<String, Optional<TextFile>> original;
    private final Map<String, Optional<TextFile>> edited = new LinkedHashMap<>();
    private final Map<String, Optional<TextFile>> included = new HashMap<>();
    private final List<Step> steps = new ArrayList<>();

    /** A path that is not among {@code files} counts as absent. */
    public PlannedEdits(Map<String, Optional<TextFile>> files) {
        this.original = files;
    }

    /** One more file as it was, unless it is known already. */
    public void include(String path, Optional<TextFile> file) {
        included.putIfAbsent(path, file);
    }

    /** Plans that versionx.lock has the digests of the lockfiles that are edited. */
    public void followLockfiles() {
        file(VersionxLock.FILE).map(VersionxLock::parse).ifPresent(lock -> {
            VersionxLock followed = lock.following(planned());
            if (!followed.equals(lock)) {
                setLockfile(VersionxLock.FILE, followed.text());
            }
        });
    }

    /** Has each patch of these projects' lockfiles show a direct dependency's own move. The projects are as they were. */
    public void showDirectMoves(List<OpenProject> projects) {
        for (OpenProject before : projects) {
            for (String path : before.project().lockfiles()) {
                List<Step> edits = steps.stream()
                        .filter(step ->
                                step instanceof Step.Edit edit && edit.path().equals(path))
                        .toList();
                // Of several edits, as of a hashed requirements file, none leads from the project as it was to the
                // project as it will be.
                if (edits.size() == 1 && edits.get(0) instanceof Step.PatchLockfile patch) {
                    steps.set(
                            steps.indexOf(patch),
                            Step.PatchLockfile.of(
                                    path,
                                    patch.action(),
                                    LockChanges.withDirectMoves(patch.changes(), path, before, before.with(planned())),
                                    patch.patch()));
                }
            }
        }
    }

    public List<Step> steps() {
        return List.copyOf(steps);
    }

    public Optional<TextFile> file(String path) {
        return edited.getOrDefault(path, original.getOrDefault(path, included.getOrDefault(path, Optional.empty())));
    }

    /** The files that the steps touched and that exist afterwards. */
    public Map<String, TextFile> planned() {
        Map<String, TextFile> planned = new TreeMap<>();
        edited.forEach((path, file) -> file.ifPresent(present -> planned.put(path, present)));
        return planned;
    }

    /** The files as they were, with the absence of each that a step creates. */
    public Map<String, Optional<TextFile>> prerequisites() {
        Map<String, Optional<TextFile>> files = new TreeMap<>(original);
        included.forEach(files::putIfAbsent);
        edited.keySet().forEach(path -> files.putIfAbsent(path, Optional.empty()));
        return files;
    }

    /** Plans that a lockfile has this text, unless it has already. */
    public void setLockfile(String path, String text) {
        Optional<TextFile> before = file(path);
        if (!before.map(TextFile::text).equals(Optional.of(text))) {
            Optional<TextFile> after = Optional.of(withText(path, text));
            keep(
                    Step.PatchLockfile.of(
                            path, action(before), LockChanges.between(before, after, path), patch(path, text)),
                    after);
        }
    }

    /** Plans that a versionx.toml has this text, unless it has already. */
    public void setConfig(String path, String text) {
        Optional<TextFile> before = file(path);
        if (!before.map(TextFile::text).equals(Optional.of(text))) {
            Optional<TextFile> after = Optional.of(withText(path, text));
            keep(Step.PatchConfig.of(path, action(before), settings(path, before, after), patch(path, text)), after);
        }
    }

    public <S extends Step.Edit> void add(S step, BiFunction<S, PlannedEdits, Optional<TextFile>> handler) {
        keep(step, handler.apply(step, this));
    }

    private void keep(Step.Edit step, Optional<TextFile> after) {
        edited.put(step.path(), after);
        steps.add(step);
    }

    /** The file after a step that is a patch. */
    public Optional<TextFile> patched(Step.Edit step, Step.Action action, Patch patch) {
        Optional<TextFile> before = file(step.path());
        String text = patch.applyTo(before.map(TextFile::text).orElse(""))
                .filter(result -> before.isEmpty() == (action == Step.Action.CREATE)
                        && (action != Step.Action.DELETE || result.isEmpty()))
                .orElseThrow(() -> unfit(step, "the patch does not fit"));
        return action == Step.Action.DELETE ? Optional.empty() : Optional.of(withText(step.path(), text));
    }

    private TextFile withText(String path, String text) {
        return file(path).map(file -> file.withText(text)).orElseGet(() -> TextFile.of(path, text));
    }

    /** A line of context helps a reader, but is left out where it would show a secret. */
    public Patch patch(String path, String text) {
        List<String> hidden =
                path.endsWith(".toml") ? file(path).map(ConfigFile::envLines).orElse(List.of()) : List.of();
        if (hidden.isEmpty()) {
            return patch(path, text, 1);
        }
        Patch patch = patch(path, text, 0);
        if (patch.toString().lines().anyMatch(line -> !line.isEmpty() && hidden.contains(line.substring(1)))) {
            throw new VersionxException(
                    ErrorCode.CONFIG_INVALID,
                    "A line of [env] in " + path + " would have to change, and a plan cannot show one",
                    "End the file with a newline, or change it yourself.");
        }
        return patch;
    }

    private Patch patch(String path, String text, int lines) {
        return Stream.of(lines, 0)
                .map(context -> Patch.between(file(path).map(TextFile::text).orElse(""), text, context))
                .filter(patch -> !UntrustedText.hasCredentials(patch.toString()))
                .findFirst()
                .orElseThrow(() -> new VersionxException(
                        ErrorCode.CONFIG_INVALID,
                        "Lines of " + path + " that must change hold an address with credentials, and a plan cannot",
                        "Move the credentials into the package manager's settings, and make " + path + " again."));
    }

    public static Step.Action action(Optional<TextFile> before) {
        return before.isEmpty() ? Step.Action.CREATE : Step.Action.MODIFY;
    }

    public static List<Step.Setting> settings(String path, Optional<TextFile> before, Optional<TextFile> after) {
        return ConfigFile.changes(before.orElse(TextFile.of(path, "")), after.orElse(TextFile.of(path, "")));
    }

    /** A {@code plan_invalid} error. */
    public static VersionxException unfit(Step.Edit step, String reason) {
        return Plan.invalid(
                "in " + UntrustedText.line(step.path(), 300) + ", " + reason, "Make a new plan in this workspace.");
    }
}
