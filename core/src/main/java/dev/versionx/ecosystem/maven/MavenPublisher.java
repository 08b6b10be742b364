package dev.versionx.ecosystem.maven;

import dev.versionx.ecosystem.Project;
import dev.versionx.ecosystem.Publisher;
import dev.versionx.ecosystem.ReleasablePackage;
import dev.versionx.ecosystem.SensitiveSetting;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.files.ScratchCopy;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.host.Memo;
import dev.versionx.http.Http;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.text.UntrustedText;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs {@code mvn deploy} for one module at a time. */
final class MavenPublisher implements Publisher {
    private static final String CENTRAL_PLUGIN = "central-publishing-maven-plugin";

    private final Path root;
    private final Path directory;
    private final MavenConfig config;
    private final Map<String, PomParentChain> modules;
    private final Memo<Boolean, MavenSettings> settings = new Memo<>();

    MavenPublisher(Project project, FileSnapshot files) {
        this.root = files.root();
        this.directory = files.root().resolve(project.directory()).normalize();
        this.config = MavenConfig.find(files, project.directory());
        this.modules = MavenReleaseSupport.modules(project, files);
    }

    static boolean skips(PomParentChain lineage) {
        return plugins(lineage, "maven-deploy-plugin")
                .map(plugin -> lineage.expand(plugin.value("configuration", "skip"), ""))
                .filter(value -> !value.isEmpty())
                .findFirst()
                .or(() -> lineage.value("maven.deploy.skip", ""))
                .filter(value -> value.equals("true") || value.equals("releases"))
                .isPresent();
    }

    private static Stream<XmlElement> plugins(PomParentChain lineage, String artifact) {
        return lineage.poms().stream()
                .flatMap(pom -> pom.declarations().stream()
                        .map(Pom.Declaration::element)
                        .filter(plugin -> pom.equals(lineage.pom())
                                || !plugin.value("inherited").equals("false")))
                .filter(plugin -> plugin.value("artifactId").equals(artifact));
    }

    @Override
    public String destination(Context context, ReleasablePackage released) {
        RemoteRepository remote = remote(context, released);
        return remote.url().startsWith("file:")
                ? remote.id() + " (a directory)"
                : UntrustedText.withoutCredentials(remote.url());
    }

    @Override
    public boolean has(Context context, Http http, ReleasablePackage released, String version) {
        return remote(context, released)
                .versions(context, http, released.name())
                .filter(versions -> versions.contains(version))
                .isPresent();
    }

    @Override
    public boolean spendsCredentials(Context context, ReleasablePackage released) {
        RemoteRepository remote = remote(context, released);
        return !remote.headers().isEmpty() || remote.sensitive().isPresent();
    }

    /** Mirrors stand in for what is fetched, and never for where a release goes. */
    private RemoteRepository remote(Context context, ReleasablePackage released) {
        MavenSettings user = settings.get(true, () -> new MavenSettings(context, directory, config));
        PomParentChain lineage = Objects.requireNonNull(modules.get(released.name()));
        UnaryOperator<String> own = text -> lineage.expand(text, "")
                .replaceAll(
                        "\\$\\{(project\\.)?basedir}",
                        Matcher.quoteReplacement(
                                root.resolve(released.directory()).normalize().toString()));
        UnaryOperator<String> expand = text -> user.expand(own.apply(text));
        RepositoryRouter routing = new RepositoryRouter(user);
        return Stream.of("${altReleaseDeploymentRepository}", "${altDeploymentRepository}")
                .map(property -> expand.apply(property).split("::", -1))
                .filter(parts -> parts.length > 1)
                .map(parts -> new DeclaredRepository(parts[0], parts[parts.length - 1], true, ""))
                .findFirst()
                .or(() -> lineage.poms().stream()
                        .flatMap(pom -> Stream.concat(user.activeProfiles(pom).stream(), Stream.of(pom.root())))
                        .flatMap(base -> base.all("distributionManagement", "repository").stream())
                        .map(found -> new DeclaredRepository(
                                expand.apply(found.value("id")),
                                own.apply(found.value("url")),
                                true,
                                released.manifest()))
                        .findFirst())
                .map(target -> new RemoteRepository(
                        target.id(),
                        user.expand(target.url()),
                        routing.credentials(target.id()),
                        routing.route(user.expand(target.url())),
                        Optional.empty(),
                        Optional.of(new SensitiveSetting(
                                        target.file(),
                                        "repository " + target,
                                        target.url(),
                                        SensitiveSetting.Use.LOOKUP))
                                .filter(unused -> target.url().contains("${")),
                        routing.undecrypted(target.id())))
                .or(() -> plugins(lineage, CENTRAL_PLUGIN)
                        .findAny()
                        .flatMap(unused ->
                                routing.remotes(user.builtIn(false)).stream().findFirst()))
                .orElseThrow(() -> new VersionxException(
                        ErrorCode.CONFIG_INVALID,
                        released.manifest() + " names no repository to deploy " + released.name() + " to",
                        "Add <distributionManagement>, or set the property maven.deploy.skip to true."));
    }

    /** A module that is built alone takes its neighbours from the local repository, so they are installed first. */
    @Override
    public List<Command> commands(
            Context context, ScratchCopy scratch, ReleasablePackage released, ReleaseTask.Publish step) {
        Supplier<Command> mvn = () -> MavenInstaller.program(context, directory)
                .in(directory)
                .with("--batch-mode", "--quiet", "--projects")
                .operands(released.name());
        Set<String> parents = Objects.requireNonNull(modules.get(released.name())).poms().stream()
                .map(Pom::path)
                .collect(Collectors.toSet());
        boolean isParentOnly = Objects.requireNonNull(modules.get(released.name()))
                .pom()
                .root()
                .value("packaging")
                .equals("pom");
        return isParentOnly || released.links().stream().allMatch(link -> parents.contains(link.target()))
                ? List.of(mvn.get().with("deploy"))
                : List.of(
                        mvn.get().with("--also-make", "-DskipTests", "install"),
                        mvn.get().with("deploy"));
    }
}
