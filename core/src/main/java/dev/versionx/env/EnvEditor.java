package dev.versionx.env;

import dev.versionx.ecosystem.Snapshot;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.PrerequisitesChangedException;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.host.Disk;
import dev.versionx.plan.Draft;
import dev.versionx.plan.Kind;
import dev.versionx.plan.Plan;
import dev.versionx.plan.ShellStep;
import dev.versionx.plan.Step;
import dev.versionx.state.FileChange;
import dev.versionx.state.Notes;
import dev.versionx.state.Runs;
import dev.versionx.task.Performer;
import dev.versionx.task.Scene;
import dev.versionx.task.Work;
import dev.versionx.task.WorkspaceFile;
import dev.versionx.text.TextFile;
import dev.versionx.text.Untrusted;
import dev.versionx.text.Words;
import dev.versionx.toml.TomlNode;
import dev.versionx.workspace.Proposal;
import dev.versionx.workspace.Trust;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.tomlj.Toml;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlValue;

/** Plans and makes changes to {@code [env]}. They are tasks and no patches, since a patch would show the values. */
public final class EnvEditor implements Performer<ShellStep.SetEnv> {
    /** A variable with no value is removed. {@code path} is relative to {@code root}. */
    public static Proposal plan(Context context, Path root, String path, Map<String, Optional<String>> changes) {
        Optional<TextFile> file = Snapshot.load(root.resolve(path), path);
        HeldValues held = new HeldValues(context);
        List<Step> steps = new ArrayList<>();
        changes.forEach((name, value) -> {
            Optional<String> from = valueOf(file, name);
            Optional<String> fault = value.flatMap(unused -> VariableNames.fault(name));
            if (fault.isPresent()) {
                throw new VersionxException(
                        ErrorCode.INVALID_ARGUMENT,
                        fault.get(),
                        "A name has letters, digits and _, and starts with no digit.");
            } else if (from.isEmpty() && value.isEmpty()) {
                throw new VersionxException(
                        ErrorCode.NOT_FOUND,
                        path + " does not set " + Untrusted.quote(name),
                        "See what is set with: versionx env-vars");
            }
            Optional<String> to = value.map(EnvEditor::quoted);
            if (!from.equals(to)) {
                steps.add(ShellStep.SetEnv.of(
                        path,
                        name,
                        from.map(held::hold).orElse(null),
                        to.map(held::hold).orElse(null)));
            }
        });
        String summary = steps.isEmpty()
                ? "Nothing to change"
                : "Change " + Words.count(steps.size(), "variable") + " in " + path;
        return new Proposal(Draft.of(Kind.CONFIG, summary, steps, List.of()), Map.of(path, file));
    }

    private static String quoted(String value) {
        return "\"" + Toml.tomlEscape(value) + "\"";
    }

    /** As TOML. */
    private static Optional<String> valueOf(Optional<TextFile> file, String name) {
        return file.map(text -> TomlNode.parse(text).at("env", name))
                .filter(TomlNode::exists)
                .map(node -> node.isString() ? quoted(node.text()) : node.text());
    }

    @Override
    public Work prepare(ShellStep.SetEnv step, Scene scene, Map<String, TextFile> planned) {
        HeldValues held = new HeldValues(scene.context());
        Optional<String> to = held.get(step.to());
        Optional<String> now = valueOf(load(step, scene), step.name());
        if (!step.file().endsWith(".toml")
                || (to.isPresent() && VariableNames.fault(step.name()).isPresent())) {
            throw Plan.invalid(
                    Untrusted.line(step.label(), 200) + " names no variable of a TOML file", "Make a new plan.");
        } else if (!now.equals(held.get(step.from())) && !now.equals(to)) {
            throw PrerequisitesChangedException.of(List.of(step.file()));
        }
        file(step, scene).checkWritable();
        return notes -> {
            notes.markUndoable();
            Optional<byte[]> before = load(step, scene).map(TextFile::bytes);
            Optional<byte[]> after = undone(step, scene)
                    .filter(change -> file(step, scene).holds(change.after())
                            && valueIn(change.before(), step).equals(to))
                    .map(FileChange::before)
                    .orElseGet(() -> Optional.of(edited(step, scene, to)));
            notes.keep(key(step), new FileChange(step.file(), before, after));
            write(step, scene, after);
        };
    }

    /** What the step that this one undoes did to the file. Its bytes know of a table or a file that was not there before. */
    private static Optional<FileChange> undone(ShellStep.SetEnv step, Scene scene) {
        Runs runs = scene.state().runs();
        return scene.plan()
                .undoes()
                .flatMap(id -> runs.latest(scene.root(), id))
                .flatMap(run -> runs.notes(run).change(key(step)));
    }

    @Override
    public void rollBack(ShellStep.SetEnv step, Scene scene, Notes notes) {
        notes.change(key(step)).ifPresent(change -> {
            WorkspaceFile file = file(step, scene);
            file.discardStaged();
            if (file.holds(change.after())) {
                write(step, scene, change.before());
            } else if (!file.holds(change.before())
                    && valueOf(load(step, scene), step.name()).equals(valueIn(change.after(), step))) {
                write(step, scene, Optional.of(edited(step, scene, valueIn(change.before(), step))));
            }
        });
    }

    private static Optional<String> valueIn(Optional<byte[]> content, ShellStep.SetEnv step) {
        return valueOf(content.map(bytes -> TextFile.decode(step.file(), bytes)), step.name());
    }

    private static String key(ShellStep.SetEnv step) {
        return "env " + step.name() + " " + step.file();
    }

    @Override
    public List<Step.Task> reversed(ShellStep.SetEnv step, Scene scene, Notes notes) {
        return List.of(ShellStep.SetEnv.of(step.file(), step.name(), step.to(), step.from()));
    }

    private static Optional<TextFile> load(ShellStep.SetEnv step, Scene scene) {
        return Snapshot.load(scene.root().resolve(step.file()), step.file());
    }

    private static byte[] edited(ShellStep.SetEnv step, Scene scene, Optional<String> value) {
        TextFile before = load(step, scene).orElse(TextFile.of(step.file(), ""));
        TomlNode old = TomlNode.parse(before);
        TomlParseResult document = Toml.parse(before.text());
        List<String> key = List.of("env", step.name());
        try {
            value.ifPresentOrElse(toml -> document.set(key, TomlValue.parse(toml)), () -> document.remove(key));
        } catch (org.tomlj.TomlInvalidTypeException e) {
            throw old.at("env").error("env must be one table");
        }
        return before.withText(document.toToml()).bytes();
    }

    private static void write(ShellStep.SetEnv step, Scene scene, Optional<byte[]> content) {
        Path path = scene.root().resolve(step.file());
        TomlNode old = TomlNode.parse(load(step, scene).orElse(TextFile.of(step.file(), "")));
        WorkspaceFile file = file(step, scene);
        content.ifPresent(file::stage);
        file.land(content.isPresent());
        Disk.syncNames(scene.context(), scene.root(), List.of(file.location()));
        TextFile after = TextFile.decode(step.file(), content.orElse(new byte[0]));
        // What a person typed is theirs, but it does not vouch for what else the table held.
        Trust trust = new Trust(scene.context(), scene.state(), scene.root());
        if (scene.context().origin().isUser()
                && new EnvSection(path, old)
                        .sensitiveVariables()
                        .map(trust::allows)
                        .orElse(true)) {
            new EnvSection(path, TomlNode.parse(after)).sensitiveVariables().ifPresent(trust::grantAlso);
        }
    }

    private static WorkspaceFile file(ShellStep.SetEnv step, Scene scene) {
        Path path = scene.root().resolve(step.file());
        try {
            return new WorkspaceFile(scene.root(), step.file(), Files.exists(path) ? path.toRealPath() : path);
        } catch (IOException e) {
            throw VersionxException.io("follow " + step.file(), e);
        }
    }
}
