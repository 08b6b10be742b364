package dev.versionx.env;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.PrerequisitesChangedException;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.files.WorkspaceFile;
import dev.versionx.host.Context;
import dev.versionx.host.DiskSync;
import dev.versionx.plan.Kind;
import dev.versionx.plan.Plan;
import dev.versionx.plan.PlanDraft;
import dev.versionx.plan.ShellStep;
import dev.versionx.plan.Step;
import dev.versionx.runtime.pin.EnvSection;
import dev.versionx.state.FileChange;
import dev.versionx.state.JournalNotes;
import dev.versionx.state.RunStore;
import dev.versionx.step.ApplyContext;
import dev.versionx.step.PreparedTask;
import dev.versionx.step.TaskHandler;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import dev.versionx.toml.TomlNode;
import dev.versionx.workspace.PlanProposal;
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
public final class EnvEditor implements TaskHandler<ShellStep.SetEnv> {
    /** A variable with no value is removed. {@code path} is relative to {@code root}. */
    public static PlanProposal plan(Context context, Path root, String path, Map<String, Optional<String>> changes) {
        Optional<TextFile> file = FileSnapshot.load(root.resolve(path), path);
        WithheldEnvValues held = new WithheldEnvValues(context);
        List<Step> steps = new ArrayList<>();
        changes.forEach((name, value) -> {
            Optional<String> from = valueOf(file, name);
            Optional<String> fault = value.flatMap(unused -> EnvVariableNames.fault(name));
            if (fault.isPresent()) {
                throw new VersionxException(
                        ErrorCode.INVALID_ARGUMENT,
                        fault.get(),
                        "A name has letters, digits and _, and starts with no digit.");
            } else if (from.isEmpty() && value.isEmpty()) {
                throw new VersionxException(
                        ErrorCode.NOT_FOUND,
                        path + " does not set " + UntrustedText.quote(name),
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
                : "Change " + Wording.count(steps.size(), "variable") + " in " + path;
        return new PlanProposal(PlanDraft.of(Kind.CONFIG, summary, steps, List.of()), Map.of(path, file));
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
    public PreparedTask prepare(ShellStep.SetEnv step, ApplyContext applyContext, Map<String, TextFile> planned) {
        WithheldEnvValues held = new WithheldEnvValues(applyContext.context());
        Optional<String> to = held.get(step.to());
        Optional<String> now = valueOf(load(step, applyContext), step.name());
        if (!step.file().endsWith(".toml")
                || (to.isPresent() && EnvVariableNames.fault(step.name()).isPresent())) {
            throw Plan.invalid(
                    UntrustedText.line(step.label(), 200) + " names no variable of a TOML file", "Make a new plan.");
        } else if (!now.equals(held.get(step.from())) && !now.equals(to)) {
            throw PrerequisitesChangedException.of(List.of(step.file()));
        }
        file(step, applyContext).checkWritable();
        return notes -> {
            notes.markUndoable();
            Optional<byte[]> before = load(step, applyContext).map(TextFile::bytes);
            Optional<byte[]> after = undone(step, applyContext)
                    .filter(change -> file(step, applyContext).holds(change.after())
                            && valueIn(change.before(), step).equals(to))
                    .map(FileChange::before)
                    .orElseGet(() -> Optional.of(edited(step, applyContext, to)));
            notes.keep(key(step), new FileChange(step.file(), before, after));
            write(step, applyContext, after);
        };
    }

    /** What the step that this one undoes did to the file. Its bytes know of a table or a file that was not there before. */
    private static Optional<FileChange> undone(ShellStep.SetEnv step, ApplyContext applyContext) {
        RunStore runs = applyContext.state().runs();
        return applyContext
                .plan()
                .undoes()
                .flatMap(id -> runs.latest(applyContext.root(), id))
                .flatMap(run -> runs.notes(run).change(key(step)));
    }

    @Override
    public void rollBack(ShellStep.SetEnv step, ApplyContext applyContext, JournalNotes notes) {
        notes.change(key(step)).ifPresent(change -> {
            WorkspaceFile file = file(step, applyContext);
            file.discardStaged();
            if (file.holds(change.after())) {
                write(step, applyContext, change.before());
            } else if (!file.holds(change.before())
                    && valueOf(load(step, applyContext), step.name()).equals(valueIn(change.after(), step))) {
                write(step, applyContext, Optional.of(edited(step, applyContext, valueIn(change.before(), step))));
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
    public List<Step.Task> reversed(ShellStep.SetEnv step, ApplyContext applyContext, JournalNotes notes) {
        return List.of(ShellStep.SetEnv.of(step.file(), step.name(), step.to(), step.from()));
    }

    private static Optional<TextFile> load(ShellStep.SetEnv step, ApplyContext applyContext) {
        return FileSnapshot.load(applyContext.root().resolve(step.file()), step.file());
    }

    private static byte[] edited(ShellStep.SetEnv step, ApplyContext applyContext, Optional<String> value) {
        TextFile before = load(step, applyContext).orElse(TextFile.of(step.file(), ""));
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

    private static void write(ShellStep.SetEnv step, ApplyContext applyContext, Optional<byte[]> content) {
        Path path = applyContext.root().resolve(step.file());
        TomlNode old = TomlNode.parse(load(step, applyContext).orElse(TextFile.of(step.file(), "")));
        WorkspaceFile file = file(step, applyContext);
        content.ifPresent(file::stage);
        file.land(content.isPresent());
        DiskSync.syncNames(applyContext.context(), applyContext.root(), List.of(file.location()));
        TextFile after = TextFile.decode(step.file(), content.orElse(new byte[0]));
        // What a person typed is theirs, but it does not vouch for what else the table held.
        Trust trust = new Trust(applyContext.context(), applyContext.state(), applyContext.root());
        if (applyContext.context().origin().isUser()
                && new EnvSection(path, old)
                        .sensitiveVariables()
                        .map(trust::allows)
                        .orElse(true)) {
            new EnvSection(path, TomlNode.parse(after)).sensitiveVariables().ifPresent(trust::grantAlso);
        }
    }

    private static WorkspaceFile file(ShellStep.SetEnv step, ApplyContext applyContext) {
        Path path = applyContext.root().resolve(step.file());
        try {
            return new WorkspaceFile(applyContext.root(), step.file(), Files.exists(path) ? path.toRealPath() : path);
        } catch (IOException e) {
            throw VersionxException.io("follow " + step.file(), e);
        }
    }
}
