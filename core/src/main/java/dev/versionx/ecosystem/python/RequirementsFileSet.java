package dev.versionx.ecosystem.python;

import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.host.Memo;
import dev.versionx.text.UntrustedText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The requirements files of one directory and of its requirements folder, and how they hang together. */
final class RequirementsFileSet {
    private static final int LARGEST_INCLUDER = 64 << 10;
    private static final Pattern DEVELOPMENT =
            Pattern.compile("(?i)(.*[-_.])?(dev|devel|develop|development|local|tests?|testing)[-_.].*");

    private final FileSnapshot files;
    private final String directory;
    private final Memo<Boolean, List<Set<String>>> installs = new Memo<>();
    private final Optional<Pyproject> pyproject;
    private final Map<String, RequirementsFile> own = new LinkedHashMap<>();
    private final List<String> includers = new ArrayList<>();
    private final Map<String, RequirementsFile> read = new HashMap<>();
    private final Map<String, List<String>> sources = new HashMap<>();
    private final Map<String, List<String>> includes = new HashMap<>();

    RequirementsFileSet(FileSnapshot files, String directory, Optional<Pyproject> pyproject) {
        this.files = files;
        this.directory = directory;
        this.pyproject = pyproject;
        for (String path : filesIn(files, directory)) {
            files.attempt(() -> files.peek(path)
                            .filter(file -> !RequirementsFile.isExported(file))
                            .map(unused -> load(path)))
                    .flatMap(found -> found)
                    .ifPresent(file -> own.put(path, file));
        }
        for (String path : own.isEmpty() ? List.<String>of() : list(files, directory)) {
            if (path.endsWith(".txt") && !RequirementsFile.isNamedAsOne(path) && includesOwn(path)) {
                RequirementsFile file = load(path);
                if (RequirementsFile.isNamedForAnEnvironment(path)) {
                    own.put(path, file);
                } else {
                    includers.add(path);
                }
            }
        }
        List<String> candidates = Stream.concat(pyproject.map(Pyproject::path).stream(), own.keySet().stream())
                .toList();
        own.forEach((path, file) -> sources.put(
                path, candidates.stream().filter(file::isCompiledFrom).toList()));
    }

    /** A file under any other name has to go on installing, even where it is not updated. */
    private boolean includesOwn(String path) {
        FileSnapshot unrecorded = new FileSnapshot(files.root());
        return files.root().resolve(path).toFile().length() < LARGEST_INCLUDER
                && unrecorded
                        .attempt(() -> unrecorded
                                .peek(path)
                                .filter(file -> file.text().contains("-r"))
                                .map(file -> new RequirementsFile(file)
                                        .options("--requirement").stream()
                                                .map(option ->
                                                        FileSnapshot.join(FileSnapshot.parent(path), option.value()))
                                                .toList()))
                        .flatMap(found -> found)
                        .filter(named -> !named.isEmpty() && own.keySet().containsAll(named))
                        .isPresent();
    }

    static List<String> filesIn(FileSnapshot files, String directory) {
        return Stream.of(directory, FileSnapshot.join(directory, "requirements"))
                .flatMap(folder -> list(files, folder).stream())
                .filter(path -> RequirementsFile.isNamedAsOne(path)
                        && RequirementsFile.home(path).equals(directory))
                .toList();
    }

    private static List<String> list(FileSnapshot files, String folder) {
        Path place = files.root().resolve(folder);
        try (Stream<Path> entries = Files.isDirectory(place) ? Files.list(place) : Stream.empty()) {
            return entries.filter(Files::isRegularFile)
                    .map(entry -> FileSnapshot.join(folder, entry.getFileName().toString()))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw VersionxException.io("list " + folder, e);
        }
    }

    private RequirementsFile load(String path) {
        if (!read.containsKey(path)) {
            RequirementsFile file = new RequirementsFile(files.require(path));
            read.put(path, file);
            List<String> named = new ArrayList<>();
            includes.put(path, named);
            for (RequirementsFile.Option option : file.options("--requirement", "--constraint")) {
                if (!option.value().matches(".*(://|\\$\\{).*")) {
                    String target = FileSnapshot.join(FileSnapshot.parent(path), option.value());
                    if (files.exists(target)) {
                        named.add(load(target).path());
                    } else if (path.endsWith(".txt")) {
                        // An .in file may name one that has yet to be compiled.
                        throw file.file()
                                .errorAt(option.start(), UntrustedText.quote(option.value()) + " does not exist");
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

    /** How a compiler's "via" comment names a source. */
    String asOrigin(String source) {
        String name = FileSnapshot.fileName(source);
        return pyproject
                .filter(project -> project.path().equals(source))
                .flatMap(Pyproject::name)
                .map(Pep508Requirement::normalize)
                .filter(project -> project.matches("[\\w-]+"))
                .map(project -> project + " (" + name + ")")
                .orElse("-r " + name);
    }

    /** What a compiled file's sources ask for. */
    List<DeclaredRequirement> askedOf(String path) {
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

    static boolean isForDevelopment(String path) {
        return DEVELOPMENT.matcher(FileSnapshot.fileName(path)).matches();
    }

    /**
     * Each set of files that goes into one environment: a file with all that it reaches, with the project where one
     * of them installs that, and for development with the main file too. None is a part of another.
     */
    List<Set<String>> installs() {
        return installs.get(true, () -> {
            List<Set<String>> all = Stream.of(
                            pyproject.map(Pyproject::path).stream(), own.keySet().stream(), includers.stream())
                    .flatMap(paths -> paths)
                    .map(this::install)
                    .distinct()
                    .toList();
            return all.stream()
                    .filter(one -> all.stream().noneMatch(other -> other.size() > one.size() && other.containsAll(one)))
                    .toList();
        });
    }

    private Set<String> install(String path) {
        Set<String> found = reach(path);
        if (isForDevelopment(path)) {
            Stream.of("requirements.txt", "requirements/base.txt", "requirements/common.txt", Pyproject.NAME)
                    .map(name -> FileSnapshot.join(directory, name))
                    .filter(main -> own.containsKey(main)
                            || pyproject.map(Pyproject::path).equals(Optional.of(main)))
                    .findFirst()
                    .ifPresent(main -> found.addAll(reach(main)));
        }
        if (found.stream()
                .flatMap(other -> file(other).stream())
                .flatMap(file -> file.addresses().stream())
                .anyMatch(RequirementsFile::isOwnProject)) {
            pyproject.ifPresent(project -> found.add(project.path()));
        }
        return found;
    }

    /** The project's extras that these files install, as with {@code -e .[cli]}. */
    Set<String> extrasTakenBy(Set<String> paths) {
        return paths.stream()
                .flatMap(path -> file(path).stream())
                .flatMap(file -> file.addresses().stream())
                .filter(RequirementsFile::isOwnProject)
                .flatMap(address -> Pep508Requirement.extrasIn(address.replaceFirst("^[^\\[]*", "")).stream())
                .collect(Collectors.toSet());
    }

    Optional<RequirementsFile> file(String path) {
        return Optional.ofNullable(read.get(path));
    }

    Optional<Pyproject> pyproject() {
        return pyproject;
    }

    /** What a file asks of indexes. A project's extra that names the project takes in other extras, and is left out. */
    List<DeclaredRequirement> declarationsOf(String path) {
        return pyproject
                .filter(project -> project.path().equals(path))
                .map(project -> project.declarations().stream()
                        .filter(one -> !project.name()
                                .map(Pep508Requirement::normalize)
                                .equals(Optional.of(one.name())))
                        .toList())
                .or(() -> file(path).map(RequirementsFile::declarations))
                .orElse(List.of());
    }

    /** Those of these files whose requirements are installed. The others only limit versions. */
    Set<String> installedOf(Set<String> paths) {
        Set<String> limiting = named(paths, "--constraint");
        paths.stream()
                .filter(path ->
                        FileSnapshot.fileName(path).toLowerCase(Locale.ROOT).contains("constraints"))
                .forEach(limiting::add);
        // A development file that is compiled against the main one is installed beside it.
        limiting.removeIf(path -> path.equals(FileSnapshot.join(directory, "requirements.txt")));
        limiting.removeAll(named(paths, "--requirement"));
        List.copyOf(limiting).forEach(path -> limiting.addAll(sourcesOf(path)));
        return paths.stream().filter(path -> !limiting.contains(path)).collect(Collectors.toSet());
    }

    private Set<String> named(Set<String> paths, String option) {
        return paths.stream()
                .flatMap(path -> file(path).stream())
                .flatMap(file -> file.options(option).stream()
                        .map(found -> FileSnapshot.join(FileSnapshot.parent(file.path()), found.value())))
                .collect(Collectors.toCollection(HashSet::new));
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

    /** What a compiled file's sources take from other files, as with {@code -c}. */
    List<RequirementsFile.Entry> limitsOn(RequirementsFile file) {
        return sourcesOf(file.path()).stream()
                .flatMap(source -> file(source).stream())
                .flatMap(source -> includedBy(source).stream())
                .filter(other -> !other.path().equals(file.path()))
                .distinct()
                .flatMap(other -> other.entries().stream())
                .toList();
    }

    Path directoryOf(RequirementsFile file) {
        return files.root().resolve(FileSnapshot.parent(file.path()));
    }

    Optional<PythonVersion> locked(DeclaredRequirement declaration) {
        String manifest = declaration.site().manifest();
        if (own.containsKey(manifest) && own.get(manifest).isLock() && manifest.endsWith(".txt")) {
            return declaration.specifier().pin();
        }
        return own().stream()
                .filter(file -> sourcesOf(file.path()).contains(manifest))
                .flatMap(file -> file.entries().stream())
                .filter(entry -> entry.name().equals(declaration.name())
                        && RequiresPython.meet(entry.declaration().python(), declaration.python()))
                .flatMap(entry -> entry.pin().stream())
                .filter(declaration::allows)
                .min(Comparator.naturalOrder());
    }
}
