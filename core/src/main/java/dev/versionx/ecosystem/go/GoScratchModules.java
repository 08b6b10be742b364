package dev.versionx.ecosystem.go;

import dev.versionx.files.ScratchCopy;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.text.Splice;
import dev.versionx.text.TextFile;
import dev.versionx.version.Version;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/**
 * The modules in a scratch copy. A state is the text of each go.mod and checksum file by its path, where an absent
 * checksum file is empty. Every run of go starts from a state and gives one, so a run can be taken back.
 */
final class GoScratchModules {

    private final Context context;
    private final ScratchCopy scratch;
    private final GoCommand go;
    private final Map<String, String> original = new TreeMap<>();
    private final Map<String, String> planned = new TreeMap<>();
    private final Map<String, Set<String>> imports = new HashMap<>();

    record Run(Command.Result result, Map<String, String> state) {}

    /** A module at an absolute path is read where it is. */
    GoScratchModules(Context context, GoModuleLayout layout, ScratchCopy scratch) {
        this.context = context;
        this.scratch = scratch;
        this.go = new GoCommand(context);
        layout.work().ifPresent(work -> add(layout, work.sums()));
        for (GoModFile module : layout.reachable().values()) {
            if (!module.path().startsWith("/")) {
                add(layout, module.path());
                add(layout, module.sums());
                imports.put(module.path(), GoSourceCopier.copy(layout.files().root(), scratch, module.directory()));
            }
        }
    }

    private void add(GoModuleLayout layout, String path) {
        String text = layout.files().read(path).map(TextFile::text).orElse("");
        original.put(path, text);
        planned.put(path, scratch.read(path).map(TextFile::text).orElse(text));
    }

    /** As in the workspace. */
    Map<String, String> original() {
        return original;
    }

    /** With the plan's edits. */
    Map<String, String> planned() {
        return planned;
    }

    Set<String> imports(GoModFile module) {
        return imports.getOrDefault(module.path(), Set.of());
    }

    static GoModFile parse(Map<String, String> state, GoModFile module) {
        return GoModFile.parse(TextFile.of(module.path(), Objects.requireNonNull(state.get(module.path()))));
    }

    /** Runs go on one module, without its go.work. */
    Run alone(Map<String, String> state, GoModFile module, UnaryOperator<Command> arguments) {
        lay(state);
        GoModFile before = parse(state, module);
        // Left to itself, go would write its own version.
        if (before.language().isEmpty()) {
            scratch.write(module.path(), before.file().text() + "\ngo " + GoLanguageVersion.IMPLIED + "\n");
        }
        Command.Result result = arguments.apply(in(module)).run();
        Map<String, String> after = withSums(state, module);
        GoModFile written = GoModFile.parse(scratch.read(module.path()).orElseThrow());
        after.put(
                module.path(),
                written.file().text().equals(before.file().text())
                        ? before.file().text()
                        : GoModFormatKeeper.keep(before, written, () -> isFormatted(before)));
        return new Run(result, after);
    }

    /** Runs go on a go.work, where it writes nothing but go.work.sum. */
    Run together(Map<String, String> state, GoModFile work, UnaryOperator<Command> arguments) {
        lay(state);
        Command.Result result = arguments
                .apply(in(work).env("GOWORK", scratch.path(work.path()).toString()))
                .run();
        return new Run(result, withSums(state, work));
    }

    /** Which module requires which. It is empty where go cannot tell. */
    ModuleGraph graph(Map<String, String> state, GoModFile module) {
        lay(state);
        return ModuleGraph.parse(in(module).with("mod", "graph").run().stdout());
    }

    Map<String, String> require(String command, GoModFile where, Run run) {
        if (!run.result().succeeded()) {
            throw new GoFailure(
                    GoCommand.failure(command + " for " + where.path(), run.result(), scratch), run.result(), where);
        }
        return run.state();
    }

    /** The state in which a module requires this version, in the line that it has or else in a new indirect one. */
    static Map<String, String> with(Map<String, String> state, GoModFile module, ModulePath path, Version version) {
        GoModFile now = parse(state, module);
        RequireDirective line = now.required().get(path);
        Map<String, String> changed = new TreeMap<>(state);
        changed.put(
                module.path(),
                line == null
                        ? now.file().text().stripTrailing() + "\n\nrequire " + path + " " + version + " // indirect\n"
                        : Splice.applyAll(now.file().text(), List.of(line.word().replacedBy(version.toString()))));
        return changed;
    }

    private void lay(Map<String, String> state) {
        state.forEach(scratch::write);
    }

    private Command in(GoModFile file) {
        return go.command(context).in(scratch.path(file.directory()));
    }

    private Map<String, String> withSums(Map<String, String> state, GoModFile file) {
        Map<String, String> after = new TreeMap<>(state);
        after.put(file.sums(), scratch.read(file.sums()).map(TextFile::text).orElse(""));
        return after;
    }

    private boolean isFormatted(GoModFile module) {
        scratch.write(module.path(), module.file().text());
        return in(module)
                .with("mod", "edit", "-print")
                .run()
                .stdout()
                .equals(module.file().text());
    }
}
