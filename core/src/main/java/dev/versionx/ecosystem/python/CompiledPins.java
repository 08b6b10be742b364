package dev.versionx.ecosystem.python;

import dev.versionx.files.FileSnapshot;
import dev.versionx.text.TextFile;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Takes out of a compiled file what its sources have stopped asking for, and the pins that only those needed. A
 * pin that a source has begun to ask for is marked as direct. It goes by the "via" comments, so
 * it needs no resolver and is right for every platform.
 */
final class CompiledPins {
    private final RequirementsFileSet before;
    private final RequirementsFileSet after;
    private final RequirementsFile file;
    private final List<String> inputs;
    private final Set<String> gone = new HashSet<>();

    private CompiledPins(RequirementsFileSet before, RequirementsFileSet after, RequirementsFile file) {
        this.before = before;
        this.after = after;
        this.file = file;
        this.inputs = after.reach(file.path()).stream()
                .filter(path -> !path.equals(file.path()))
                .toList();
    }

    /** Empty where the file stays as it is. */
    static Optional<TextFile> followSources(
            RequirementsFileSet before, RequirementsFileSet after, RequirementsFile file) {
        return Optional.of(file)
                .filter(unused -> !after.sourcesOf(file.path()).isEmpty())
                .map(unused -> new CompiledPins(before, after, file).text())
                .filter(text -> !text.equals(file.file().text()))
                .map(text -> TextFile.of(file.path(), text));
    }

    private String text() {
        boolean grown = true;
        while (grown) {
            grown = gone.addAll(file.entries().stream()
                    .filter(this::isUnneeded)
                    .map(RequirementsFile.Entry::name)
                    .toList());
        }
        RequirementsPinEditor pins = new RequirementsPinEditor(file, (name, version) -> List.of());
        for (RequirementsFile.Entry entry : file.entries()) {
            if (gone.contains(entry.name())) {
                pins.remove(entry);
            } else {
                ViaComment.of(entry)
                        .ifPresent(via -> pins.setOrigins(
                                via,
                                Stream.concat(joined(entry), remaining(entry, via).stream())
                                        .distinct()
                                        .toList()));
            }
        }
        return pins.text();
    }

    /** Without a comment, a pin goes with its line in the source. pip brings it back if another package needs it. */
    private boolean isUnneeded(RequirementsFile.Entry entry) {
        if (names(after, after.sourcesOf(file.path())).contains(entry.name())) {
            return false;
        }
        return ViaComment.of(entry)
                .map(via -> via.origins().stream().anyMatch(ViaComment::requires)
                        && remaining(entry, via).stream().noneMatch(ViaComment::requires))
                .orElseGet(() -> hasLeft(entry.name(), after.sourcesOf(file.path())));
    }

    private Stream<String> joined(RequirementsFile.Entry entry) {
        return after.sourcesOf(file.path()).stream()
                .filter(source -> after.declarationsOf(source).stream()
                        .anyMatch(one -> one.name().equals(entry.name()) && one.isAlwaysInstalled()))
                .filter(source -> !names(before, List.of(source)).contains(entry.name()))
                .map(after::asOrigin);
    }

    private List<String> remaining(RequirementsFile.Entry entry, ViaComment via) {
        return via.origins().stream()
                .filter(origin -> !ViaComment.file(origin)
                        .map(named -> hasLeft(entry.name(), inputsCalled(named)))
                        .orElseGet(() -> gone.contains(Pep508Requirement.normalize(origin))))
                .toList();
    }

    /** The compiler may have run in any directory. */
    private List<String> inputsCalled(String path) {
        return inputs.stream()
                .filter(input -> FileSnapshot.fileName(input).equals(FileSnapshot.fileName(path)))
                .toList();
    }

    private boolean hasLeft(String name, List<String> paths) {
        return names(before, paths).contains(name) && !names(after, paths).contains(name);
    }

    private static Set<String> names(RequirementsFileSet set, List<String> paths) {
        return paths.stream()
                .flatMap(path -> set.declarationsOf(path).stream())
                .map(DeclaredRequirement::name)
                .collect(Collectors.toSet());
    }
}
