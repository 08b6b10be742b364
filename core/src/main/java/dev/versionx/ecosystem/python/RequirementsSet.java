package dev.versionx.ecosystem.python;

import dev.versionx.ecosystem.Snapshot;
import dev.versionx.error.VersionxException;
import dev.versionx.text.Untrusted;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The requirements files of one directory and of its requirements folder, and how they hang together. */
final class RequirementsSet {
    private final Snapshot files;
    private final Optional<Pyproject> pyproject;
    private final Map<String, RequirementsFile> own = new LinkedHashMap<>();
    private final Map<String, RequirementsFile> read = new HashMap<>();
    private final Map<String, List<String>> sources = new HashMap<>();
    private final Map<String, List<String>> includes = new HashMap<>();

    RequirementsSet(Snapshot files, String directory, Optional<Pyproject> pyproject) {
        this.files = files;
        this.pyproject = pyproject;
        for (String path : filesIn(files, directory)) {
            files.attempt(() -> files.peek(path)
                            .filter(file -> !RequirementsFile.isExported(file))
                            .map(unused -> load(path)))
                    .flatMap(found -> found)
                    .ifPresent(file -> own.put(path, file));
        }
        List<String> candidates = Stream.concat(pyproject.map(Pyproject::path).stream(), own.keySet().stream())
                .toList();
        own.forEach((path, file) -> sources.put(
                path, candidates.stream().filter(file::isCompiledFrom).toList()));
    }

    static List<String> filesIn(Snapshot files, String directory) {
        List<String> found = new ArrayList<>();
        for (String folder : List.of(directory, Snapshot.join(directory, "requirements"))) {
            Path place = files.root().resolve(folder);
            try (Stream<Path> entries = Files.isDirectory(place) ? Files.list(place) : Stream.empty()) {
                entries.filter(Files::isRegularFile)
                        .map(entry -> Snapshot.join(folder, entry.getFileName().toString()))
                        .filter(path -> RequirementsFile.isNamedAsOne(path)
                                && RequirementsFile.home(path).equals(directory))
                        .sorted()
                        .forEach(found::add);
            } catch (IOException e) {
                throw VersionxException.io("list " + folder, e);
            }
        }
        return found;
    }

    private RequirementsFile load(String path) {
        if (!read.containsKey(path)) {
            RequirementsFile file = new RequirementsFile(files.require(path));
            read.put(path, file);
            List<String> named = new ArrayList<>();
            includes.put(path, named);
            for (RequirementsFile.Option option : file.options("--requirement", "--constraint")) {
                if (!option.value().matches(".*(://|\\$\\{).*")) {
                    String target = Snapshot.join(Snapshot.parent(path), option.value());
                    if (files.exists(target)) {
                        named.add(load(target).path());
                    } else if (path.endsWith(".txt")) {
                        // An .in file may name one that has yet to be compiled.
                        throw file.file().errorAt(option.start(), Untrusted.quote(option.value()) + " does not exist");
                    }
                }
            }
        }
        return Objects.requireNonNull(read.get(path));
    }

    Collection<RequirementsFile> own() {
        return own.values();
    }

    /** With those elsewhere that they include. */
    Collection<RequirementsFile> all() {
        return read.values();
    }

    /** Each comes after those that it builds on. */
    List<RequirementsFile> locks() {
        return own().stream()
                .filter(file -> file.isLock() && file.path().endsWith(".txt"))
                .sorted(Comparator.comparing(file -> reach(file.path()).size()))
                .toList();
    }

    /** The manifests here that a compiler made this file from. */
    List<String> sourcesOf(String path) {
        return sources.getOrDefault(path, List.of());
    }

    /** What a compiled file's sources ask for. */
    List<Declaration> askedOf(String path) {
        return sourcesOf(path).stream()
                .flatMap(source -> (own.containsKey(source)
                                ? own.get(source).declarations()
                                : pyproject.orElseThrow().declarations())
                        .stream())
                .toList();
    }

    /** The file itself, and those that it includes or was compiled from, however far down. */
    Set<String> reach(String path) {
        Set<String> found = new LinkedHashSet<>();
        for (Deque<String> next = new ArrayDeque<>(List.of(path)); !next.isEmpty(); ) {
            String at = next.remove();
            if (found.add(at)) {
                next.addAll(includes.getOrDefault(at, List.of()));
                next.addAll(sourcesOf(at));
            }
        }
        return found;
    }

    /** The files that one run of pip may read together with this one. */
    List<RequirementsFile> around(String path) {
        return Stream.concat(Stream.of(path), own.keySet().stream())
                .map(this::reach)
                .filter(reached -> reached.contains(path))
                .flatMap(Set::stream)
                .distinct()
                .flatMap(other -> Stream.ofNullable(read.get(other)))
                .toList();
    }

    /** The files that pip reads along with this one. */
    List<RequirementsFile> includedBy(RequirementsFile file) {
        return includes.getOrDefault(file.path(), List.of()).stream()
                .flatMap(path -> reach(path).stream())
                .distinct()
                .filter(path -> path.endsWith(".txt") && !path.equals(file.path()))
                .flatMap(path -> Stream.ofNullable(read.get(path)))
                .toList();
    }

    Path directoryOf(RequirementsFile file) {
        return files.root().resolve(Snapshot.parent(file.path()));
    }

    Optional<PythonVersion> locked(Declaration declaration) {
        String manifest = declaration.site().manifest();
        if (own.containsKey(manifest) && own.get(manifest).isLock() && manifest.endsWith(".txt")) {
            return declaration.specifier().pin();
        }
        return own().stream()
                .filter(file -> sourcesOf(file.path()).contains(manifest))
                .flatMap(file -> file.entries().stream())
                .filter(entry -> entry.name().equals(declaration.name())
                        && PythonPromise.meet(entry.declaration().python(), declaration.python()))
                .flatMap(entry -> entry.pin().stream())
                .filter(declaration::allows)
                .min(Comparator.naturalOrder());
    }
}
