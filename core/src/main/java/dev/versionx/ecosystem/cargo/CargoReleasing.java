package dev.versionx.ecosystem.cargo;

import dev.versionx.ecosystem.Link;
import dev.versionx.ecosystem.Member;
import dev.versionx.ecosystem.Memo;
import dev.versionx.ecosystem.Project;
import dev.versionx.ecosystem.Publisher;
import dev.versionx.ecosystem.Releasable;
import dev.versionx.ecosystem.Release;
import dev.versionx.ecosystem.Releasing;
import dev.versionx.ecosystem.Scratch;
import dev.versionx.ecosystem.SemVer;
import dev.versionx.ecosystem.Snapshot;
import dev.versionx.ecosystem.Spot;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.http.Http;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.text.Splice;
import dev.versionx.text.TextFile;
import dev.versionx.toml.TomlNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Releases of crates. */
final class CargoReleasing implements Releasing {
    @Override
    public List<Releasable> packages(Project project, Snapshot files) {
        Manifest root = Manifest.parse(files.require(Manifest.in(project.directory())));
        Map<String, String> patched = new HashMap<>();
        root.overrides()
                .forEach(
                        patch -> patch.directory().ifPresent(directory -> patched.put(patch.packageName(), directory)));
        List<Releasable> packages = new ArrayList<>();
        for (Member member : project.members()) {
            Manifest manifest =
                    member.manifest().equals(root.path()) ? root : Manifest.parse(files.require(member.manifest()));
            Optional<Spot> version = spot(inherited(manifest, root, "version"));
            List<Link> links = manifest.dependencies().stream()
                    .flatMap(entry -> link(entry, root.definitionOf(entry), patched).stream())
                    .toList();
            TomlNode publish = inherited(manifest, root, "publish");
            boolean hidden = publish.isArray() ? publish.elements().isEmpty() : publish.exists() && !publish.isTrue();
            Releasable.Role role = version.isEmpty()
                    ? Releasable.Role.HOLDER
                    : hidden ? Releasable.Role.PRIVATE : Releasable.Role.PUBLIC;
            packages.add(new Releasable(member.name(), member.manifest(), role, version.orElse(null), links));
        }
        return packages;
    }

    private static TomlNode inherited(Manifest manifest, Manifest root, String key) {
        TomlNode own = manifest.packageTable().at(key);
        return own.at("workspace").isTrue() ? root.workspace().at("package", key) : own;
    }

    /** A crate that {@code [patch]} takes from a directory must stay in range as well, or cargo drops the patch. */
    private static Optional<Link> link(Declaration entry, Declaration definition, Map<String, String> patched) {
        Link.Use use = entry.section().matches(".*dev[-_]dependencies") ? Link.Use.DEVELOPMENT : Link.Use.RUNTIME;
        return definition
                .directory()
                .or(() -> Optional.ofNullable(patched.get(definition.packageName()))
                        .filter(unused -> definition.isFromRegistry()))
                .map(directory -> definition.version().exists()
                        ? new Link(Manifest.in(directory), use, spot(definition), new Rule(definition.requirement()))
                        : new Link(Manifest.in(directory), use, null, Link.ANY_VERSION));
    }

    private record Rule(CargoRequirement requirement) implements Link.Rule {
        @Override
        public boolean allows(SemVer from, SemVer to) {
            return requirement.allows(to);
        }

        @Override
        public Optional<String> raisedTo(SemVer version) {
            return requirement.raisedTo(Release.of(version, null)).or(() -> Optional.of(version.withoutBuild()));
        }
    }

    @Override
    public boolean holdsVersions(String path) {
        return Snapshot.fileName(path).equals(Manifest.NAME);
    }

    @Override
    public List<Spot> spots(TextFile file) {
        Manifest manifest = Manifest.parse(file);
        return Stream.concat(
                        Stream.of(
                                        manifest.packageTable().at("version"),
                                        manifest.workspace().at("package", "version"))
                                .filter(TomlNode::isString)
                                .flatMap(version -> spot(version).stream()),
                        manifest.versioned().stream().map(CargoReleasing::spot))
                .toList();
    }

    private static Optional<Spot> spot(TomlNode version) {
        return version.string()
                .map(text ->
                        new Spot(version.file().name(), "", version.dottedPath(), version.offsetOf(0, text), text));
    }

    private static Spot spot(Declaration entry) {
        return Spot.of(entry.site(), entry.requirement().text());
    }

    /** Where a lockfile has two versions of a crate, each use names its version too. */
    @Override
    public String relocked(TextFile lockfile, Moves moves) {
        Map<String, String> moved = new HashMap<>();
        for (Releasable crate : moves.packages()) {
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
    public Optional<Publisher> publisher(Project project, Snapshot files) {
        return Optional.of(new Upload(files, project.directory(), new Memo<>()));
    }

    private record Upload(Snapshot files, String directory, Memo<String, SparseIndex> indexes) implements Publisher {
        @Override
        public String destination(Context context, Releasable released) {
            return registry(CargoConfig.load(context, files.root(), directory), released);
        }

        @Override
        public boolean has(Context context, Http http, Releasable released, String version) {
            CargoConfig config = CargoConfig.load(context, files.root(), directory);
            String registry = registry(config, released);
            return indexes
                    .get(
                            registry,
                            () -> new SparseIndex(
                                    context,
                                    http,
                                    config,
                                    Source.of(config, registry, released.name()),
                                    released.name()))
                    .published(context, released.name())
                    .stream()
                    .anyMatch(entry -> SemVer.parse(version).equals(Optional.of(entry.version())));
        }

        @Override
        public List<Command> commands(Context context, Scratch scratch, Releasable released, ReleaseTask.Publish step) {
            return List.of(Cargo.command(context, scratch)
                    .unset("CARGO_ENCODED_RUSTFLAGS")
                    .in(files.root().resolve(released.directory()).normalize())
                    .with("publish")
                    .option("--package=", released.name())
                    .option("--registry=", registry(CargoConfig.load(context, files.root(), directory), released)));
        }

        private String registry(CargoConfig config, Releasable released) {
            TomlNode allowed = inherited(
                    Manifest.parse(files.require(released.manifest())),
                    Manifest.parse(files.require(Manifest.in(directory))),
                    "publish");
            String usual = config.string("registry", "default").orElse(Declaration.DEFAULT_REGISTRY);
            return allowed.isArray() && !allowed.strings().contains(usual)
                    ? allowed.strings().get(0)
                    : usual;
        }
    }
}
