package dev.versionx.ecosystem.maven;

import dev.versionx.ecosystem.Resolution;
import dev.versionx.ecosystem.ResolvableProject;
import dev.versionx.ecosystem.SensitiveSetting;
import dev.versionx.ecosystem.WorkspacePackage;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.files.ScratchCopy;
import dev.versionx.host.Context;
import dev.versionx.host.Memo;
import dev.versionx.http.Http;
import dev.versionx.registry.Dependency;
import dev.versionx.registry.Registry;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A Gradle build, as far as one version catalog and the scripts at its top show it. Gradle is never run. */
final class GradleProject implements ResolvableProject {
    private static final List<String> SCRIPTS =
            List.of("settings.gradle.kts", "settings.gradle", "build.gradle.kts", "build.gradle");
    private static final List<String> RECORDS = List.of("gradle.lockfile", "gradle/verification-metadata.xml");

    private final FileSnapshot files;
    private final String directory;
    private final List<WorkspacePackage> members;

    GradleProject(FileSnapshot files, String manifest) {
        this.files = files;
        String folder = FileSnapshot.parent(manifest);
        directory = FileSnapshot.fileName(folder).equals("gradle") ? FileSnapshot.parent(folder) : folder;
        // A broken catalog still opens, so that a build beside a Maven project counts and its error is reported.
        members = files.attempt(() -> new GradleVersionCatalog(files.require(manifest)).member(manifest)).stream()
                .toList();
    }

    @Override
    public String manager() {
        return "gradle";
    }

    @Override
    public String directory() {
        return directory;
    }

    @Override
    public List<WorkspacePackage> members() {
        return members;
    }

    @Override
    public boolean standsAlone() {
        return SCRIPTS.stream().anyMatch(script -> files.exists(FileSnapshot.join(directory, script)));
    }

    @Override
    public List<SensitiveSetting> sensitiveSettings(Context context) {
        return MavenSettings.ifReadable(() -> sensitiveIn(new Sources(context)));
    }

    private List<SensitiveSetting> sensitiveIn(Sources sources) {
        return members.stream()
                .flatMap(member -> member.dependencies().stream())
                .flatMap(dependency -> sources.remotes(dependency).stream())
                .flatMap(remote -> remote.sensitive().stream())
                .distinct()
                .toList();
    }

    @Override
    public Registry registry(Context context, Http http) {
        Sources sources = new Sources(context);
        return new MavenRegistry(http, new PublishedPomFetcher(http), members, (asking, dependency) -> {
            List<RemoteRepository> remotes = sources.remotes(dependency);
            if (!remotes.isEmpty()
                    && remotes.stream().allMatch(remote -> remote.url().isEmpty())) {
                throw new VersionxException(
                        ErrorCode.TOOL_FAILED,
                        "Cannot look up " + dependency.packageName() + ": the addresses of "
                                + remotes.stream().map(RemoteRepository::id).toList()
                                + " are built into Gradle, which is not installed",
                        "Run ./gradlew --version once, or name a mirror in ~/.m2/settings.xml.");
            }
            return new MavenRegistry.Search(remotes, Optional.empty(), GradleVersionCatalog.isPlugin(dependency));
        });
    }

    @Override
    public Resolution resolve(Context context, ScratchCopy scratch, Resolution.Request request) {
        List<String> notes = new ArrayList<>(MavenProject.uncheckedNote("Gradle", request));
        RECORDS.stream()
                .map(name -> FileSnapshot.join(directory, name))
                .filter(path -> !request.moves().isEmpty() && files.exists(path))
                .forEach(path ->
                        notes.add(path + " is not updated, since Gradle is not run: have Gradle write it again."));
        return new Resolution(Map.of(), notes);
    }

    /** The scripts' repositories, with Maven's standing in for {@code mavenCentral()} and where the scripts name none. */
    private final class Sources {
        private final MavenSettings settings;
        private final List<GradleScript.Declared> declared;
        private final Optional<GradleInstallation> gradle;
        private final Memo<DeclaredRepository, List<DeclaredRepository>> addresses = new Memo<>();

        Sources(Context context) {
            settings = new MavenSettings(context, files.root().resolve(directory), MavenConfig.none(files.root()));
            declared = SCRIPTS.stream()
                    .flatMap(script -> files.peek(FileSnapshot.join(directory, script)).stream())
                    .flatMap(script -> GradleScript.repositories(script).stream())
                    .toList();
            gradle = GradleInstallation.find(context);
        }

        List<RemoteRepository> remotes(Dependency dependency) {
            boolean plugin = GradleVersionCatalog.isPlugin(dependency);
            // A catalog's libraries are also the build logic's, which takes them from the plugins' repositories.
            List<DeclaredRepository> repositories = declared.stream()
                    .filter(found -> (found.plugins() || !plugin) && found.serves(dependency.packageName()))
                    .map(GradleScript.Declared::repository)
                    .collect(Collectors.toCollection(ArrayList::new));
            if (declared.stream().noneMatch(found -> found.plugins() == plugin)) {
                if (plugin) {
                    repositories.add(new DeclaredRepository(GradleScript.PORTAL, "", true, ""));
                    declared.stream()
                            .filter(found -> found.serves(dependency.packageName()))
                            .forEach(found -> repositories.add(found.repository()));
                }
                repositories.add(new DeclaredRepository(DeclaredRepository.CENTRAL, "", true, ""));
            }
            return new RepositoryRouter(settings)
                    .remotes(repositories.stream()
                            .flatMap(repository -> addresses.get(repository, () -> withAddress(repository)).stream())
                            .toList());
        }

        private List<DeclaredRepository> withAddress(DeclaredRepository repository) {
            Stream<DeclaredRepository> meant =
                    repository.url().isEmpty() && repository.id().equals(DeclaredRepository.CENTRAL)
                            ? Stream.concat(settings.repositories(false).stream(), settings.builtIn(false).stream())
                            : Stream.of(repository);
            return meant.map(found -> found.url().isEmpty()
                            ? new DeclaredRepository(
                                    found.id(),
                                    gradle.flatMap(home -> home.address(found.id()))
                                            .orElse(""),
                                    true,
                                    "")
                            : found)
                    .toList();
        }
    }
}
