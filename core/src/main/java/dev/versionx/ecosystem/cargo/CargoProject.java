package dev.versionx.ecosystem.cargo;

import dev.versionx.ecosystem.Dependency;
import dev.versionx.ecosystem.Installer;
import dev.versionx.ecosystem.LockGraph;
import dev.versionx.ecosystem.Member;
import dev.versionx.ecosystem.Project;
import dev.versionx.ecosystem.Registry;
import dev.versionx.ecosystem.Resolution;
import dev.versionx.ecosystem.Scratch;
import dev.versionx.ecosystem.Sensitive;
import dev.versionx.ecosystem.Snapshot;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.http.Http;
import dev.versionx.text.Untrusted;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A Cargo workspace, or a package that is in none. */
final class CargoProject implements Project {
    private final Snapshot files;
    private final Manifest root;
    private final List<Manifest> packages;
    private final Collection<Manifest> reachable;
    private final Optional<CargoLock> lock;
    private final List<Members.Read> members;

    CargoProject(Snapshot files, Manifests manifests, Manifest root) {
        this.files = files;
        this.root = root;
        this.packages = manifests.members(root);
        this.reachable = files.attempt(() -> manifests.reachableFrom(
                        Stream.concat(Stream.of(root), packages.stream()).toList()))
                .orElse(List.of());
        // The lockfile depends on these too, members or not.
        reachable.forEach(manifest -> files.read(manifest.path()));
        this.lock = files.read(Snapshot.join(root.directory(), CargoLock.NAME)).map(CargoLock::parse);
        Members reader =
                new Members(root, lock, Toolchain.find(files, root.directory()).flatMap(Toolchain::version));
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
    public List<Member> members() {
        return members.stream().map(Members.Read::member).toList();
    }

    @Override
    public List<String> lockfiles() {
        return lock.stream().map(file -> file.toml().file().name()).toList();
    }

    @Override
    public List<Sensitive> sensitiveSettings(Context context) {
        CargoConfig config = config(context);
        List<Sensitive> settings = new ArrayList<>(SensitiveSettings.in(config));
        members.stream()
                .flatMap(member -> member.uses().stream())
                .filter(use ->
                        use.registry().contains("://") && SensitiveSettings.getsLooseToken(config, use.registry()))
                .forEach(use -> settings.add(new Sensitive(
                        use.dependency().site().manifest(), "registry-index", use.registry(), Sensitive.Use.LOOKUP)));
        Toolchain.find(files, directory())
                .flatMap(toolchain -> toolchain.sensitive(files.root()))
                .ifPresent(settings::add);
        return settings;
    }

    @Override
    public Registry registry(Context context, Http http) {
        return new CargoRegistry(config(context), http, uses().toList(), lock);
    }

    private Stream<Use> uses() {
        return members.stream().flatMap(member -> member.uses().stream());
    }

    @Override
    public Resolution resolve(Context context, Scratch scratch, Resolution.Request request) {
        CargoConfig config = config(context);
        boolean unlocks =
                request.goal() == Resolution.Goal.REFRESH || !request.unlocked().isEmpty();
        uses().filter(use -> unlocks
                        || request.moves().stream()
                                .anyMatch(move -> move.dependency()
                                        .site()
                                        .equals(use.dependency().site())))
                .forEach(use -> Source.of(
                                config, use.registry(), use.dependency().packageName())
                        .refuseVendored());
        reachable.forEach(manifest -> Skeleton.lay(files.root(), scratch, manifest));
        MinimumAge age =
                new MinimumAge(context, new CargoRegistry(config, new Http(), uses().toList(), lock), lock, request);
        return new Resolver(context, config, scratch, directory(), lock, request)
                .resolve(
                        packages.stream()
                                .map(Manifest::path)
                                .filter(Snapshot::isInside)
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
                .map(Use::registry)
                .findFirst();
    }

    @Override
    public Optional<LockGraph> graph(Context context) {
        return lock.map(file -> CargoGraph.of(file, root, packages));
    }

    @Override
    public Optional<Installer> installer() {
        return Optional.of(new Installer() {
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
                try (Scratch scratch = Scratch.create(context, files.root())) {
                    Command.Result result = Cargo.command(context, scratch)
                            .in(files.root().resolve(directory()))
                            .with("fetch", "--locked")
                            .run();
                    if (!result.succeeded()) {
                        throw new VersionxException(
                                ErrorCode.TOOL_FAILED,
                                "cargo fetch --locked failed in " + directory() + ":\n"
                                        + Untrusted.block(result.stderr()),
                                "Mend what it reports, and run versionx sync again.");
                    }
                }
            }
        });
    }

    private CargoConfig config(Context context) {
        return CargoConfig.load(context, files.root(), directory());
    }
}
