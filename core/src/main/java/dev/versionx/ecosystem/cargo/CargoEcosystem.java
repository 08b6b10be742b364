package dev.versionx.ecosystem.cargo;

import dev.versionx.ecosystem.DependencyEditor;
import dev.versionx.ecosystem.Ecosystem;
import dev.versionx.ecosystem.Locked;
import dev.versionx.ecosystem.Project;
import dev.versionx.ecosystem.Releasing;
import dev.versionx.ecosystem.SemVer;
import dev.versionx.ecosystem.Snapshot;
import dev.versionx.ecosystem.Version;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.plan.Step;
import dev.versionx.text.Splice;
import dev.versionx.text.TextFile;
import dev.versionx.text.Untrusted;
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
    public boolean isManifest(String path) {
        return Snapshot.fileName(path).equals(Manifest.NAME);
    }

    @Override
    public boolean isLockfile(String path) {
        return Snapshot.fileName(path).equals(CargoLock.NAME);
    }

    @Override
    public Optional<Project> open(Snapshot files, String manifest) {
        String directory = Snapshot.parent(manifest);
        boolean vendored = files.exists(Snapshot.join(directory, ".cargo-checksum.json"));
        if (vendored) {
            return Optional.empty();
        }
        Manifests manifests = new Manifests(files);
        Manifest offered = manifests.read(directory);
        if (!offered.workspace().exists() && !offered.packageTable().exists()) {
            throw offered.toml().error("there is neither [package] nor [workspace]");
        }
        Manifest root = manifests.rootOf(offered);
        if (!root.path().equals(manifest) && !isMember(files.root(), root, manifest)) {
            // Cargo refuses such a package. If it inherits, it cannot even be read, and is mostly a template.
            if (offered.dependencies().stream().anyMatch(Declaration::isInherited)) {
                return Optional.empty();
            }
            root = offered;
        } else if (!Snapshot.isInside(root.path())) {
            throw new VersionxException(
                    ErrorCode.CONFIG_INVALID,
                    manifest + " is a member of the Cargo workspace at " + root.path()
                            + ", which is outside this workspace",
                    "Run versionx with --cwd " + Untrusted.word(root.directory()) + ".");
        }
        return Optional.of(new CargoProject(files, manifests, manifests.read(root.directory())));
    }

    /** Asks from the root's own directory, so that nothing read for the answer becomes part of this project. */
    private static boolean isMember(Path workspace, Manifest root, String manifest) {
        Path top = workspace.resolve(root.directory()).normalize();
        Manifests others = new Manifests(new Snapshot(top));
        return others.members(others.read(".")).stream()
                .anyMatch(member -> top.resolve(member.path()).normalize().equals(workspace.resolve(manifest)));
    }

    @Override
    public Optional<String> edit(TextFile manifest, Step.SetDependency step) {
        Map<String, List<Declaration>> byText = Manifest.parse(manifest).versioned().stream()
                // A crate in another repository is released there, so its version moves as a registry's does.
                .filter(entry -> entry.isFromRegistry()
                        || entry.directory()
                                .filter(directory -> !Snapshot.isInside(directory))
                                .isPresent())
                .filter(entry -> entry.name().equals(step.name())
                        && (step.section() == null || entry.section().equals(step.section())))
                .collect(Collectors.groupingBy(entry -> entry.requirement().text()));
        List<Declaration> found = byText.remove(step.from());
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
    public Set<Locked> locked(TextFile lockfile) {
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
    public Optional<Releasing> releasing() {
        return Optional.of(new CargoReleasing());
    }
}
