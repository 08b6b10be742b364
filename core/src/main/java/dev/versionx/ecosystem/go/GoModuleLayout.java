package dev.versionx.ecosystem.go;

import dev.versionx.ecosystem.WorkspacePackage;
import dev.versionx.files.FileSnapshot;
import dev.versionx.registry.Dependency;
import dev.versionx.text.UntrustedText;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The modules on disk that one project is made of.
 *
 * @param members the one module, or those of the go.work that are in this workspace
 * @param reachable by directory: the members, and every module that a {@code use} or a {@code replace} leads to
 */
record GoModuleLayout(
        FileSnapshot files, Optional<GoModFile> work, List<GoModFile> members, Map<String, GoModFile> reachable) {
    static GoModuleLayout ofModule(FileSnapshot files, String manifest) {
        Map<String, GoModFile> reachable = new TreeMap<>();
        GoModFile module = GoModFile.parse(files.require(manifest));
        visit(files, module, reachable);
        return new GoModuleLayout(files, Optional.empty(), List.of(module), reachable);
    }

    static GoModuleLayout ofWork(FileSnapshot files, String manifest) {
        GoModFile work = GoModFile.parse(files.require(manifest));
        files.read(work.sums()).ifPresent(GoSumFile::modules);
        Map<String, GoModFile> reachable = new TreeMap<>();
        List<GoModFile> members = new ArrayList<>();
        for (GoModStatement use : work.statements()) {
            if (use.verb().equals("use")) {
                files.attempt(() -> visit(files, used(files, work, use), reachable))
                        .filter(module -> FileSnapshot.isInside(module.path()) && !members.contains(module))
                        .ifPresent(members::add);
            }
        }
        follow(files, work, reachable);
        return new GoModuleLayout(files, Optional.of(work), members, reachable);
    }

    private static GoModFile used(FileSnapshot files, GoModFile work, GoModStatement use) {
        String directory = use.values().get(0);
        return GoModFile.parse(files.read(FileSnapshot.join(work.locate(directory), GoModFile.MODULE))
                .orElseThrow(
                        () -> work.file().errorAt(use.start(), UntrustedText.quote(directory) + " has no go.mod")));
    }

    private static GoModFile visit(FileSnapshot files, GoModFile module, Map<String, GoModFile> reachable) {
        module.name();
        files.read(module.sums()).ifPresent(GoSumFile::modules);
        if (reachable.putIfAbsent(module.directory(), module) == null) {
            follow(files, module, reachable);
        }
        return module;
    }

    /** A replacement that leads nowhere is no fault until go needs it. */
    private static void follow(FileSnapshot files, GoModFile from, Map<String, GoModFile> reachable) {
        for (String directory : replacements(from)) {
            if (!reachable.containsKey(directory)) {
                files.attempt(() -> files.read(FileSnapshot.join(directory, GoModFile.MODULE))
                        .map(GoModFile::parse)
                        // An empty go.mod is how a module is stubbed out.
                        .map(module -> module.values("module").isEmpty()
                                ? reachable.computeIfAbsent(directory, unused -> module)
                                : visit(files, module, reachable)));
            }
        }
    }

    /** The directories that a file's own {@code replace} lines lead to. */
    static List<String> replacements(GoModFile file) {
        return file.replaces().stream()
                .flatMap(replace -> replace.directory().stream())
                .map(file::locate)
                .toList();
    }

    /** The go.work that has this module: as for go, only the nearest one can. */
    static Optional<String> workOf(FileSnapshot files, String manifest) {
        String module = FileSnapshot.parent(manifest);
        String at = module;
        while (!at.equals(".") && !files.exists(FileSnapshot.join(at, GoModFile.WORK))) {
            at = FileSnapshot.parent(at);
        }
        return files.peek(FileSnapshot.join(at, GoModFile.WORK))
                .map(GoModFile::parse)
                .filter(work -> work.values("use").stream().map(work::locate).anyMatch(module::equals))
                .map(GoModFile::path);
    }

    GoModFile top() {
        return work.orElseGet(() -> members.get(0));
    }

    /** The modules that the go.work uses, in this workspace or beside it. */
    List<GoModFile> used() {
        return work.stream()
                .flatMap(file -> file.values("use").stream().map(file::locate))
                .flatMap(directory -> Stream.ofNullable(reachable.get(directory)))
                .toList();
    }

    /** The directory that stands in for a requirement, if one does. */
    Optional<String> directoryOf(GoModFile module, RequireDirective require) {
        return used().stream()
                .filter(used -> used.name().equals(require.path()))
                .map(GoModFile::directory)
                .findFirst()
                .or(() -> replacer(module, require)
                        .flatMap(file -> file.replacement(require.path(), require.version())
                                .flatMap(ReplaceDirective::directory)
                                .map(file::locate)));
    }

    /** The file whose {@code replace} holds for a requirement. In a go.work, that of any module does. */
    Optional<GoModFile> replacer(GoModFile module, RequireDirective require) {
        return Stream.of(work.stream(), Stream.of(module), used().stream())
                .flatMap(files -> files)
                .filter(file ->
                        file.replacement(require.path(), require.version()).isPresent())
                .findFirst();
    }

    /** Whether go takes this module from a proxy, at the version that is required. */
    boolean isPublished(GoModFile module, RequireDirective require) {
        return directoryOf(module, require).isEmpty()
                && replacer(module, require).isEmpty();
    }

    /** Whether the project chose this module itself. */
    static boolean isDirect(GoModFile module, RequireDirective require) {
        return !require.isIndirect() || providesTool(module, require);
    }

    WorkspacePackage member(GoModFile module) {
        List<Dependency> dependencies = new ArrayList<>();
        List<String> localPaths = new ArrayList<>();
        List<String> leftAlone = new ArrayList<>();
        for (RequireDirective require : module.required().values()) {
            Optional<String> directory = directoryOf(module, require);
            Optional<GoModFile> replacer = replacer(module, require);
            if (directory.filter(FileSnapshot::isInside).isPresent()) {
                localPaths.add(directory.get());
                continue;
            } else if (!isDirect(module, require)) {
                continue;
            }
            if (directory.isPresent()) {
                leftAlone.add(require.path().text());
            } else if (replacer.isPresent()) {
                RequireDirective pinned = replacer.get()
                        .replacement(require.path(), require.version())
                        .flatMap(ReplaceDirective::module)
                        .orElseThrow();
                dependencies.add(dependency(
                        module,
                        replacer.get(),
                        require.path(),
                        pinned,
                        "pinned by replace in " + replacer.get().path()));
            } else {
                dependencies.add(dependency(module, module, require.path(), require, null));
            }
        }
        return new WorkspacePackage(module.name().text(), null, module.path(), dependencies, localPaths, leftAlone);
    }

    /** Go marks such a requirement as indirect, though the project chose it. */
    private static boolean providesTool(GoModFile module, RequireDirective require) {
        return module.values("tool").stream()
                .anyMatch(tool -> provider(module.required().keySet(), tool).equals(Optional.of(require.path())));
    }

    /** The module that a package is in: of those above it, the nearest. */
    static Optional<ModulePath> provider(Collection<ModulePath> modules, String importPath) {
        return modules.stream()
                .filter(module -> module.covers(importPath))
                .max(Comparator.comparing(module -> module.text().length()));
    }

    private static Dependency dependency(
            GoModFile module, GoModFile site, ModulePath name, RequireDirective require, @Nullable String frozen) {
        return new Dependency(
                module.path(),
                require.path().text(),
                new Dependency.Site(
                        site.path(),
                        require.statement().verb(),
                        name.text(),
                        require.word().start()),
                require,
                require.version(),
                frozen);
    }
}
