package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.Publisher;
import dev.versionx.ecosystem.ReleasablePackage;
import dev.versionx.files.ScratchCopy;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.host.Memo;
import dev.versionx.http.Http;
import dev.versionx.http.Request;
import dev.versionx.json.Json;
import dev.versionx.json.JsonDocument;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** Publishes with the project's own package manager, to the registry that its settings or the package name. */
final class NpmPublisher implements Publisher {
    private static final List<String> SCRIPTS =
            List.of("prepublishOnly", "prepublish", "prepack", "prepare", "postpack", "publish", "postpublish");

    private final NpmProject project;
    private final Memo<Boolean, RegistryAccess> access = new Memo<>();

    NpmPublisher(NpmProject project) {
        this.project = project;
    }

    @Override
    public String destination(Context context, ReleasablePackage released) {
        return UntrustedText.withoutCredentials(registry(settings(context), released));
    }

    private RegistryAccess settings(Context context) {
        return access.get(true, () -> project.client().access(context));
    }

    @Override
    public boolean has(Context context, Http http, ReleasablePackage released, String version) {
        RegistryAccess settings = settings(context);
        String name = released.name();
        Request request = Request.of(registry(settings, released) + name.replace("/", "%2f"), name)
                .header("Accept", "application/json");
        return http.get(context, settings.authorize(request, name))
                .map(response -> response.parse(body -> Json.MAPPER.readTree(body))
                        .path("versions")
                        .has(version))
                .orElse(false);
    }

    /** For npm a scope's registry comes before the package's plain one, and for the others after it. */
    private String registry(RegistryAccess settings, ReleasablePackage released) {
        JsonDocument own = manifest(released).json().at("publishConfig");
        Optional<String> scope = RegistryAccess.scope(released.name());
        return RegistryAccess.withSlash(scope.flatMap(
                        name -> own.at(name + ":registry").string())
                .or(() -> own.at("registry")
                        .string()
                        .filter(unused -> scope.isEmpty()
                                || !project.manager().equals("npm")
                                || settings.registry(released.name()).equals(settings.registry("unscoped"))))
                .orElseGet(() -> settings.publishRegistry(released.name())));
    }

    @Override
    public boolean runsCode(ReleasablePackage released) {
        return SCRIPTS.stream()
                .anyMatch(script ->
                        manifest(released).json().at("scripts", script).exists());
    }

    @Override
    public boolean spendsCredentials(Context context, ReleasablePackage released) {
        return manifest(released).json().at("publishConfig").entries().stream()
                        .anyMatch(setting -> setting.key().endsWith("registry"))
                && project.client().hasLooseToken(context);
    }

    @Override
    public List<Command> commands(
            Context context, ScratchCopy scratch, ReleasablePackage released, ReleaseTask.Publish step) {
        Command command = PackageManagerCommand.require(
                        context,
                        project.manager(),
                        PackageManagerCommand.howToGet(project.client().root(), project.manager()))
                .in(project.client()
                        .root()
                        .files()
                        .root()
                        .resolve(released.directory())
                        .normalize());
        addVerb(command, step.version());
        if (step.channel() != null) {
            command.with("--tag").operands(step.channel());
        }
        if (step.access() != null
                && !manifest(released).json().at("publishConfig", "access").exists()) {
            command.with("--access").operands(Wording.id(step.access()));
        }
        return List.of(command);
    }

    /** The release has made its own checks of git, and has set the version already. */
    private void addVerb(Command command, String version) {
        command.withIf(project.client() instanceof YarnBerry, "npm")
                .with("publish")
                .withIf(project.client() instanceof Pnpm, "--no-git-checks");
        if (project.client() instanceof YarnClassic) {
            command.with("--non-interactive", "--no-git-tag-version", "--new-version")
                    .operands(version);
        }
    }

    private PackageJson manifest(ReleasablePackage released) {
        return Objects.requireNonNull(project.manifests().get(released.manifest()));
    }
}
