package dev.versionx.ecosystem.cargo;

import dev.versionx.ecosystem.DependencyEditor;
import dev.versionx.ecosystem.Ecosystem;
import dev.versionx.ecosystem.Project;
import dev.versionx.ecosystem.ReleaseSupport;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.plan.Step;
import dev.versionx.registry.LockedPackage;
import dev.versionx.text.Splice;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.version.SemVer;
import dev.versionx.version.Version;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Rust crates, with Cargo. */
public final class CargoEcosystem implements Ecosystem {
    @Override
    public String id() {
        return "cargo";
    }

    @Override
    public List<String> otherNames() {
        return List.of("rust");
    }

    @Override
    public boolean isManifest(String path) {
        return FileSnapshot.fileName(path).equals(CargoManifest.NAME);
    }

    @Override
    public boolean isLockfile(String path) {
        return FileSnapshot.fileName(path).equals(CargoLock.NAME);
    }

    @Override
    public Optional<Project> open(FileSnapshot files, String manifest) {
        String directory = FileSnapshot.parent(manifest);
        boolean vendored = files.exists(FileSnapshot.join(directory, ".cargo-checksum.json"));
        if (vendored) {
            return Optional.empty();
        }
        CargoWorkspaceFinder manifests = new CargoWorkspaceFinder(files);
        CargoManifest offered = manifests.read(directory);
        if (!offered.workspace().exists() && !offered.packageTable().exists()) {
            throw offered.toml().error("there is neither [package] nor [workspace]");
        }
        CargoManifest root = manifests.rootOf(offered);
        if (!root.path().equals(manifest) && !isMember(files.root(), root, manifest)) {
            // Cargo refuses such a package. If it inherits, it cannot even be read, and is mostly a template.
            if (offered.dependencies().stream().anyMatch(CargoDependencyEntry::isInherited)) {
                return Optional.empty();
            }
            root = offered;
        } else if (!FileSnapshot.isInside(root.path())) {
            throw new VersionxException(
                    ErrorCode.CONFIG_INVALID,
                    manifest + " is a member of the Cargo workspace at " + root.path()
                            + ", which is outside this workspace",
                    "Run versionx with --cwd " + UntrustedText.word(root.directory()) + ".");
        }
        return Optional.of(new CargoProject(files, manifests, manifests.read(root.directory())));
    }

    /** Asks from the root's own directory, so that nothing read for the answer becomes part of this project. */
    private static boolean isMember(Path workspace, CargoManifest root, String manifest) {
        Path top = workspace.resolve(root.directory()).normalize();
        CargoWorkspaceFinder others = new CargoWorkspaceFinder(new FileSnapshot(top));
        return others.members(others.read(".")).stream()
                .anyMatch(member -> top.resolve(member.path()).normalize().equals(workspace.resolve(manifest)));
    }

    @Override
    public Optional<String> edit(TextFile manifest, Step.SetDependency step) {
        Map<String, List<CargoDependencyEntry>> byText = CargoManifest.parse(manifest).versioned().stream()
                // A crate in another repository is released there, so its version moves as a registry's does.
                .filter(entry -> entry.isFromRegistry()
                        || entry.directory()
                                .filter(directory -> !FileSnapshot.isInside(directory))
                                .isPresent())
                .filter(entry -> entry.name().equals(step.name())
                        && (step.section() == null || entry.section().equals(step.section())))
                .collect(Collectors.groupingBy(entry -> entry.requirement().text()));
        List<CargoDependencyEntry> found = byText.remove(step.from());
        // Where another entry already says the same, the reverse step would change that one too.
        if (found == null
                || byText.containsKey(step.to())
                || CargoRequirement.parse(step.to()).isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(Splice.applyAll(
                manifest.text(),
                found.stream().map(entry -> entry.replacedBy(step.to())).toList()));
    }

    @Override
    public Set<LockedPackage> locked(TextFile lockfile) {
        return CargoLock.parse(lockfile).packages();
    }

    /** A registry refuses a name that differs from another only in case, or in {@code -} and {@code _}. */
    @Override
    public String canonicalName(String name) {
        return name.replace('_', '-').toLowerCase(Locale.ROOT);
    }

    @Override
    public Optional<Version> version(String text) {
        return SemVer.parse(text).map(Version.class::cast);
    }

    @Override
    public Optional<DependencyEditor> dependencyEditor() {
        return Optional.of(new CargoDependencyEditor());
    }

    @Override
    public Optional<ReleaseSupport> releasing() {
        return Optional.of(new CargoReleaseSupport());
    }
}
