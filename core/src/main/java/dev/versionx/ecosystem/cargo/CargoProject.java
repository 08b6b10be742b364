package dev.versionx.ecosystem.cargo;

import dev.versionx.ecosystem.DependencyInstaller;
import dev.versionx.ecosystem.LockGraph;
import dev.versionx.ecosystem.Resolution;
import dev.versionx.ecosystem.ResolvableProject;
import dev.versionx.ecosystem.SensitiveSetting;
import dev.versionx.ecosystem.WorkspacePackage;
import dev.versionx.files.FileSnapshot;
import dev.versionx.files.ScratchCopy;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.http.Http;
import dev.versionx.registry.Dependency;
import dev.versionx.registry.Registry;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A Cargo workspace, or a package that is in none. */
final class CargoProject implements ResolvableProject {
    private final FileSnapshot files;
    private final CargoManifest root;
    private final List<CargoManifest> packages;
    private final Collection<CargoManifest> reachable;
    private final Optional<CargoLock> lock;
    private final List<CargoPackageReader.Read> members;

    CargoProject(FileSnapshot files, CargoWorkspaceFinder manifests, CargoManifest root) {
        this.files = files;
        this.root = root;
        this.packages = manifests.members(root);
        this.reachable = files.attempt(() -> manifests.reachableFrom(
                        Stream.concat(Stream.of(root), packages.stream()).toList()))
                .orElse(List.of());
        // The lockfile depends on these too, members or not.
        reachable.forEach(manifest -> files.read(manifest.path()));
        this.lock =
                files.read(FileSnapshot.join(root.directory(), CargoLock.NAME)).map(CargoLock::parse);
        CargoPackageReader reader = new CargoPackageReader(
                root, lock, RustToolchainFile.find(files, root.directory()).flatMap(RustToolchainFile::version));
        this.members = packages.stream()
                .flatMap(manifest -> files.attempt(() -> reader.read(manifest)).stream())
                .toList();
    }

    @Override
    public String manager() {
        return "cargo";
    }

    @Override
    public String directory() {
        return root.directory();
    }

    @Override
    public List<WorkspacePackage> members() {
        return members.stream().map(CargoPackageReader.Read::member).toList();
    }

    @Override
    public List<String> lockfiles() {
        return lock.stream().map(file -> file.toml().file().name()).toList();
    }

    @Override
    public List<SensitiveSetting> sensitiveSettings(Context context) {
        CargoConfig config = config(context);
        List<SensitiveSetting> settings = new ArrayList<>(CargoSensitiveSettings.in(config));
        members.stream()
                .flatMap(member -> member.uses().stream())
                .filter(use ->
                        use.registry().contains("://") && CargoSensitiveSettings.getsLooseToken(config, use.registry()))
                .forEach(use -> settings.add(new SensitiveSetting(
                        use.dependency().site().manifest(),
                        "registry-index",
                        use.registry(),
                        SensitiveSetting.Use.LOOKUP)));
        RustToolchainFile.find(files, directory())
                .flatMap(toolchain -> toolchain.sensitive(files.root()))
                .ifPresent(settings::add);
        return settings;
    }

    @Override
    public Registry registry(Context context, Http http) {
        return new CargoRegistry(config(context), http, uses().toList(), lock);
    }

    private Stream<CargoDependency> uses() {
        return members.stream().flatMap(member -> member.uses().stream());
    }

    @Override
    public Resolution resolve(Context context, ScratchCopy scratch, Resolution.Request request) {
        CargoConfig config = config(context);
        boolean unlocks =
                request.goal() == Resolution.Goal.REFRESH || !request.unlocked().isEmpty();
        uses().filter(use -> unlocks
                        || request.moves().stream()
                                .anyMatch(move -> move.dependency()
                                        .site()
                                        .equals(use.dependency().site())))
                .forEach(use -> CargoRegistrySource.of(
                                config, use.registry(), use.dependency().packageName())
                        .refuseVendored());
        reachable.forEach(manifest -> CargoTargetStubs.lay(files.root(), scratch, manifest));
        CargoMinimumAge age = new CargoMinimumAge(
                context, new CargoRegistry(config, new Http(), uses().toList(), lock), lock, request);
        return new CargoResolver(context, config, scratch, directory(), lock, request)
                .resolve(
                        packages.stream()
                                .map(CargoManifest::path)
                                .filter(FileSnapshot::isInside)
                                .findFirst(),
                        age);
    }

    /** A patch gives the crate a version that the index knows nothing of, and another registry's crate is another crate. */
    @Override
    public boolean binds(Dependency demanding, Dependency other) {
        return demanding.frozen() == null
                && other.frozen() == null
                && registryOf(demanding).equals(registryOf(other));
    }

    private Optional<String> registryOf(Dependency dependency) {
        return uses().filter(use -> use.dependency().site().equals(dependency.site()))
                .map(CargoDependency::registry)
                .findFirst();
    }

    @Override
    public Optional<LockGraph> graph(Context context) {
        return lock.map(file -> CargoLockGraph.of(file, root, packages));
    }

    @Override
    public Optional<DependencyInstaller> installer() {
        return Optional.of(new DependencyInstaller() {
            @Override
            public boolean runsScripts() {
                return false;
            }

            @Override
            public boolean isInPlace() {
                return true;
            }

            @Override
            public void install(Context context, boolean scripts) {
                try (ScratchCopy scratch = ScratchCopy.create(context, files.root())) {
                    Command.Result result = CargoCommand.command(context, scratch)
                            .in(files.root().resolve(directory()))
                            .with("fetch", "--locked")
                            .run();
                    if (!result.succeeded()) {
                        throw result.failure(
                                "cargo fetch --locked failed in " + directory(),
                                "Fix what it reports, and run versionx sync again.");
                    }
                }
            }
        });
    }

    private CargoConfig config(Context context) {
        return CargoConfig.load(context, files.root(), directory());
    }
}
