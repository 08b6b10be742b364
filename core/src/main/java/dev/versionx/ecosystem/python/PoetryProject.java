package dev.versionx.ecosystem.python;

import dev.versionx.ecosystem.Constraint;
import dev.versionx.ecosystem.Dependency;
import dev.versionx.ecosystem.Installer;
import dev.versionx.ecosystem.LockGraph;
import dev.versionx.ecosystem.Locked;
import dev.versionx.ecosystem.Member;
import dev.versionx.ecosystem.Project;
import dev.versionx.ecosystem.Registry;
import dev.versionx.ecosystem.Resolution;
import dev.versionx.ecosystem.Scratch;
import dev.versionx.ecosystem.Sensitive;
import dev.versionx.ecosystem.Snapshot;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.http.Http;
import dev.versionx.toml.TomlNode;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** A Poetry project, with the packages below it that it uses by path. */
final class PoetryProject implements Project {
    private final Snapshot files;
    private final LocalPackages packages;
    private final Optional<PackageLock> lock;
    private final List<Member> members;
    private final Environment environment;

    PoetryProject(Snapshot files, Pyproject top) {
        this.files = files;
        this.environment = new Environment(files, top.directory());
        this.packages = new LocalPackages(files, top, List.of());
        this.lock = files.read(Snapshot.join(directory(), PackageLock.POETRY)).map(PackageLock::parse);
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
    public List<Member> members() {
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
        return lock.map(found -> LockGraphs.of(found, packages));
    }

    @Override
    public boolean binds(Dependency demanding, Dependency other) {
        return Declaration.of(demanding).canMeet(Declaration.of(other));
    }

    @Override
    public Optional<List<Constraint>> lockedConstraints(Dependency dependency) {
        return lock.flatMap(
                        found -> found.find(new Locked(dependency.packageName(), String.valueOf(dependency.locked()))))
                .map(entry -> Usage.of(Declaration.of(dependency), packages.promise(dependency, true))
                        .constraints(
                                entry.name(),
                                entry.needs().stream()
                                        .map(PackageLock.Need::requirement)
                                        .toList()));
    }

    @Override
    public List<Sensitive> sensitiveSettings(Context context) {
        List<Sensitive> settings = new ArrayList<>(settings(context).sensitive());
        settings.addAll(environment.sensitiveSettings(context));
        packages.all().stream()
                .filter(local ->
                        !local.equals(packages.top()) && !local.poetry().exists())
                .filter(local -> !local.root().at("project").exists()
                        || !local.dynamicFields().isEmpty())
                .forEach(local -> settings.add(Builds.backEnd(files, local.directory())));
        packages.undescribed().forEach(directory -> settings.add(Builds.backEnd(files, directory)));
        return settings;
    }

    @Override
    public Resolution resolve(Context context, Scratch scratch, Resolution.Request request) {
        if (lock.isEmpty() && request.goal() != Resolution.Goal.SYNC) {
            Resolution.Request plain = new Resolution.Request(List.of(), null, false);
            return UnlockedCheck.run(
                    context,
                    this,
                    files,
                    scratch,
                    request,
                    copy -> attempt(context, copy, plain).run(false));
        }
        Resolution resolution = Builds.offUnlessNeeded(
                request, "Poetry", Conflicts.of(context, this, request), attempt(context, scratch, request));
        return Builds.noted(
                resolution, resolution.conflicts().isEmpty() ? environment.staleCopies(resolution) : List.of());
    }

    private Builds.Attempt attempt(Context context, Scratch scratch, Resolution.Request request) {
        Skeleton skeleton = new Skeleton(files, scratch);
        skeleton.lay(packages);
        scratch.copy(Snapshot.join(directory(), PoetrySettings.LOCAL));
        // Poetry reads the licence of each project that it opens. Its text has no bearing on the lockfile.
        packages.all()
                .forEach(local -> local.root()
                        .at("project", "license", "file")
                        .string()
                        .map(file -> Snapshot.join(local.directory(), file))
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
    public Optional<Installer> installer() {
        BooleanSupplier inPlace = () -> environment.exists()
                || files.peek(Snapshot.join(directory(), PoetrySettings.LOCAL))
                        .filter(file -> TomlNode.parse(file)
                                .at("virtualenvs", "in-project")
                                .isTrue())
                        .isEmpty();
        return environment.installer(inPlace, (context, scripts) -> {
            Command install = Poetry.command(context).with("install");
            if (!scripts) {
                // The project's environment has to be made before the making of others is turned off.
                environment.run("poetry run", Poetry.command(context).with("--no-plugins", "run", "true"));
                Poetry.withoutBuilds(install)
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
