package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.Resolution;
import dev.versionx.ecosystem.SensitiveSetting;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.json.JsonDocument;
import dev.versionx.json.YamlReader;
import dev.versionx.text.TextFile;
import dev.versionx.version.SemVer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** pnpm. {@code workspace} is pnpm-workspace.yaml, which holds its members, catalogs and settings. */
record Pnpm(NpmProjectRoot root, JsonDocument workspace) implements PackageManager {
    static final String LOCKFILE = "pnpm-lock.yaml";
    static final String WORKSPACE = "pnpm-workspace.yaml";

    private static final List<String> HOOKS = List.of(".pnpmfile.cjs", ".pnpmfile.mjs", "pnpmfile.js");
    private static final Set<String> RUN_CODE = Set.of(
            "pnpmfile",
            "globalpnpmfile",
            "configdependencies",
            "npmpath",
            "usenodeversion",
            "executionenv",
            "nodedownloadmirrors",
            "nodemirrorrelease",
            "pnprserver",
            "envfile",
            "dir",
            "workspacedir",
            "storedir",
            "cachedir",
            "statedir",
            "configdir",
            "lockfiledir",
            "lockfiledirectory",
            "modulesdir",
            "virtualstoredir",
            "globalvirtualstoredir",
            "globaldir",
            "globalbindir",
            "pnpmhomedir",
            "managepackagemanagerversions",
            "pmonfail");

    static Pnpm of(NpmProjectRoot root) {
        return new Pnpm(
                root,
                YamlReader.parse(
                        root.files().read(root.path(WORKSPACE)).orElse(TextFile.of(root.path(WORKSPACE), ""))));
    }

    @Override
    public String name() {
        return "pnpm";
    }

    /** An exclusion holds wherever it stands in the list. */
    @Override
    public List<String> memberPatterns() {
        return workspace.at("packages").strings().stream()
                .sorted(Comparator.comparing(pattern -> pattern.startsWith("!")))
                .toList();
    }

    @Override
    public List<ManifestEntry> catalogs() {
        return ManifestEntry.inCatalogs("", workspace);
    }

    @Override
    public boolean enforcesEngines(RegistryAccess access) {
        return ((NpmrcRegistryAccess) access).isOn("engine-strict");
    }

    @Override
    public List<JsonDocument> overrides() {
        return Stream.concat(
                        setting("overrides"), Stream.of(root.manifest().json().at("resolutions")))
                .toList();
    }

    @Override
    public List<JsonDocument> patchedDependencies() {
        return setting("patchedDependencies").toList();
    }

    @Override
    public PeerRules peerRules() {
        return new PeerRules(setting("peerDependencyRules").toList());
    }

    private Stream<JsonDocument> setting(String key) {
        return Stream.of(workspace.at(key), root.manifest().json().at("pnpm", key));
    }

    private List<Npmrc> settings() {
        return List.of(
                        Npmrc.ofProject(root),
                        Npmrc.flattened(workspace),
                        Npmrc.flattened(root.manifest().json().at("pnpm")))
                .stream()
                .map(layer -> layer.only(key -> !isHarmless(key, layer)))
                .toList();
    }

    /** These two need trust only where they turn the fetching of another pnpm back on. */
    private static boolean isHarmless(String key, Npmrc layer) {
        return List.of("managepackagemanagerversions", "pmonfail").contains(Npmrc.plain(key))
                && layer.get(key)
                        .filter(value -> value.matches("false|ignore|warn|error"))
                        .isPresent();
    }

    private List<String> hooks() {
        return HOOKS.stream().map(root::path).filter(root.files()::exists).toList();
    }

    @Override
    public List<SensitiveSetting> sensitiveSettings(Context context) {
        return Stream.concat(
                        settings().stream()
                                .flatMap(layer -> Stream.concat(
                                        layer.sensitive(root, RUN_CODE).stream(),
                                        layer.registries(root).stream().filter(unused -> hasLooseToken(context)))),
                        hooks().stream()
                                .map(path -> new SensitiveSetting(
                                        path,
                                        "hooks",
                                        new HookScriptFiles(root, List.of(path)).content(),
                                        SensitiveSetting.Use.RESOLVE)))
                .toList();
    }

    @Override
    public NpmrcRegistryAccess access(Context context) {
        return PnpmSettings.access(context, root, workspace);
    }

    private Command command(Context context, Path directory) {
        return PackageManagerCommand.require(context, name(), PackageManagerCommand.howToGet(root, name()))
                .in(directory)
                .env("npm_config_package_manager_strict_version", "false");
    }

    /** Each older format of the lockfile has one major that writes it. */
    private ManagerLocator.Found program(Context context, Path directory) {
        String head =
                root.lockfile().flatMap(file -> file.text().lines().findFirst()).orElse("");
        String only = head.matches("lockfileVersion: \\W?6.*")
                ? "8"
                : head.matches("lockfileVersion: \\W?5\\.4.*") ? "7" : "";
        boolean open = only.isEmpty() || root.declaredVersion().isPresent();
        return new ManagerLocator(root, name(), name(), open ? ">=7" : only, only.isEmpty() ? "10" : only)
                .find(context, false, found -> command(found, directory));
    }

    private Command workIn(Context context, Path directory) {
        return command(context, directory)
                .with("--reporter=append-only")
                .withIf(!root.files().exists(root.path(WORKSPACE)), "--ignore-workspace")
                .withIf(context.offline(), "--offline");
    }

    @Override
    public Command install(Context context, boolean scripts) {
        return workIn(program(context, root.location()).context(), root.location())
                .with("install", "--frozen-lockfile", "--config.confirm-modules-purge=false")
                .withIf(!scripts, "--ignore-scripts");
    }

    @Override
    public Locker locker(ResolutionJob job) {
        requireOneLockfile();
        Npmrc.ofProject(root).writeTo(job, RUN_CODE);
        settings().forEach(layer -> layer.copyNamedFiles(job, RUN_CODE));
        new HookScriptFiles(root, hooks()).copyTo(job);
        setting("patchedDependencies").forEach(job::copyPatches);
        ManagerLocator.Found found = program(job.context(), job.directory());
        SemVer version = found.version();

        job.uses(name(), version);
        Optional<Long> minutes = job.minimumAge(Duration.ofMinutes(1), version.isAtLeast(10, 16), "pnpm " + version);
        return new Locker() {
            @Override
            public void lock() {
                run(pnpm().with("install", "--no-frozen-lockfile"));
            }

            @Override
            public void unlock(List<String> names) {
                run(pnpm().with("update", "--no-save", "--depth=Infinity")
                        .withIf(root.files().exists(root.path(WORKSPACE)), "--recursive")
                        .operands(names));
            }

            @Override
            public void refresh() {
                // With no pattern, pnpm 12 moves only the direct dependencies.
                unlock(List.of("*"));
            }

            private Command pnpm() {
                return workIn(found.context(), job.directory());
            }

            /** Peers and engines are checked afterwards, when all that is new can be told from what was broken before. */
            private void run(Command pnpm) {
                pnpm.with(
                                "--lockfile-only",
                                "--ignore-scripts",
                                "--config.lockfile=true",
                                "--config.engine-strict=false")
                        .withIf(job.goal() != Resolution.Goal.SYNC, "--config.strict-peer-dependencies=false");
                // Otherwise pnpm 11 holds what is locked already to the same age.
                minutes.ifPresent(
                        age -> pnpm.option("--config.minimum-release-age=", age).with("--config.trust-lockfile=true"));
                job.check("pnpm install", pnpm.run());
            }

            @Override
            public String unpinned(TextFile lockfile) {
                PnpmLockfile pinned = new PnpmLockfile(lockfile);
                return job.unpinned(
                        lockfile,
                        move -> pinned.specifiers(
                                root.placeOf(move.dependency().member()),
                                move.dependency().site()),
                        YamlReader::spell);
            }
        };
    }

    /** Anything else would have pnpm resolve less than the workspace holds. */
    private void requireOneLockfile() {
        for (Npmrc layer : settings()) {
            layer.values().forEach((key, value) -> {
                if (List.of("sharedworkspacelockfile[false]", "gitbranchlockfile[true]")
                        .contains(Npmrc.plain(key) + value)) {
                    throw unsupported(key + " in " + layer + " gives the workspace several lockfiles");
                }
            });
        }
        Stream.concat(
                        Stream.of(root.directory()),
                        root.files().directories(root.directory(), memberPatterns()).stream())
                .filter(directory -> !root.files().exists(FileSnapshot.join(directory, PackageJson.NAME)))
                .flatMap(directory ->
                        Stream.of("package.yaml", "package.json5").map(name -> FileSnapshot.join(directory, name)))
                .filter(root.files()::exists)
                .findFirst()
                .ifPresent(path -> {
                    throw unsupported(path + " is a manifest other than package.json");
                });
    }

    private static VersionxException unsupported(String what) {
        return new VersionxException(
                ErrorCode.CONFIG_INVALID,
                what + ", which Versionx cannot resolve",
                "Update this project with pnpm itself.");
    }
}
