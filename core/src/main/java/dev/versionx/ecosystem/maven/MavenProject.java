package dev.versionx.ecosystem.maven;

import dev.versionx.ecosystem.DependencyInstaller;
import dev.versionx.ecosystem.Resolution;
import dev.versionx.ecosystem.ResolutionConflict;
import dev.versionx.ecosystem.ResolvableProject;
import dev.versionx.ecosystem.SensitiveSetting;
import dev.versionx.ecosystem.WorkspacePackage;
import dev.versionx.files.FileSnapshot;
import dev.versionx.files.ScratchCopy;
import dev.versionx.host.Context;
import dev.versionx.host.Memo;
import dev.versionx.http.Http;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** A Maven reactor. Maven is never run to plan, so the extensions and JVM options in {@code .mvn} need no trust. */
final class MavenProject implements ResolvableProject {
    private final FileSnapshot files;
    private final String directory;
    private final MavenConfig config;
    private final ReactorDependencyReader modules;

    MavenProject(FileSnapshot files, String manifest) {
        this.files = files;
        directory = FileSnapshot.parent(manifest);
        config = MavenConfig.find(files, directory);
        Reactor reactor = new Reactor(files, manifest, config.arguments().properties());
        Optional<Pom> extensions = config.base().equals(directory)
                ? files.attempt(() -> files.read(config.file("extensions.xml")).map(Pom::new))
                        .flatMap(found -> found)
                : Optional.empty();
        modules = new ReactorDependencyReader(reactor, extensions);
    }

    @Override
    public String manager() {
        return "maven";
    }

    @Override
    public String directory() {
        return directory;
    }

    @Override
    public List<WorkspacePackage> members() {
        return modules.members();
    }

    @Override
    public boolean standsAlone() {
        return files.exists(FileSnapshot.join(directory, ".mvn"));
    }

    @Override
    public List<SensitiveSetting> sensitiveSettings(Context context) {
        return MavenSettings.ifReadable(() -> sensitiveIn(settings(context)));
    }

    private List<SensitiveSetting> sensitiveIn(MavenSettings settings) {
        PomRepositories repositories = new PomRepositories(settings, config);
        Stream<SensitiveSetting> addresses = modules.uses().values().stream()
                .flatMap(use ->
                        Stream.of(PomRepositories.Scope.of(use), new PomRepositories.Scope(use.lineage(), "", false)))
                .distinct()
                .flatMap(scope -> repositories.local(scope).stream())
                .flatMap(remote -> remote.sensitive().stream());
        return Stream.concat(settings.sensitive().stream(), addresses)
                .distinct()
                .toList();
    }

    @Override
    public MavenRegistry registry(Context context, Http http) {
        MavenSettings settings = settings(context);
        // Throws what sensitiveSettings passed over, before anything is asked.
        sensitiveIn(settings);
        PomRepositories repositories = new PomRepositories(settings, config);
        Optional<MinimumMavenVersion> inUse = files.peek(config.file("wrapper/maven-wrapper.properties"))
                .flatMap(MinimumMavenVersion::inWrapper)
                .or(() -> settings.maven()
                        .flatMap(MavenHome::version)
                        .map(version -> new MinimumMavenVersion(version, "this machine has")));
        Memo<PomRepositories.Scope, List<RemoteRepository>> remotes = new Memo<>();
        PublishedPomFetcher poms = new PublishedPomFetcher(http);
        return new MavenRegistry(http, poms, members(), (asking, dependency) -> {
            ReactorDependencyReader.Use use =
                    Objects.requireNonNull(modules.uses().get(dependency));
            PomRepositories.Scope scope = PomRepositories.Scope.of(use);
            return new MavenRegistry.Search(
                    remotes.get(scope, () -> repositories.all(asking, poms, scope)),
                    use.declaration().role() == Pom.Role.PLUGIN
                            ? MinimumMavenVersion.promisedBy(use.lineage()).or(() -> inUse)
                            : Optional.empty(),
                    use.declaration().role() == Pom.Role.PLUGIN);
        });
    }

    private MavenSettings settings(Context context) {
        return new MavenSettings(context, files.root().resolve(directory).normalize(), config);
    }

    @Override
    public Resolution resolve(Context context, ScratchCopy scratch, Resolution.Request request) {
        List<ResolutionConflict> conflicts =
                new InheritedVersions(modules, () -> registry(context, new Http())).conflicts(context, request.moves());
        if (!conflicts.isEmpty()) {
            return Resolution.refused(conflicts);
        }
        List<String> notes = new ArrayList<>(new ManagedVersionOverrides(modules, request.moves())
                .notes(context, () -> registry(context, new Http())));
        notes.addAll(uncheckedNote("Maven", request));
        return new Resolution(Map.of(), notes);
    }

    static List<String> uncheckedNote(String manager, Resolution.Request request) {
        return request.moves().isEmpty()
                ? List.of()
                : List.of(manager + " was not run: each new version is in a repository, but the result is not resolved"
                        + (request.cutOff() == null
                                ? "."
                                : ", and the minimum age does not reach transitive dependencies."));
    }

    @Override
    public Optional<DependencyInstaller> installer() {
        return Optional.of(new MavenInstaller(files.root().resolve(directory).normalize()));
    }
}
