package dev.versionx.ecosystem.python;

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
import dev.versionx.toml.TomlNode;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A uv workspace, or a project that is in none. */
final class UvProject implements ResolvableProject {
    private final FileSnapshot files;
    private final LocalPackages packages;
    private final Optional<PythonLockfile> lock;
    private final List<WorkspacePackage> members;
    private final VirtualEnvironment environment;

    UvProject(FileSnapshot files, Pyproject top) {
        this.files = files;
        TomlNode workspace = top.uv().at("workspace");
        List<String> patterns = Stream.concat(
                        workspace.at("members").strings().stream(),
                        workspace.at("exclude").strings().stream().map("!"::concat))
                .toList();
        this.packages = new LocalPackages(files, top, files.directories(top.directory(), patterns));
        this.lock = files.read(FileSnapshot.join(top.directory(), PythonLockfile.UV))
                .map(PythonLockfile::parse);
        this.members = packages.members(declaration -> lock.flatMap(found -> found.versionFor(declaration)));
        this.environment = new VirtualEnvironment(files, top.directory());
    }

    static Command uv(Context context) {
        Command uv = Command.require(
                        context, "uv", "Install it with: pipx install uv. Other ways are at https://docs.astral.sh/uv/")
                .env("NO_COLOR", "1")
                .env("UV_NO_PROGRESS", "1");
        Stream.of("UV_FROZEN", "UV_LOCKED", "UV_PROJECT", "UV_WORKING_DIR", "UV_WORKING_DIRECTORY")
                .forEach(uv::unset);
        return context.offline() ? uv.env("UV_OFFLINE", "1") : uv;
    }

    @Override
    public String manager() {
        return "uv";
    }

    @Override
    public String directory() {
        return packages.top().directory();
    }

    @Override
    public List<WorkspacePackage> members() {
        return members;
    }

    @Override
    public List<String> lockfiles() {
        return lock.stream().map(found -> found.file().name()).toList();
    }

    @Override
    public List<SensitiveSetting> sensitiveSettings(Context context) {
        return Stream.of(
                        new UvSettings(context, files, packages).sensitive(),
                        environment.sensitiveSettings(context),
                        LocalPackageStubs.impossible(packages, lock).stream()
                                .map(directory -> SourceBuildGuard.backEnd(files, directory))
                                .toList())
                .flatMap(List::stream)
                .toList();
    }

    @Override
    public Registry registry(Context context, Http http) {
        return new PythonRegistry(
                http,
                new UvSettings(context, files, packages),
                dependency -> packages.promise(dependency, false),
                locked -> lock.flatMap(found -> found.find(locked))
                        .map(entry ->
                                new PythonRegistry.Transitive(indexOf(entry.name()), packages.promise(entry, false))));
    }

    private @Nullable String indexOf(String name) {
        return packages.all().stream()
                .flatMap(local -> Stream.ofNullable(local.sources().get(name)))
                .filter(Pyproject.Source::isIndex)
                .map(Pyproject.Source::value)
                .findFirst()
                .orElse(null);
    }

    @Override
    public Optional<LockGraph> graph(Context context) {
        return lock.map(found -> PythonLockGraphs.of(found, packages));
    }

    /** Everything is locked together, but for extras and groups that are declared to conflict. An override lifts every demand. */
    @Override
    public boolean binds(Dependency demanding, Dependency other) {
        DeclaredRequirement one = DeclaredRequirement.of(demanding);
        DeclaredRequirement two = DeclaredRequirement.of(other);
        boolean apart = packages.all().stream()
                        .anyMatch(local -> local.uv().at("conflicts").exists())
                && !one.sharesInstallWith(two);
        return !apart
                && one.canMeet(two)
                && packages.top().uvList("override-dependencies").stream()
                        .noneMatch(override -> override.name().equals(two.name()));
    }

    @Override
    public Resolution resolve(Context context, ScratchCopy scratch, Resolution.Request request) {
        if (lock.isEmpty() && request.goal() != Resolution.Goal.SYNC) {
            Resolution.Request plain = new Resolution.Request(List.of(), null, false);
            return UnlockedProjectCheck.run(
                    context,
                    this,
                    files,
                    scratch,
                    request,
                    copy -> attempt(context, copy, plain).run(false));
        }
        Resolution resolution = SourceBuildGuard.offUnlessNeeded(
                request, "uv", PythonConflictExplainer.of(context, this, request), attempt(context, scratch, request));
        return SourceBuildGuard.noted(
                resolution, resolution.conflicts().isEmpty() ? environment.staleCopies(resolution) : List.of());
    }

    private SourceBuildGuard.Attempt attempt(Context context, ScratchCopy scratch, Resolution.Request request) {
        UvSettings settings = new UvSettings(context, files, packages);
        ResolverInputFiles skeleton = new ResolverInputFiles(files, scratch);
        skeleton.lay(packages);
        settings.lay(skeleton);
        LocalPackageStubs standIns = new LocalPackageStubs(scratch, packages);
        boolean describable = LocalPackageStubs.impossible(packages, lock).isEmpty();
        PythonRegistry registry = new PythonRegistry(settings);
        // Where no stand-in will do, the back end is a setting that has been trusted by now.
        return builds -> {
            if (builds) {
                skeleton.fill(packages);
            } else if (!describable) {
                throw new SourceBuildGuard.Needed(List.of(), "A local package has dynamic metadata.");
            }
            UvSourceReleases sources = new UvSourceReleases(
                    name -> registry.list(context, name, indexOf(name)),
                    settings::takesMetadataFor,
                    packages.top(),
                    request);
            if (!builds) {
                lock.ifPresent(sources::describeLocked);
            }
            while (true) {
                standIns.put(describable, builds, sources);
                try {
                    Resolution resolution = new UvResolver(context, scratch, directory(), standIns, sources, builds)
                            .resolve(lock, request, settings.ownCutOffs());
                    return SourceBuildGuard.noted(resolution, sources.notes());
                } catch (SourceBuildGuard.Needed e) {
                    if (!sources.describe(e)) {
                        throw e;
                    }
                }
            }
        };
    }

    @Override
    public Optional<DependencyInstaller> installer() {
        return environment.installer(environment::exists, (context, scripts) -> {
            Command sync = uv(context).with("sync", "--all-packages", "--inexact");
            if (scripts) {
                sync.with("--locked");
            } else {
                // The check of --locked may build a local package, and compiling would start what was just installed.
                sync.with(
                        "--frozen",
                        "--no-build",
                        "--no-install-local",
                        "--no-python-downloads",
                        "--no-compile-bytecode");
            }
            environment.run("uv sync", sync);
        });
    }
}
