package dev.versionx.ecosystem.cargo;

import dev.versionx.ecosystem.InternalDependency;
import dev.versionx.ecosystem.Project;
import dev.versionx.ecosystem.Publisher;
import dev.versionx.ecosystem.ReleasablePackage;
import dev.versionx.ecosystem.ReleaseSupport;
import dev.versionx.ecosystem.VersionSpan;
import dev.versionx.ecosystem.WorkspacePackage;
import dev.versionx.files.FileSnapshot;
import dev.versionx.files.ScratchCopy;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.host.Memo;
import dev.versionx.http.Http;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.text.Splice;
import dev.versionx.text.TextFile;
import dev.versionx.toml.TomlNode;
import dev.versionx.version.PackageRelease;
import dev.versionx.version.SemVer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Releases of crates. */
final class CargoReleaseSupport implements ReleaseSupport {
    @Override
    public List<ReleasablePackage> packages(Project project, FileSnapshot files) {
        CargoManifest root = CargoManifest.parse(files.require(CargoManifest.in(project.directory())));
        Map<String, String> patched = new HashMap<>();
        root.overrides()
                .forEach(
                        patch -> patch.directory().ifPresent(directory -> patched.put(patch.packageName(), directory)));
        List<ReleasablePackage> packages = new ArrayList<>();
        for (WorkspacePackage member : project.members()) {
            CargoManifest manifest = member.manifest().equals(root.path())
                    ? root
                    : CargoManifest.parse(files.require(member.manifest()));
            Optional<VersionSpan> version = spot(inherited(manifest, root, "version"));
            List<InternalDependency> links = manifest.dependencies().stream()
                    .flatMap(entry -> link(entry, root.definitionOf(entry), patched).stream())
                    .toList();
            TomlNode publish = inherited(manifest, root, "publish");
            boolean hidden = publish.isArray() ? publish.elements().isEmpty() : publish.exists() && !publish.isTrue();
            ReleasablePackage.Role role = version.isEmpty()
                    ? ReleasablePackage.Role.HOLDER
                    : hidden ? ReleasablePackage.Role.PRIVATE : ReleasablePackage.Role.PUBLIC;
            packages.add(new ReleasablePackage(member.name(), member.manifest(), role, version.orElse(null), links));
        }
        return packages;
    }

    private static TomlNode inherited(CargoManifest manifest, CargoManifest root, String key) {
        TomlNode own = manifest.packageTable().at(key);
        return own.at("workspace").isTrue() ? root.workspace().at("package", key) : own;
    }

    /** A crate that {@code [patch]} takes from a directory must stay in range as well, or cargo drops the patch. */
    private static Optional<InternalDependency> link(
            CargoDependencyEntry entry, CargoDependencyEntry definition, Map<String, String> patched) {
        InternalDependency.Use use = entry.section().matches(".*dev[-_]dependencies")
                ? InternalDependency.Use.DEVELOPMENT
                : InternalDependency.Use.RUNTIME;
        return definition
                .directory()
                .or(() -> Optional.ofNullable(patched.get(definition.packageName()))
                        .filter(unused -> definition.isFromRegistry()))
                .map(directory -> definition.version().exists()
                        ? new InternalDependency(
                                CargoManifest.in(directory), use, spot(definition), new Rule(definition.requirement()))
                        : new InternalDependency(
                                CargoManifest.in(directory), use, null, InternalDependency.ANY_VERSION));
    }

    private record Rule(CargoRequirement requirement) implements InternalDependency.Rule {
        @Override
        public boolean allows(SemVer from, SemVer to) {
            return requirement.allows(to);
        }

        @Override
        public Optional<String> raisedTo(SemVer version) {
            return requirement.raisedTo(PackageRelease.of(version, null)).or(() -> Optional.of(version.withoutBuild()));
        }
    }

    @Override
    public boolean holdsVersions(String path) {
        return FileSnapshot.fileName(path).equals(CargoManifest.NAME);
    }

    @Override
    public List<VersionSpan> spots(TextFile file) {
        CargoManifest manifest = CargoManifest.parse(file);
        return Stream.concat(
                        Stream.of(
                                        manifest.packageTable().at("version"),
                                        manifest.workspace().at("package", "version"))
                                .filter(TomlNode::isString)
                                .flatMap(version -> spot(version).stream()),
                        manifest.versioned().stream().map(CargoReleaseSupport::spot))
                .toList();
    }

    private static Optional<VersionSpan> spot(TomlNode version) {
        return version.string()
                .map(text -> new VersionSpan(
                        version.file().name(), "", version.dottedPath(), version.offsetOf(0, text), text));
    }

    private static VersionSpan spot(CargoDependencyEntry entry) {
        return VersionSpan.of(entry.site(), entry.requirement().text());
    }

    /** Where a lockfile has two versions of a crate, each use names its version too. */
    @Override
    public String relocked(TextFile lockfile, Moves moves) {
        Map<String, String> moved = new HashMap<>();
        for (ReleasablePackage crate : moves.packages()) {
            String version = moves.versions().get(crate.manifest());
            if (version != null && crate.version() != null) {
                moved.put(crate.name() + " " + crate.version().text(), version);
            }
        }
        List<Splice> splices = new ArrayList<>();
        List<TomlNode> tables = TomlNode.parse(lockfile).at("package").elements();
        Map<String, String> local = new HashMap<>();
        for (TomlNode table : tables) {
            String id = table.at("name").string().orElse("") + " "
                    + table.at("version").string().orElse("");
            String version = moved.get(id);
            if (version != null && !table.at("source").exists()) {
                local.put(id, version);
                spot(table.at("version")).ifPresent(old -> splices.add(old.replacedBy(version)));
            }
        }
        tables.stream()
                .flatMap(table -> table.at("dependencies").elements().stream())
                .filter(use -> local.containsKey(use.string().orElse("")))
                .flatMap(use -> spot(use).stream())
                .forEach(use ->
                        splices.add(use.replacedBy(use.text().replaceFirst(" .*", " ") + local.get(use.text()))));
        return Splice.applyAll(lockfile.text(), splices);
    }

    @Override
    public Optional<Publisher> publisher(Project project, FileSnapshot files) {
        return Optional.of(new Upload(files, project.directory(), new Memo<>()));
    }

    private record Upload(FileSnapshot files, String directory, Memo<String, SparseIndex> indexes)
            implements Publisher {
        @Override
        public String destination(Context context, ReleasablePackage released) {
            return registry(CargoConfig.load(context, files.root(), directory), released);
        }

        @Override
        public boolean has(Context context, Http http, ReleasablePackage released, String version) {
            CargoConfig config = CargoConfig.load(context, files.root(), directory);
            String registry = registry(config, released);
            return indexes
                    .get(
                            registry,
                            () -> new SparseIndex(
                                    context,
                                    http,
                                    config,
                                    CargoRegistrySource.of(config, registry, released.name()),
                                    released.name()))
                    .published(context, released.name())
                    .stream()
                    .anyMatch(entry -> SemVer.parse(version).equals(Optional.of(entry.version())));
        }

        @Override
        public List<Command> commands(
                Context context, ScratchCopy scratch, ReleasablePackage released, ReleaseTask.Publish step) {
            return List.of(CargoCommand.command(context, scratch)
                    .unset("CARGO_ENCODED_RUSTFLAGS")
                    .in(files.root().resolve(released.directory()).normalize())
                    .with("publish")
                    .option("--package=", released.name())
                    .option("--registry=", registry(CargoConfig.load(context, files.root(), directory), released)));
        }

        private String registry(CargoConfig config, ReleasablePackage released) {
            TomlNode allowed = inherited(
                    CargoManifest.parse(files.require(released.manifest())),
                    CargoManifest.parse(files.require(CargoManifest.in(directory))),
                    "publish");
            String usual = config.string("registry", "default").orElse(CargoDependencyEntry.DEFAULT_REGISTRY);
            return allowed.isArray() && !allowed.strings().contains(usual)
                    ? allowed.strings().get(0)
                    : usual;
        }
    }
}
