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
import dev.versionx.registry.LockedPackage;
import dev.versionx.registry.Registry;
import dev.versionx.toml.TomlNode;
import dev.versionx.version.VersionConstraint;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** A Poetry project, with the packages below it that it uses by path. */
final class PoetryProject implements ResolvableProject {
    private final FileSnapshot files;
    private final LocalPackages packages;
    private final Optional<PythonLockfile> lock;
    private final List<WorkspacePackage> members;
    private final VirtualEnvironment environment;

    PoetryProject(FileSnapshot files, Pyproject top) {
        this.files = files;
        this.environment = new VirtualEnvironment(files, top.directory());
        this.packages = new LocalPackages(files, top, List.of());
        this.lock = files.read(FileSnapshot.join(directory(), PythonLockfile.POETRY))
                .map(PythonLockfile::parse);
        this.members = packages.members(declaration -> lock.flatMap(found -> found.versionFor(declaration)));
    }

    @Override
    public String directory() {
        return environment.directory();
    }

    @Override
    public String manager() {
        return "poetry";
    }

    @Override
    public List<String> lockfiles() {
        return lock.map(found -> List.of(found.file().name())).orElse(List.of());
    }

    @Override
    public List<WorkspacePackage> members() {
        return members;
    }

    @Override
    public Registry registry(Context context, Http http) {
        return new PythonRegistry(
                http,
                settings(context),
                dependency -> packages.promise(dependency, true),
                locked -> lock.flatMap(found -> found.find(locked))
                        .map(entry -> new PythonRegistry.Transitive(entry.place(), packages.promise(entry, true))));
    }

    @Override
    public Optional<LockGraph> graph(Context context) {
        return lock.map(found -> PythonLockGraphs.of(found, packages));
    }

    @Override
    public boolean binds(Dependency demanding, Dependency other) {
        return DeclaredRequirement.of(demanding).canMeet(DeclaredRequirement.of(other));
    }

    @Override
    public Optional<List<VersionConstraint>> lockedConstraints(Dependency dependency) {
        return lock.flatMap(found ->
                        found.find(new LockedPackage(dependency.packageName(), String.valueOf(dependency.locked()))))
                .map(entry -> InstallConditions.of(
                                DeclaredRequirement.of(dependency), packages.promise(dependency, true))
                        .constraints(
                                entry.name(),
                                entry.needs().stream()
                                        .map(PythonLockfile.Need::requirement)
                                        .toList()));
    }

    @Override
    public List<SensitiveSetting> sensitiveSettings(Context context) {
        List<SensitiveSetting> settings = new ArrayList<>(settings(context).sensitive());
        settings.addAll(environment.sensitiveSettings(context));
        packages.all().stream()
                .filter(local ->
                        !local.equals(packages.top()) && !local.poetry().exists())
                .filter(local -> !local.root().at("project").exists()
                        || !local.dynamicFields().isEmpty())
                .forEach(local -> settings.add(SourceBuildGuard.backEnd(files, local.directory())));
        packages.undescribed().forEach(directory -> settings.add(SourceBuildGuard.backEnd(files, directory)));
        return settings;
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
                request,
                "Poetry",
                PythonConflictExplainer.of(context, this, request),
                attempt(context, scratch, request));
        return SourceBuildGuard.noted(
                resolution, resolution.conflicts().isEmpty() ? environment.staleCopies(resolution) : List.of());
    }

    private SourceBuildGuard.Attempt attempt(Context context, ScratchCopy scratch, Resolution.Request request) {
        ResolverInputFiles skeleton = new ResolverInputFiles(files, scratch);
        skeleton.lay(packages);
        scratch.copy(FileSnapshot.join(directory(), PoetrySettings.LOCAL));
        // Poetry reads the licence of each project that it opens. Its text has no bearing on the lockfile.
        packages.all()
                .forEach(local -> local.root()
                        .at("project", "license", "file")
                        .string()
                        .map(file -> FileSnapshot.join(local.directory(), file))
                        .filter(path -> !path.startsWith("/") && Files.notExists(scratch.path(path)))
                        .ifPresent(path -> scratch.write(path, "")));
        PoetryResolver resolver = new PoetryResolver(context, scratch, directory(), settings(context));
        return builds -> {
            if (builds) {
                skeleton.fill(packages);
            }
            return resolver.resolve(lock, request, builds);
        };
    }

    /** Poetry's environment mostly lies outside the workspace, where only Poetry can tell. */
    @Override
    public Optional<DependencyInstaller> installer() {
        BooleanSupplier inPlace = () -> environment.exists()
                || files.peek(FileSnapshot.join(directory(), PoetrySettings.LOCAL))
                        .filter(file -> TomlNode.parse(file)
                                .at("virtualenvs", "in-project")
                                .isTrue())
                        .isEmpty();
        return environment.installer(inPlace, (context, scripts) -> {
            Command install = PoetryCommand.command(context).with("install");
            if (!scripts) {
                // The project's environment has to be made before the making of others is turned off.
                environment.run("poetry run", PoetryCommand.command(context).with("--no-plugins", "run", "true"));
                PoetryCommand.withoutBuilds(install)
                        .env("POETRY_INSTALLER_ONLY_BINARY", ":all:")
                        .with("--no-plugins", "--no-root", "--no-directory");
            }
            environment.run("poetry install", install);
        });
    }

    private PoetrySettings settings(Context context) {
        return new PoetrySettings(context, files, packages.top());
    }
}
