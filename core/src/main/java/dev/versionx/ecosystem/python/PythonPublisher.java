package dev.versionx.ecosystem.python;

import dev.versionx.ecosystem.Project;
import dev.versionx.ecosystem.Publisher;
import dev.versionx.ecosystem.ReleasablePackage;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.files.ScratchCopy;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.host.Memo;
import dev.versionx.http.Http;
import dev.versionx.http.Request;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.text.UntrustedText;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Builds and uploads with uv or Poetry, and for a project of pip with build and twine. */
final class PythonPublisher implements Publisher {
    /** Poetry takes a repository only as a flag. */
    private static final String POETRY_REPOSITORY = "VERSIONX_POETRY_REPOSITORY";

    private final Project project;
    private final FileSnapshot files;
    private final Memo<Boolean, Target> target = new Memo<>();

    /** {@code index} lists what has been uploaded, and the manager knows the place of an upload by {@code name}, if it has one. */
    private record Target(ConfiguredIndex index, Optional<String> name) {}

    PythonPublisher(Project project, FileSnapshot files) {
        this.project = project;
        this.files = files;
    }

    @Override
    public String destination(Context context, ReleasablePackage released) {
        return target(context).index().plainAddress();
    }

    @Override
    public boolean has(Context context, Http http, ReleasablePackage released, String version) {
        String name = Pep508Requirement.normalize(released.name());
        return SimpleIndexPage.read(context, http, target(context).index(), name).stream()
                .anyMatch(file -> file.versionOf(name).equals(PythonVersion.parse(version)));
    }

    private Target target(Context context) {
        return target.get(true, () -> switch (project.manager()) {
            case "uv" -> ofUv(context);
            case "poetry" -> ofPoetry(context);
            default -> ofTwine(context);
        });
    }

    private Pyproject top() {
        return new Pyproject(files.require(FileSnapshot.join(project.directory(), Pyproject.NAME)));
    }

    /** An index that has a publish-url is taken where it is the only one. */
    private Target ofUv(Context context) {
        UvSettings settings = new UvSettings(context, files, new LocalPackages(files, top(), List.of()));
        Optional<String> address = settings.string("publish-url");
        List<String> named = settings.nodes("index")
                .flatMap(indexes -> indexes.elements().stream())
                .filter(index -> index.at("publish-url").exists())
                .flatMap(index -> index.at("name").string().stream())
                .filter(name ->
                        context.variable("UV_PUBLISH_INDEX").map(name::equals).orElse(address.isEmpty()))
                .distinct()
                .toList();
        if (named.size() == 1) {
            return new Target(settings.searchOrder(named.get(0)).get(0).get(0), Optional.of(named.get(0)));
        } else if (!named.isEmpty() || context.variable("UV_PUBLISH_INDEX").isPresent()) {
            throw new VersionxException(
                    ErrorCode.CONFIG_INVALID,
                    "It is not clear which index uv is to publish " + top().path() + " to",
                    "Set UV_PUBLISH_INDEX to the name of an index that has a publish-url.");
        }
        return new Target(
                settings.ready(address.map(upload -> context.variable("UV_PUBLISH_CHECK_URL")
                                .or(() -> settings.string("check-url"))
                                .map(ConfiguredIndex::at)
                                .orElse(beside(upload)))
                        .orElseGet(settings::builtIn)),
                Optional.empty());
    }

    private Target ofPoetry(Context context) {
        PoetrySettings settings = new PoetrySettings(context, files, top());
        return context.variable(POETRY_REPOSITORY)
                .map(name -> new Target(
                        beside(settings.setting("repositories", name, "url")
                                        .orElseThrow(() -> new VersionxException(
                                                ErrorCode.CONFIG_INVALID,
                                                POETRY_REPOSITORY + " is " + UntrustedText.quote(name)
                                                        + ", which Poetry does not know",
                                                "Run: poetry config repositories.NAME ADDRESS")))
                                .signedWith(signature(
                                        settings.setting("http-basic", name, "username"),
                                        settings.setting("http-basic", name, "password"))),
                        Optional.of(name)))
                .orElseGet(() -> new Target(settings.builtIn(), Optional.empty()));
    }

    private static Target ofTwine(Context context) {
        Optional<String> address = context.variable("TWINE_REPOSITORY_URL");
        if (address.isEmpty()
                && context.variable("TWINE_REPOSITORY")
                        .filter(name -> !name.equals("pypi"))
                        .isPresent()) {
            throw new VersionxException(
                    ErrorCode.CONFIG_INVALID,
                    "TWINE_REPOSITORY names a repository whose index is not known",
                    "Set TWINE_REPOSITORY_URL.");
        }
        return new Target(
                address.map(upload -> beside(upload)
                                .signedWith(signature(
                                        context.variable("TWINE_USERNAME"), context.variable("TWINE_PASSWORD"))))
                        .orElseGet(() -> ConfiguredIndex.at(IndexSettings.defaultInHelp(
                                PipCommand.command(context).with("--isolated", "install", "--help"), "--index-url"))),
                Optional.empty());
    }

    /** Servers keep their index at simple/, beside the address for uploads. */
    private static ConfiguredIndex beside(String upload) {
        return ConfiguredIndex.at(upload.replaceFirst("(/legacy)?/*$", "") + "/simple");
    }

    private static @Nullable String signature(Optional<String> user, Optional<String> password) {
        return user.map(name -> Request.basic(name + ":" + password.orElse(""))).orElse(null);
    }

    @Override
    public List<Command> commands(
            Context context, ScratchCopy scratch, ReleasablePackage released, ReleaseTask.Publish step) {
        Path directory = files.root().resolve(released.directory()).normalize();
        String built = scratch.aside("dist").toString();
        List<String> name = target(context).name().stream().toList();
        return switch (project.manager()) {
            case "uv" ->
                List.of(
                        UvProject.uv(context)
                                .in(directory)
                                .with("build", "--out-dir")
                                .operands(built),
                        UvProject.uv(context)
                                .in(directory)
                                .with("publish")
                                .withIf(!name.isEmpty(), "--index")
                                .operands(name)
                                .operands(built + "/*"));
            case "poetry" ->
                List.of(PoetryCommand.command(context)
                        .in(directory)
                        .with("publish", "--build", "--dist-dir")
                        .operands(built)
                        .withIf(!name.isEmpty(), "--repository")
                        .operands(name));
            default ->
                List.of(
                        Command.require(context, "pyproject-build", "Install it with: pipx install build")
                                .in(directory)
                                .with("--outdir")
                                .operands(built),
                        Command.require(context, "twine", "Install it with: pipx install twine")
                                .in(directory)
                                .with("upload", "--non-interactive")
                                .operands(built + "/*"));
        };
    }
}
