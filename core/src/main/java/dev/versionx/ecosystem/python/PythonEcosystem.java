package dev.versionx.ecosystem.python;

import dev.versionx.ecosystem.DependencyEditor;
import dev.versionx.ecosystem.Ecosystem;
import dev.versionx.ecosystem.Project;
import dev.versionx.ecosystem.ReleaseSupport;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.plan.Step;
import dev.versionx.registry.LockedPackage;
import dev.versionx.text.Splice;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.version.Version;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Python packages, with uv, Poetry or pip. */
public final class PythonEcosystem implements Ecosystem {
    @Override
    public String id() {
        return "python";
    }

    @Override
    public List<String> otherNames() {
        return List.of("pypi", "pip", "uv", "poetry");
    }

    @Override
    public boolean isManifest(String path) {
        return Pyproject.isNamedAsOne(path)
                || RequirementsFile.isNamedAsOne(path)
                || RequirementsFile.isNamedForAnEnvironment(path);
    }

    /** A requirements file with hashes, or one that a compiler wrote, is its own lockfile. */
    @Override
    public boolean isLockfile(String path) {
        return PythonLockfile.isNamedAsOne(path) || (RequirementsFile.isNamedAsOne(path) && path.endsWith(".txt"));
    }

    @Override
    public Optional<Project> open(FileSnapshot files, String manifest) {
        if (!Pyproject.isNamedAsOne(manifest)) {
            return PipProject.open(files, RequirementsFile.home(manifest), manifest);
        }
        Pyproject top = new Pyproject(files.require(manifest));
        if (!top.isProject()) {
            return Optional.empty();
        }
        return switch (top.tool(files)) {
            case UV -> Optional.of(new UvProject(files, top));
            case POETRY -> Optional.of(new PoetryProject(files, top));
            case PIP -> PipProject.open(files, top.directory(), manifest);
        };
    }

    @Override
    public Optional<String> edit(TextFile manifest, Step.SetDependency step) {
        List<DeclaredRequirement> before = declarations(manifest);
        List<DeclaredRequirement> named = before.stream()
                .filter(entry -> entry.name().equals(canonicalName(step.name()))
                        && (step.section() == null || entry.site().section().equals(step.section())))
                .toList();
        List<DeclaredRequirement> found =
                named.stream().filter(entry -> entry.text().equals(step.from())).toList();
        // Where another entry already says the same, the reverse step would change that one too.
        if (found.isEmpty() || named.stream().anyMatch(entry -> entry.text().equals(step.to()))) {
            return Optional.empty();
        }
        String edited = Splice.applyAll(
                manifest.text(),
                found.stream().map(entry -> entry.replacedBy(step.to())).toList());
        List<String> expected = before.stream()
                .map(entry -> entry.name() + " " + (found.contains(entry) ? step.to() : entry.text()))
                .toList();
        try {
            // Reading it again shows that the new text is all specifier: no address, option, marker or further line.
            return Optional.of(edited)
                    .filter(text -> declarations(TextFile.of(manifest.name(), text)).stream()
                            .map(entry -> entry.name() + " " + entry.text())
                            .toList()
                            .equals(expected));
        } catch (VersionxException e) {
            return Optional.empty();
        }
    }

    private static List<DeclaredRequirement> declarations(TextFile manifest) {
        return Pyproject.isNamedAsOne(manifest.name())
                ? new Pyproject(manifest).declarations()
                : new RequirementsFile(manifest).declarations();
    }

    @Override
    public Set<LockedPackage> locked(TextFile lockfile) {
        if (PythonLockfile.isNamedAsOne(lockfile.name())) {
            return PythonLockfile.parse(lockfile).packages();
        }
        RequirementsFile file = new RequirementsFile(lockfile);
        // Lines that are no pins count too, so that a patch cannot add one unlisted.
        return Stream.concat(
                        file.entries().stream()
                                .map(entry -> new LockedPackage(
                                        entry.name(),
                                        entry.pin()
                                                .map(PythonVersion::toString)
                                                .orElse(entry.declaration().text()))),
                        file.addresses().stream()
                                .map(address -> new LockedPackage(UntrustedText.line(address, 200), "")))
                .collect(Collectors.toSet());
    }

    @Override
    public Optional<Version> version(String text) {
        return PythonVersion.parse(text).map(Version.class::cast);
    }

    @Override
    public String canonicalName(String name) {
        return Pep508Requirement.normalize(name);
    }

    @Override
    public Optional<DependencyEditor> dependencyEditor() {
        return Optional.of(new PythonDependencyEditor());
    }

    @Override
    public Optional<ReleaseSupport> releasing() {
        return Optional.of(new PythonReleaseSupport());
    }
}
