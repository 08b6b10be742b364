package dev.versionx.ecosystem.go;

import dev.versionx.ecosystem.Resolution;
import dev.versionx.text.Splice;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** The requirements that a plan adds. No code need import them yet, so tidying would take them out again. */
final class AddedRequirements {
    private final GoScratchModules copy;
    private final List<Resolution.Move> moves;

    /** The project is read with the new lines in it, so an addition is a move to the version that is already written. */
    AddedRequirements(GoScratchModules copy, Resolution.Request request) {
        this.copy = copy;
        this.moves = request.moves().stream()
                .filter(move -> request.goal() == Resolution.Goal.UPDATE
                        && move.dependency()
                                .requirement()
                                .text()
                                .equals(move.to().toString()))
                .toList();
    }

    boolean includes(Resolution.Move move) {
        return moves.contains(move);
    }

    List<ModulePath> to(GoModFile module) {
        return moves.stream()
                .filter(move -> move.dependency().member().equals(module.path()))
                .map(move -> new ModulePath(move.dependency().packageName()))
                .toList();
    }

    /**
     * Records what importing the added modules takes. They are asked for at the versions that go has selected, since it
     * would downgrade other modules to reach a lower one.
     */
    Map<String, String> fetch(Map<String, String> state, GoModFile module, Map<String, String> completed) {
        List<ModulePath> added = to(module);
        Map<ModulePath, RequireDirective> selected =
                GoScratchModules.parse(completed, module).required();
        List<String> operands = added.stream()
                .map(path ->
                        path + "@" + Objects.requireNonNull(selected.get(path)).version())
                .toList();
        Map<String, String> fetched = new TreeMap<>(copy.require(
                "go get",
                module,
                copy.alone(completed, module, go -> go.with("get").operands(operands))));
        GoModFile written = GoScratchModules.parse(fetched, module);
        String text = written.file().text();
        List<Splice> unmarked = written.requires().stream()
                .filter(require -> require.isIndirect() && added.contains(require.path()))
                .map(require ->
                        new Splice(require.word().end(), require.statement().end(), "\n"))
                .toList();
        if (!unmarked.isEmpty()) {
            // Go has moved them among the indirect requirements, where no update would select them.
            GoModFile direct = GoModFile.parse(written.file().withText(Splice.applyAll(text, unmarked)));
            fetched.put(
                    module.path(), GoModFormatKeeper.keep(GoScratchModules.parse(state, module), direct, () -> false));
        }
        return fetched;
    }
}
