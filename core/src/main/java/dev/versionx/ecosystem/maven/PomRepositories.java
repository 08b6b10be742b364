package dev.versionx.ecosystem.maven;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.host.Context;
import dev.versionx.host.Memo;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The repositories that Maven would ask on a module's behalf. */
final class PomRepositories {
    /** The part of a declaration that decides where it is looked for. */
    record Scope(PomParentChain lineage, String profile, boolean plugins) {
        static Scope of(ReactorDependencyReader.Use use) {
            Pom.Role role = use.declaration().role();
            return new Scope(
                    use.lineage(), use.declaration().profile(), role == Pom.Role.PLUGIN || role == Pom.Role.TOOL);
        }
    }

    private final MavenSettings settings;
    private final MavenConfig config;
    private final RepositoryRouter routing;
    private final Memo<Boolean, List<DeclaredRepository>> builtIn = new Memo<>();

    PomRepositories(MavenSettings settings, MavenConfig config) {
        this.settings = settings;
        this.config = config;
        this.routing = new RepositoryRouter(settings);
    }

    /** Those that are known without the network. */
    List<RemoteRepository> local(Scope scope) {
        return remotes(scope, List.of());
    }

    /**
     * With those that external parents declare. Nobody has trusted such a POM, so it gets none of the user's variables,
     * and credentials only for a host that gets some anyway.
     */
    List<RemoteRepository> all(Context context, PublishedPomFetcher poms, Scope scope) {
        List<RemoteRepository> forParents = local(new Scope(scope.lineage(), "", false));
        if (forParents.stream().anyMatch(remote -> remote.url().isEmpty())) {
            throw new VersionxException(
                    ErrorCode.TOOL_FAILED,
                    "mvn is not on PATH, and only Maven knows the address of its central repository",
                    MavenHome.HOW_TO_GET);
        }
        List<RemoteRepository> local = local(scope);
        Set<String> authorized = Stream.concat(local.stream(), forParents.stream())
                .filter(remote -> !remote.headers().isEmpty())
                .map(RemoteRepository::origin)
                .collect(Collectors.toSet());
        return remotes(scope, inherited(scope, poms.complete(context, forParents, scope.lineage()))).stream()
                .map(remote -> remote.sensitive().isEmpty() || authorized.contains(remote.origin())
                        ? remote
                        : remote.anonymous())
                .toList();
    }

    private static List<DeclaredRepository> inherited(Scope scope, PomParentChain whole) {
        return whole.poms().stream()
                .skip(scope.lineage().poms().size())
                .flatMap(pom ->
                        DeclaredRepository.under(
                                pom.root(), scope.plugins(), pom.name(), text -> whole.expand(text, ""))
                                .stream())
                .filter(repository -> repository.url().matches("https?://[^$]+"))
                .toList();
    }

    private List<RemoteRepository> remotes(Scope scope, List<DeclaredRepository> inherited) {
        List<DeclaredRepository> declared = new ArrayList<>(settings.repositories(scope.plugins()));
        for (Pom pom : scope.lineage().poms()) {
            List<XmlElement> bases = new ArrayList<>(settings.activeProfiles(pom));
            pom.root().all("profiles", "profile").stream()
                    .filter(profile -> Pom.profileId(profile).equals(scope.profile()))
                    .forEach(bases::add);
            bases.add(pom.root());
            for (XmlElement base : bases) {
                String profile = base.equals(pom.root()) ? scope.profile() : Pom.profileId(base);
                declared.addAll(DeclaredRepository.under(
                        base, scope.plugins(), pom.path(), text -> expand(text, scope.lineage(), profile)));
            }
        }
        declared.addAll(inherited);
        declared.addAll(builtIn.get(scope.plugins(), () -> settings.builtIn(scope.plugins())));
        return routing.remotes(declared);
    }

    /** Expands what the workspace itself defines. What is left is the user's, and needs trust. */
    private String expand(String text, PomParentChain lineage, String profile) {
        Path directory = config.workspace()
                .resolve(FileSnapshot.parent(lineage.pom().path()))
                .normalize();
        return PropertyInterpolator.expand(text, name -> switch (name) {
            case "basedir", "project.basedir", "pom.basedir" -> Optional.of(directory.toString());
            case "project.baseUri" -> Optional.of("file://" + directory + "/");
            default ->
                settings.overrides(name)
                        ? Optional.empty()
                        : config.directoryNamed(name).or(() -> lineage.value(name, profile));
        });
    }
}
