package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.SensitiveSetting;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.ScratchCopy;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.json.Json;
import dev.versionx.json.JsonDocument;
import dev.versionx.text.TextFile;
import dev.versionx.version.SemVer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import tools.jackson.databind.node.ObjectNode;

/** Bun, from version 1.2, whose lockfile is text. */
record Bun(NpmProjectRoot root) implements PackageManager {
    static final String LOCKFILE = "bun.lock";
    static final String BINARY_LOCKFILE = "bun.lockb";
    private static final String EMPTY_PACKAGE = "versionx-empty-package";

    /** No plan can carry a patch to the binary lockfile, and leaving it behind would break the project's installs. */
    static Bun of(NpmProjectRoot root) {
        if (root.lockfile().isEmpty() && root.files().exists(root.path(BINARY_LOCKFILE))) {
            throw new VersionxException(
                    ErrorCode.CONFIG_INVALID,
                    root.path(BINARY_LOCKFILE) + " is binary, so a plan cannot change it",
                    "Convert it with: bun install --save-text-lockfile --frozen-lockfile --lockfile-only");
        }
        return new Bun(root);
    }

    @Override
    public String name() {
        return "bun";
    }

    @Override
    public List<ManifestEntry> catalogs() {
        return root.manifest().catalogs();
    }

    @Override
    public List<JsonDocument> overrides() {
        return Stream.of("overrides", "resolutions")
                .map(root.manifest().json()::at)
                .toList();
    }

    @Override
    public List<JsonDocument> patchedDependencies() {
        return List.of(root.manifest().json().at("patchedDependencies"));
    }

    private Optional<Bunfig> bunfig() {
        return root.files().peek(root.path(Bunfig.NAME)).map(Bunfig::parse);
    }

    /** A token with no address, which Bun sends to whichever registry a repository names. */
    private static Optional<String> looseToken(Context context) {
        return firstOf(context, "BUN_CONFIG_TOKEN", "NPM_CONFIG_TOKEN", "npm_config_token");
    }

    private static Optional<String> firstOf(Context context, String... variables) {
        return Arrays.stream(variables)
                .flatMap(name -> context.variable(name).stream())
                .findFirst();
    }

    @Override
    public List<SensitiveSetting> sensitiveSettings(Context context) {
        boolean loose = hasLooseToken(context);
        Npmrc npmrc = Npmrc.ofProject(root);
        return Stream.of(
                        npmrc.sensitive(root, Set.of()),
                        loose ? npmrc.registries(root) : List.<SensitiveSetting>of(),
                        bunfig().map(settings -> settings.sensitive(root, loose))
                                .orElse(List.of()))
                .flatMap(List::stream)
                .toList();
    }

    @Override
    public boolean hasLooseToken(Context context) {
        return looseToken(context).isPresent()
                || Bunfig.ofUser(context).filter(Bunfig::hasLooseCredentials).isPresent()
                || PackageManager.super.hasLooseToken(context);
    }

    /** Variables outrank any bunfig.toml, and those any .npmrc. */
    @Override
    public NpmrcRegistryAccess access(Context context) {
        List<Bunfig> bunfigs = Stream.concat(bunfig().stream(), Bunfig.ofUser(context).stream())
                .toList();
        List<Npmrc> layers = new ArrayList<>();
        firstOf(context, "BUN_CONFIG_REGISTRY", "NPM_CONFIG_REGISTRY", "npm_config_registry")
                .ifPresent(address -> layers.add(Npmrc.of("the environment", "registry", address)));
        bunfigs.forEach(settings -> layers.add(settings.routes()));
        layers.add(Npmrc.ofProject(root));
        RegistryAccess routes = access(context, layers);
        layers.addAll(
                0,
                bunfigs.stream()
                        .map(settings -> settings.credentials(context, routes))
                        .toList());
        looseToken(context)
                .ifPresent(token -> layers.add(
                        0,
                        Npmrc.of(
                                "the environment",
                                RegistryAccess.withoutScheme(routes.registry("")) + ":_authToken",
                                token)));
        return access(context, layers);
    }

    private NpmrcRegistryAccess access(Context context, List<Npmrc> layers) {
        return new NpmrcRegistryAccess(
                context.withCwd(root.location()),
                layers,
                () -> PackageManagerCommand.ask(context, "npm", "registry").orElseGet(() -> builtInRegistry(context)),
                settings -> settings.get("minimumReleaseAge")
                        .flatMap(seconds ->
                                RegistryAccess.ago(context, "minimumReleaseAge", seconds, Duration.ofSeconds(1))));
    }

    /** Bun has no command that prints its registry, but says where its own package lies. */
    private String builtInRegistry(Context context) {
        try (ScratchCopy empty = ScratchCopy.create(context, root.files().root())) {
            empty.write(PackageJson.NAME, "{}");
            Command.Result result = command(context, empty.path("."))
                    .with("pm", "view", "bun", "dist.tarball")
                    .run();
            int end = result.stdout().indexOf("bun/-/");
            if (!result.succeeded() || end < 0) {
                throw result.failure(
                        "No setting names a registry, and bun does not say which it uses",
                        "Set install.registry in bunfig.toml.");
            }
            return result.stdout().substring(0, end).strip();
        }
    }

    private Command command(Context context, Path directory) {
        return PackageManagerCommand.require(context, name(), PackageManagerCommand.howToGet(root, name()))
                .in(directory);
    }

    private ManagerLocator.Found program(Context context, Path directory) {
        return new ManagerLocator(root, name(), name(), ">=1.2", "1")
                .find(context, false, found -> command(found, directory));
    }

    private Command installIn(Context context, Path directory) {
        return command(context, directory).with("install", "--no-progress").withIf(context.offline(), "--offline");
    }

    /** A .env file could name the program that git starts. */
    @Override
    public Command install(Context context, boolean scripts) {
        return installIn(program(context, root.location()).context(), root.location())
                .with("--frozen-lockfile")
                .withIf(!scripts, "--ignore-scripts", "--no-env-file");
    }

    @Override
    public Locker locker(ResolutionJob job) {
        Npmrc.ofProject(root).writeTo(job, Set.of());
        bunfig().ifPresent(settings -> settings.writeTo(job));
        job.copyPatches(root.manifest().json().at("patchedDependencies"));
        ManagerLocator.Found found = program(job.context(), job.directory());
        SemVer version = found.version();

        job.uses(name(), version);
        Optional<Long> seconds = job.minimumAge(Duration.ofSeconds(1), version.isAtLeast(1, 3), "Bun " + version);
        return new Locker() {
            @Override
            public void lock() {
                Command bun = installIn(found.context(), job.directory())
                        .with("--lockfile-only", "--save-text-lockfile", "--ignore-scripts")
                        .withIf(!job.context().offline(), "--no-cache");
                seconds.ifPresent(age -> bun.option("--minimum-release-age=", age));
                job.check("bun install", bun.run());
            }

            /**
             * In older releases, bun update makes a direct dependency of a name that is none. So the packages are overridden with an
             * empty one for one run, and the next finds nothing locked for them.
             */
            @Override
            public void unlock(List<String> names) {
                TextFile manifest = job.scratch().read(root.manifest().path()).orElseThrow();
                ObjectNode json = (ObjectNode) Json.MAPPER.readTree(manifest.text());
                ObjectNode forced = json.withObjectProperty(
                        json.has("resolutions") && !json.has("overrides") ? "resolutions" : "overrides");
                names.stream()
                        .filter(name -> !forced.has(name))
                        .forEach(name -> forced.put(name, "file:./" + EMPTY_PACKAGE));
                job.write(EMPTY_PACKAGE + "/" + PackageJson.NAME, "{\"name\": \"empty\", \"version\": \"0.0.0-0\"}");
                job.write(PackageJson.NAME, Json.pretty(json));
                lock();
                job.write(PackageJson.NAME, manifest.text());
                lock();
            }

            @Override
            public void refresh() {
                job.write(root.lockfileName(), new BunLockfile(job.lockfile()).emptied());
                lock();
            }

            @Override
            public String unpinned(TextFile lockfile) {
                BunLockfile pinned = new BunLockfile(lockfile);
                return job.unpinned(
                        lockfile,
                        move -> Stream.of(pinned.requirement(
                                root.placeOf(move.dependency().member()),
                                move.dependency().site())),
                        Json.MAPPER::writeValueAsString);
            }

            @Override
            public String restyled(TextFile lockfile) {
                return root.lockfile()
                        .map(own -> new BunLockfile(own).restyle(lockfile, job.access()))
                        .orElse(lockfile.text());
            }
        };
    }
}
