package dev.versionx.ecosystem.go;

import dev.versionx.ecosystem.Dependency;
import dev.versionx.ecosystem.Member;
import dev.versionx.ecosystem.Snapshot;
import dev.versionx.text.Untrusted;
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
record Layout(Snapshot files, Optional<ModFile> work, List<ModFile> members, Map<String, ModFile> reachable) {
    static Layout ofModule(Snapshot files, String manifest) {
        Map<String, ModFile> reachable = new TreeMap<>();
        ModFile module = ModFile.parse(files.require(manifest));
        visit(files, module, reachable);
        return new Layout(files, Optional.empty(), List.of(module), reachable);
    }

    static Layout ofWork(Snapshot files, String manifest) {
        ModFile work = ModFile.parse(files.require(manifest));
        files.read(work.sums()).ifPresent(Sums::modules);
        Map<String, ModFile> reachable = new TreeMap<>();
        List<ModFile> members = new ArrayList<>();
        for (Statement use : work.statements()) {
            if (use.verb().equals("use")) {
                files.attempt(() -> visit(files, used(files, work, use), reachable))
                        .filter(module -> Snapshot.isInside(module.path()) && !members.contains(module))
                        .ifPresent(members::add);
            }
        }
        follow(files, work, reachable);
        return new Layout(files, Optional.of(work), members, reachable);
    }

    private static ModFile used(Snapshot files, ModFile work, Statement use) {
        String directory = use.values().get(0);
        return ModFile.parse(files.read(Snapshot.join(work.locate(directory), ModFile.MODULE))
                .orElseThrow(() -> work.file().errorAt(use.start(), Untrusted.quote(directory) + " has no go.mod")));
    }

    private static ModFile visit(Snapshot files, ModFile module, Map<String, ModFile> reachable) {
        module.name();
        files.read(module.sums()).ifPresent(Sums::modules);
        if (reachable.putIfAbsent(module.directory(), module) == null) {
            follow(files, module, reachable);
        }
        return module;
    }

    /** A replacement that leads nowhere is no fault until go needs it. */
    private static void follow(Snapshot files, ModFile from, Map<String, ModFile> reachable) {
        for (String directory : replacements(from)) {
            if (!reachable.containsKey(directory)) {
                files.attempt(() -> files.read(Snapshot.join(directory, ModFile.MODULE))
                        .map(ModFile::parse)
                        // An empty go.mod is how a module is stubbed out.
                        .map(module -> module.values("module").isEmpty()
                                ? reachable.computeIfAbsent(directory, unused -> module)
                                : visit(files, module, reachable)));
            }
        }
    }

    /** The directories that a file's own {@code replace} lines lead to. */
    static List<String> replacements(ModFile file) {
        return file.replaces().stream()
                .flatMap(replace -> replace.directory().stream())
                .map(file::locate)
                .toList();
    }

    /** The go.work that has this module: as for go, only the nearest one can. */
    static Optional<String> workOf(Snapshot files, String manifest) {
        String module = Snapshot.parent(manifest);
        String at = module;
        while (!at.equals(".") && !files.exists(Snapshot.join(at, ModFile.WORK))) {
            at = Snapshot.parent(at);
        }
        return files.peek(Snapshot.join(at, ModFile.WORK))
                .map(ModFile::parse)
                .filter(work -> work.values("use").stream().map(work::locate).anyMatch(module::equals))
                .map(ModFile::path);
    }

    ModFile top() {
        return work.orElseGet(() -> members.get(0));
    }

    /** The modules that the go.work uses, in this workspace or beside it. */
    List<ModFile> used() {
        return work.stream()
                .flatMap(file -> file.values("use").stream().map(file::locate))
                .flatMap(directory -> Stream.ofNullable(reachable.get(directory)))
                .toList();
    }

    /** The directory that stands in for a requirement, if one does. */
    Optional<String> directoryOf(ModFile module, Require require) {
        return used().stream()
                .filter(used -> used.name().equals(require.path()))
                .map(ModFile::directory)
                .findFirst()
                .or(() -> replacer(module, require)
                        .flatMap(file -> file.replacement(require.path(), require.version())
                                .flatMap(Replace::directory)
                                .map(file::locate)));
    }

    /** The file whose {@code replace} holds for a requirement. In a go.work, that of any module does. */
    Optional<ModFile> replacer(ModFile module, Require require) {
        return Stream.of(work.stream(), Stream.of(module), used().stream())
                .flatMap(files -> files)
                .filter(file ->
                        file.replacement(require.path(), require.version()).isPresent())
                .findFirst();
    }

    /** Whether go takes this module from a proxy, at the version that is required. */
    boolean isPublished(ModFile module, Require require) {
        return directoryOf(module, require).isEmpty()
                && replacer(module, require).isEmpty();
    }

    /** Whether the project chose this module itself. */
    static boolean isDirect(ModFile module, Require require) {
        return !require.isIndirect() || providesTool(module, require);
    }

    Member member(ModFile module) {
        List<Dependency> dependencies = new ArrayList<>();
        List<String> localPaths = new ArrayList<>();
        List<String> leftAlone = new ArrayList<>();
        for (Require require : module.required().values()) {
            Optional<String> directory = directoryOf(module, require);
            Optional<ModFile> replacer = replacer(module, require);
            if (directory.filter(Snapshot::isInside).isPresent()) {
                localPaths.add(directory.get());
                continue;
            } else if (!isDirect(module, require)) {
                continue;
            }
            if (directory.isPresent()) {
                leftAlone.add(require.path().text());
            } else if (replacer.isPresent()) {
                Require pinned = replacer.get()
                        .replacement(require.path(), require.version())
                        .flatMap(Replace::module)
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
        return new Member(module.name().text(), null, module.path(), dependencies, localPaths, leftAlone);
    }

    /** Go marks such a requirement as indirect, though the project chose it. */
    private static boolean providesTool(ModFile module, Require require) {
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
            ModFile module, ModFile site, ModulePath name, Require require, @Nullable String frozen) {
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
