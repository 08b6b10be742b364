package dev.versionx.ecosystem.python;

import dev.versionx.ecosystem.DependencyInstaller;
import dev.versionx.ecosystem.LockGraph;
import dev.versionx.ecosystem.Project;
import dev.versionx.ecosystem.Resolution;
import dev.versionx.ecosystem.ResolvableProject;
import dev.versionx.ecosystem.SensitiveSetting;
import dev.versionx.ecosystem.WorkspacePackage;
import dev.versionx.files.FileSnapshot;
import dev.versionx.files.ScratchCopy;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.host.Memo;
import dev.versionx.http.Http;
import dev.versionx.registry.Dependency;
import dev.versionx.registry.Registry;
import dev.versionx.text.TextFile;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The requirements files of one directory, with its pyproject.toml if no other manager has that. */
final class PipProject implements ResolvableProject {
    private static final Pattern EXAMPLE =
            Pattern.compile("(?i)(.*/)?(examples?|samples?|templates?|demos?|\\{\\{.*)(/.*)?");

    private final FileSnapshot files;
    private final VirtualEnvironment environment;
    private final Optional<LocalPackages> packages;
    private final RequirementsFileSet set;
    private final List<WorkspacePackage> members = new ArrayList<>();
    private final boolean besideOtherManager;

    private PipProject(FileSnapshot files, String directory) {
        this.files = files;
        this.environment = new VirtualEnvironment(files, directory);
        String manifest = FileSnapshot.join(directory, Pyproject.NAME);
        // A broken one is reported when it is offered itself. To read it here would claim it.
        Optional<Pyproject> beside = new FileSnapshot(files.root())
                .attempt(() -> files.peek(manifest).map(Pyproject::new).filter(Pyproject::isProject))
                .flatMap(found -> found);
        Optional<Pyproject> own = beside.filter(found -> found.tool(files) == Pyproject.Tool.PIP);
        own.ifPresent(unused -> files.read(manifest));
        this.besideOtherManager = beside.isPresent() && own.isEmpty();
        this.packages = own.map(top -> new LocalPackages(files, top, List.of()));
        this.set = new RequirementsFileSet(files, directory, own);
        packages.ifPresent(found -> members.addAll(found.members(set::locked)));
        set.own().stream()
                .filter(file -> set.sourcesOf(file.path()).isEmpty())
                .forEach(file -> members.add(member(file)));
    }

    /** Empty where {@code manifest} is only made from other files. */
    static Optional<Project> open(FileSnapshot files, String directory, String manifest) {
        PipProject project = new PipProject(files, directory);
        boolean counts =
                project.members.stream().anyMatch(member -> member.manifest().equals(manifest));
        return counts ? Optional.of(project) : Optional.empty();
    }

    private WorkspacePackage member(RequirementsFile file) {
        List<DeclaredRequirement> rising = set.around(file.path()).stream()
                .filter(other -> !other.isCompiled())
                .flatMap(other -> other.declarations().stream())
                .toList();
        List<DeclaredRequirement> fixed = set.around(file.path()).stream()
                .filter(other -> (!RequirementsFile.isNamedAsOne(other.path())
                                && !set.own().contains(other))
                        || !FileSnapshot.isInside(other.path()))
                .flatMap(other -> other.declarations().stream())
                .toList();
        List<Dependency> dependencies = file.entries().stream()
                .filter(entry -> !file.isCompiled() || !entry.isTransitive())
                .map(entry -> {
                    PythonVersion locked = set.locked(entry.declaration()).orElse(null);
                    return entry.declaration()
                            .from(file.path())
                            .boundBy(rising, fixed, locked)
                            .dependency(locked, null);
                })
                .toList();
        List<String> local = new ArrayList<>();
        List<String> leftAlone = new ArrayList<>();
        for (String line : file.addresses()) {
            Optional<Pep508Requirement> named =
                    Pep508Requirement.parse(line).filter(parsed -> parsed.address() != null);
            String place = named.map(Pep508Requirement::address)
                    .orElse(line)
                    .replaceFirst("^file:(//)?", "")
                    .replaceFirst("[\\[;#].*", "")
                    .strip();
            if (place.matches("[^:$]*")
                    && Files.isDirectory(files.root().resolve(FileSnapshot.join(directory(), place)))) {
                local.add(FileSnapshot.join(directory(), place));
            } else {
                leftAlone.add(
                        named.map(Pep508Requirement::name).orElse(line.replaceFirst("^.*[#&]egg=([\\w.-]+).*", "$1")));
            }
        }
        return new WorkspacePackage(file.path(), null, file.path(), dependencies, local, leftAlone);
    }

    @Override
    public String manager() {
        return "pip";
    }

    @Override
    public List<WorkspacePackage> members() {
        return List.copyOf(members);
    }

    @Override
    public String directory() {
        return environment.directory();
    }

    @Override
    public List<String> lockfiles() {
        return set.locks().stream().map(RequirementsFile::path).toList();
    }

    /** A requirements file has no lockfile to show that it is meant, and mostly is. */
    @Override
    public boolean standsAlone() {
        return !lockfiles().isEmpty()
                || (!set.own().isEmpty() && !EXAMPLE.matcher(directory()).matches());
    }

    @Override
    public List<SensitiveSetting> sensitiveSettings(Context context) {
        return Stream.concat(PipSettings.sensitive(set).stream(), environment.sensitiveSettings(context).stream())
                .toList();
    }

    @Override
    public Registry registry(Context context, Http http) {
        PipSettings settings = new PipSettings(context, environment.project(), set);
        Memo<Boolean, RequiresPython> whole = new Memo<>();
        Supplier<RequiresPython> pythons = () -> whole.get(true, () -> promise(context));
        return new PythonRegistry(
                http,
                settings,
                dependency -> packages.map(found -> found.promise(dependency, false))
                        .filter(promise -> promise.hasFloor() && Pyproject.isNamedAsOne(dependency.member()))
                        .orElseGet(pythons),
                locked -> set.locks().stream()
                        .flatMap(file -> file.entries().stream())
                        .filter(entry -> entry.locked().equals(Optional.of(locked)))
                        .findFirst()
                        .map(entry -> new PythonRegistry.Transitive(
                                entry.declaration().site().manifest(),
                                pythons.get().forMarker(entry.declaration().python()))));
    }

    private RequiresPython promise(Context context) {
        return packages.map(found -> new RequiresPython(found.top().pythons(), false))
                .filter(RequiresPython::hasFloor)
                .or(() -> namedPython()
                        .map(named -> RequiresPython.exactly(
                                named.getValue(), named.getKey() + " names Python " + named.getValue(), false)))
                .orElseGet(() -> {
                    PythonVersion found = PipCommand.pythonVersion(context);
                    return RequiresPython.exactly(found, "Python " + found + " is assumed, from python3 on PATH", true);
                });
    }

    private Optional<PythonVersion> python() {
        return namedPython().map(Map.Entry::getValue);
    }

    /** The Python that the files are meant for, if anything says, with the file that does. */
    private Optional<Map.Entry<String, PythonVersion>> namedPython() {
        Pattern compiled = Pattern.compile("(?i)(?:with python |--python-version[ =])(\\d\\.\\d+(?:\\.\\d+)?)");
        Pattern pinned = Pattern.compile("(?m)^(?:c?python[-@ ]*)?(\\d\\.\\d+(?:\\.\\d+)?)");
        return Stream.concat(
                        set.locks().stream().map(file -> Map.entry(file.path(), compiled.matcher(file.header()))),
                        Stream.of(directory(), ".")
                                .flatMap(at -> Stream.of(".python-version", "runtime.txt", ".tool-versions")
                                        .map(name -> FileSnapshot.join(at, name)))
                                .flatMap(path -> files.peek(path).stream())
                                .map(file -> Map.entry(file.name(), pinned.matcher(file.text()))))
                .filter(found -> found.getValue().find())
                .flatMap(found ->
                        PythonVersion.parse(found.getValue().group(1))
                                .map(version -> Map.entry(found.getKey(), version))
                                .stream())
                .findFirst();
    }

    @Override
    public Optional<LockGraph> graph(Context context) {
        return set.locks().isEmpty() ? Optional.empty() : Optional.of(PythonLockGraphs.of(set));
    }

    @Override
    public boolean binds(Dependency demanding, Dependency other) {
        DeclaredRequirement one = DeclaredRequirement.of(demanding);
        DeclaredRequirement two = DeclaredRequirement.of(other);
        return one.canMeet(two)
                && one.sharesInstallWith(two)
                && set.installs().stream()
                        .anyMatch(install -> install.contains(demanding.member()) && install.contains(other.member()));
    }

    @Override
    public Resolution resolve(Context context, ScratchCopy scratch, Resolution.Request request) {
        PipSettings settings = new PipSettings(context, environment.project(), set);
        PythonRegistry registry = new PythonRegistry(settings);
        // The manifests as the plan leaves them.
        Map<String, TextFile> planned = new HashMap<>();
        files.filesRead().keySet().forEach(path -> scratch.read(path).ifPresent(file -> planned.put(path, file)));
        Memo<Boolean, RequiresPython> promise = new Memo<>();
        Function<Boolean, PipSession> session = builds -> new PipSession(
                context,
                new PipCommand(context, scratch, python(), builds),
                registry,
                scratch,
                () -> promise.get(true, () -> promise(context)),
                request.cutOff());
        PythonConflictExplainer conflicts = PythonConflictExplainer.of(context, this, request);
        Map<String, String> lockfiles = followSources(planned);
        RequirementsFileSet edited = with(planned);
        Resolution resolved = SourceBuildGuard.offUnlessNeeded(
                request,
                "pip",
                conflicts,
                builds -> new PipResolver(session.apply(builds), settings, request).resolve(edited));
        lockfiles.putAll(resolved.lockfiles());
        Resolution locked = new Resolution(lockfiles, resolved.notes(), resolved.conflicts());
        if (request.goal() == Resolution.Goal.SYNC || !locked.conflicts().isEmpty()) {
            return locked;
        }
        locked.lockfiles().forEach((path, text) -> planned.put(path, TextFile.of(path, text)));
        Resolution checked = check(context, session.apply(false), settings, with(planned), request);
        return checked.conflicts().isEmpty() ? SourceBuildGuard.noted(locked, checked.notes()) : checked;
    }

    /** Has the compiled files in {@code planned} follow their sources, and gives the text of each that changed. */
    private Map<String, String> followSources(Map<String, TextFile> planned) {
        Map<String, String> changed = new HashMap<>();
        for (String path : lockfiles()) {
            RequirementsFileSet after = with(planned);
            after.file(path)
                    .flatMap(file -> CompiledPins.followSources(onDisk(), after, file))
                    .ifPresent(file -> {
                        planned.put(path, file);
                        changed.put(path, file.text());
                    });
        }
        return changed;
    }

    /** The files before the plan. To add a dependency, this project is itself opened on the planned ones. */
    private RequirementsFileSet onDisk() {
        return with(Map.of());
    }

    private RequirementsFileSet with(Map<String, TextFile> planned) {
        return new PipProject(new FileSnapshot(files.root(), Map.copyOf(planned)), directory()).set;
    }

    private Resolution check(
            Context context,
            PipSession session,
            PipSettings settings,
            RequirementsFileSet edited,
            Resolution.Request request) {
        String manifest = members.get(0).manifest();
        Resolution.Request nothing = new Resolution.Request(List.of(), null, false);
        PipCheck check = new PipCheck(
                session,
                settings,
                onDisk(),
                edited,
                PythonConflictExplainer.of(context, this, request),
                PythonConflictExplainer.of(context, this, nothing));
        boolean changedOnly = !request.moves().isEmpty()
                || !request.unlocked().isEmpty()
                || request.goal() == Resolution.Goal.REFRESH;
        try {
            return context.offline()
                    ? UnlockedProjectCheck.unchecked(manifest, "that needs the network")
                    : SourceBuildGuard.noted(check.run(changedOnly), session.notes());
        } catch (PipCommand.Missing e) {
            return UnlockedProjectCheck.unchecked(manifest, e.getMessage());
        } catch (SourceBuildGuard.Needed e) {
            return UnlockedProjectCheck.unchecked(
                    manifest, "a package that one of its dependencies names by address would have to be built");
        }
    }

    /** Beside uv or Poetry the environment is theirs. Files for other purposes, such as docs, may not fit into one. */
    @Override
    public Optional<DependencyInstaller> installer() {
        List<String> chosen = Stream.of(
                        List.of("requirements.txt", "requirements/base.txt"),
                        List.of(
                                "requirements-dev.txt",
                                "requirements_dev.txt",
                                "dev-requirements.txt",
                                "requirements/dev.txt"))
                .flatMap(names -> names.stream()
                        .filter(name -> files.exists(FileSnapshot.join(directory(), name)))
                        .limit(1))
                .toList();
        Optional<Pyproject> project = packages.map(LocalPackages::top)
                .filter(top -> chosen.isEmpty() && top.name().isPresent());
        if (besideOtherManager
                || FileSnapshot.fileName(directory()).matches("docs?")
                || (chosen.isEmpty() && project.isEmpty())) {
            return Optional.empty();
        }
        return environment.installer(environment::exists, (context, scripts) -> {
            List<UnaryOperator<Command>> runs = new ArrayList<>();
            chosen.forEach(name -> runs.add(pip -> pip.option("--requirement=", name)));
            project.map(top -> top.root().at("project", "dependencies").strings())
                    .filter(needs -> scripts || !needs.isEmpty())
                    .ifPresent(needs -> runs.add(pip -> scripts ? pip.with("--editable", ".") : pip.operands(needs)));
            PipCommand.install(context, environment, python(), runs, scripts);
        });
    }
}
