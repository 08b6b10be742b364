package dev.versionx.runtime.pin;

import dev.versionx.config.Config;
import dev.versionx.config.ConfigFileNames;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.plan.RuntimeStep;
import dev.versionx.plan.Step;
import dev.versionx.runtime.ToolNames;
import dev.versionx.step.EditHandler;
import dev.versionx.text.Splice;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.toml.TomlNode;
import dev.versionx.workspace.PlannedEdits;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.tomlj.Toml;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlValue;

/** Changes a tool's versions in a version file, and only those bytes. */
public final class PinEditor implements EditHandler<RuntimeStep.SetPins> {
    /** Whether a file of this name can be edited for the tool. */
    public static boolean holds(String name, String tool) {
        return PinFiles.GENERAL.contains(name)
                || ConfigFileNames.isLayer(name)
                || name.equals(Config.USER_FILE)
                || tool.equals(PinFiles.PLAIN.get(name));
    }

    /** The step that gives each tool these versions, or with none removes it. Nothing where the file is so already. */
    public static Optional<RuntimeStep.SetPins> step(
            PlannedEdits edits, String path, Map<String, List<String>> versions) {
        Optional<TextFile> before = edits.file(path);
        List<RuntimeStep.PinChange> changes = versions.entrySet().stream()
                .map(entry -> new RuntimeStep.PinChange(
                        entry.getKey(), pinned(path, before, entry.getKey()), entry.getValue()))
                .filter(change -> !change.from().equals(change.to()))
                .toList();
        String text = apply(path, before, changes);
        Step.Action action = text.isEmpty() && PinFiles.PLAIN.containsKey(FileSnapshot.fileName(path))
                ? Step.Action.DELETE
                : PlannedEdits.action(before);
        return changes.isEmpty()
                ? Optional.empty()
                : Optional.of(RuntimeStep.SetPins.of(path, action, changes, edits.patch(path, text)));
    }

    @Override
    public boolean accepts(RuntimeStep.SetPins step, Path root) {
        return !step.changes().isEmpty()
                && !step.path().endsWith("/" + Config.USER_FILE)
                && step.changes().stream().allMatch(change -> holds(FileSnapshot.fileName(step.path()), change.tool()));
    }

    /** The patch must be the one that the changes give, or that of an undo, which takes such a patch back. */
    @Override
    public Optional<TextFile> edit(RuntimeStep.SetPins step, PlannedEdits files) {
        String path = step.path();
        Optional<TextFile> before = files.file(path);
        Optional<TextFile> after = files.patched(step, step.action(), step.patch());
        if (!step.changes().stream()
                        .allMatch(change -> pinned(path, before, change.tool()).equals(change.from())
                                && pinned(path, after, change.tool()).equals(change.to()))
                || !(apply(path, before, step.changes()).equals(text(after))
                        || apply(path, after, step.reversed().changes()).equals(text(before)))) {
            throw PlannedEdits.unfit(step, "the patch does not do what its list of changes says");
        }
        return after;
    }

    private static String text(Optional<TextFile> file) {
        return file.map(TextFile::text).orElse("");
    }

    private static List<String> pinned(String path, Optional<TextFile> file, String tool) {
        return file.stream()
                .flatMap(text -> PinFiles.read(Path.of(path), text).stream())
                .filter(pin -> pin.tool().equals(tool))
                .map(Pin::requested)
                .toList();
    }

    private static String apply(String path, Optional<TextFile> file, List<RuntimeStep.PinChange> changes) {
        String text = text(file);
        for (RuntimeStep.PinChange change : changes) {
            if (path.endsWith(".toml")) {
                text = toml(TextFile.of(path, text), change.tool(), change.to());
            } else if (path.endsWith(PinFiles.TOOL_VERSIONS)) {
                text = toolVersions(text, change.tool(), change.to());
            } else {
                text = plain(text, change.to());
            }
        }
        return text;
    }

    private static String toml(TextFile file, String tool, List<String> versions) {
        String table = PinFiles.table(Path.of(file.name()));
        TomlNode pins = TomlNode.parse(file).at(table);
        TomlNode old = pins.entries().stream()
                .filter(entry -> ToolNames.tool(entry.key()).equals(tool))
                .findFirst()
                .orElse(pins.at(tool));
        TomlNode value = old.at("version").exists() ? old.at("version") : old;
        if (versions.size() == 1 && value.exists() && !value.isTable() && !value.isArray()) {
            int start = value.isString() ? value.offsetOf(0, value.text()) : value.offset();
            String escaped = Toml.tomlEscape(versions.get(0)).toString();
            return new Splice(start, start + value.text().length(), value.isString() ? escaped : '"' + escaped + '"')
                    .applyTo(file.text());
        }
        TomlParseResult document = Toml.parse(file.text());
        List<String> key = List.of(table, old.key());
        if (versions.isEmpty()) {
            document.remove(key);
        } else {
            String quoted = versions.stream()
                    .map(version -> "\"" + Toml.tomlEscape(version) + "\"")
                    .collect(Collectors.joining(", "));
            document.set(key, TomlValue.parse(versions.size() == 1 ? quoted : "[" + quoted + "]"));
        }
        return document.toToml();
    }

    /** A new line has asdf's name for the tool, since asdf may read the file too. */
    private static String toolVersions(String text, String tool, List<String> versions) {
        if (versions.stream().anyMatch(version -> version.contains(" ") || version.contains("#"))) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    PinFiles.TOOL_VERSIONS + " cannot hold " + UntrustedText.quote(String.join(", ", versions)),
                    "Write it without spaces, or pin it in " + Config.FILE + " with --path.");
        }
        List<Splice> splices = new ArrayList<>();
        for (List<PinFiles.Word> line : PinFiles.lines(text)) {
            int end = line.get(line.size() - 1).end();
            if (!ToolNames.tool(line.get(0).text()).equals(tool)) {
                continue;
            }
            if (splices.isEmpty() && !versions.isEmpty()) {
                splices.add(new Splice(line.get(1).start(), end, String.join(" ", versions)));
            } else {
                int next = text.indexOf('\n', end);
                splices.add(new Splice(
                        text.lastIndexOf('\n', line.get(0).start()) + 1, next < 0 ? text.length() : next + 1, ""));
            }
        }
        return !splices.isEmpty() || versions.isEmpty()
                ? Splice.applyAll(text, splices)
                : text + (text.isEmpty() || text.endsWith("\n") ? "" : "\n") + ToolNames.inAsdf(tool) + " "
                        + String.join(" ", versions) + "\n";
    }

    private static String plain(String text, List<String> versions) {
        List<List<PinFiles.Word>> lines = PinFiles.lines(text).stream()
                .filter(line -> !text.substring(line.get(0).start()).matches("(?s)\\w+[ \\t]*=.*"))
                .toList();
        if (versions.isEmpty() || lines.isEmpty()) {
            return versions.stream().map(version -> version + "\n").collect(Collectors.joining());
        }
        List<PinFiles.Word> last = lines.get(lines.size() - 1);
        return new Splice(lines.get(0).get(0).start(), last.get(last.size() - 1).end(), String.join("\n", versions))
                .applyTo(text);
    }
}
