package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.Resolution;
import dev.versionx.ecosystem.SensitiveSetting;
import dev.versionx.files.FileSnapshot;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.json.JsonDocument;
import dev.versionx.json.YamlReader;
import dev.versionx.text.TextFile;
import dev.versionx.version.SemVer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Yarn from version 3. {@code settings} is the project's own .yarnrc.yml, which may hold catalogs. */
record YarnBerry(NpmProjectRoot root, JsonDocument settings) implements PackageManager {
    static final String SETTINGS = ".yarnrc.yml";

    private static final String VARIABLES = ".env.yarn";
    private static final Pattern PATCHES = Pattern.compile("patch:[^#]*#(.*?)(?:::.*)?");

    /** Yarn reads settings below {@code value}, and under the header of a Yarn 1 lockfile takes {@code a, b} for two keys. */
    private static final Pattern HIDES_SETTINGS = Pattern.compile("(?s)value|.*\\W.*");

    private static final Set<String> RUN_CODE = Set.of(
            "yarnpath",
            "plugins",
            "enableconstraintschecks",
            "injectenvironmentfiles",
            "rcfilename",
            "lockfilefilename",
            "cachefolder",
            "globalfolder",
            "installstatepath",
            "virtualfolder",
            "pnpunpluggedfolder",
            "pnpdatapath",
            "pnpmstorefolder");

    /** Only with catalogs is the file a prerequisite: it often holds a token, and so differs between clones. */
    static YarnBerry of(NpmProjectRoot root) {
        String path = root.path(SETTINGS);
        JsonDocument settings = YamlReader.parse(root.files().peek(path).orElse(TextFile.of(path, "")));
        return new YarnBerry(
                root,
                ManifestEntry.inCatalogs("", settings).isEmpty()
                        ? settings
                        : YamlReader.parse(root.files().require(path)));
    }

    @Override
    public String name() {
        return "yarn";
    }

    @Override
    public boolean nestsWorkspaces() {
        return true;
    }

    @Override
    public List<ManifestEntry> catalogs() {
        return ManifestEntry.inCatalogs("", settings);
    }

    @Override
    public List<JsonDocument> overrides() {
        return List.of(root.manifest().json().at("resolutions"));
    }

    private List<JsonDocument> layers(Context context) {
        return root.upwards(context, SETTINGS).stream().map(YamlReader::parse).toList();
    }

    @Override
    public List<SensitiveSetting> sensitiveSettings(Context context) {
        boolean looseToken = hasLooseToken(context);
        List<SensitiveSetting> found = new ArrayList<>();
        layers(context).stream().map(Npmrc::flattened).forEach(layer -> {
            layer.sensitive(root, RUN_CODE).stream()
                    .map(setting -> setting.name().equals("yarnPath")
                                    && setting.use() == SensitiveSetting.Use.RESOLVE
                                    && holdsDeclaredRelease(context)
                            ? layer.sensitive(root, setting.name(), SensitiveSetting.Use.RESOLVE_IF_TRUSTED)
                            : setting)
                    .forEach(found::add);
            found.addAll(looseToken ? layer.registries(root) : List.of());
            layer.values().keySet().stream()
                    .filter(HIDES_SETTINGS.asMatchPredicate())
                    .forEach(key -> found.add(layer.sensitive(root, key, SensitiveSetting.Use.LOOKUP)));
        });
        root.files()
                .peek(root.path(VARIABLES))
                .ifPresent(file -> found.add(
                        new SensitiveSetting(file.name(), "variables", file.text(), SensitiveSetting.Use.LOOKUP)));
        if (new BerryRegistryAccess(context, layers(context), Optional::empty).hasToken()) {
            root.lockfile().ifPresent(lockfile -> found.addAll(BerryArchiveUrls.in(lockfile)));
        }
        return found;
    }

    @Override
    public boolean hasLooseToken(Context context) {
        return new BerryRegistryAccess(context, List.of(), Optional::empty).hasLooseToken();
    }

    @Override
    public RegistryAccess access(Context context) {
        Map<String, String> env = new HashMap<>(context.env());
        root.files()
                .peek(root.path(VARIABLES))
                .ifPresent(file -> Npmrc.of(file.name(), Optional.of(file))
                        .values()
                        .forEach((name, value) -> env.putIfAbsent(name, value.get(0))));
        return new BerryRegistryAccess(
                context.withEnv(env).withCwd(root.files().root()),
                layers(context),
                () -> release(context)
                        .flatMap(path -> SemVer.parseLoose(path.replaceFirst("^.*yarn-(.*)\\.c?js", "$1")))
                        .or(() -> PackageManagerCommand.expectedVersion(context, root, name())));
    }

    private Optional<String> release(Context context) {
        return layers(context).stream()
                .flatMap(layer -> layer
                        .at("yarnPath")
                        .text()
                        .map(path -> FileSnapshot.join(
                                FileSnapshot.parent(layer.file().name()), path))
                        .stream())
                .findFirst();
    }

    /** Whether yarnPath is named for the version in packageManager, so that Yarn's own package can stand in for it. */
    private boolean holdsDeclaredRelease(Context context) {
        return root.declaredVersion()
                .flatMap(version -> release(context)
                        .filter(path -> FileSnapshot.fileName(path).equals("yarn-" + version + ".cjs")))
                .isPresent();
    }

    private static Command quiet(Context context, Command install) {
        install.env("YARN_ENABLE_COLORS", "0").env("YARN_ENABLE_PROGRESS_BARS", "0");
        return context.offline() ? install.env("YARN_ENABLE_NETWORK", "0") : install;
    }

    @Override
    public Command install(Context context, boolean scripts) {
        YarnLocator yarn = new YarnLocator(root, true, release(context));
        Context found = yarn.find(context, root.location()).context();
        return quiet(
                        context,
                        scripts
                                ? yarn.command(found, root.location()).with("install")
                                : yarn.guardedInstall(found, root.location()).with("--mode=skip-build"))
                .with("--immutable");
    }

    @Override
    public boolean isInstalled() {
        return PackageManager.super.isInstalled() || root.files().exists(root.path(".pnp.cjs"));
    }

    @Override
    public Locker locker(ResolutionJob job) {
        Context context = job.context();
        for (JsonDocument layer : layers(context)) {
            job.copy(layer.file().name());
            Npmrc.flattened(layer).copyNamedFiles(job, RUN_CODE);
        }
        job.copy(root.path(VARIABLES));
        if (root.lockfile().isEmpty()) {
            job.discardLockfile();
        }
        job.manifests()
                .forEach(manifest -> manifest.dependencies().forEach(slot -> copySources(job, manifest, slot.text())));
        overrides().get(0).entries().forEach(forced -> copySources(job, root.manifest(), forced.scalar()));
        boolean standsIn = !job.isTrusted() && job.goal() != Resolution.Goal.SYNC && holdsDeclaredRelease(context);
        YarnLocator yarn = new YarnLocator(root, true, standsIn ? Optional.empty() : release(context));
        ManagerLocator.Found found = yarn.find(context, job.directory());
        SemVer version = found.version();
        job.uses(name(), version);
        Optional<Long> minutes = job.minimumAge(Duration.ofMinutes(1), version.isAtLeast(4, 10), "Yarn " + version);
        return new Locker() {
            @Override
            public void lock() {
                Command install = quiet(context, yarn.guardedInstall(found.context(), job.directory()))
                        .with("--mode=update-lockfile")
                        .env("YARN_ENABLE_IMMUTABLE_INSTALLS", "0")
                        .env("YARN_ENABLE_IMMUTABLE_CACHE", "0");
                minutes.ifPresent(age -> install.env("YARN_NPM_MINIMAL_AGE_GATE", age.toString()));
                job.check("yarn install", install.run());
            }

            @Override
            public void unlock(List<String> names) {
                job.write(root.lockfileName(), new YarnLockfile(job.lockfile()).without(Set.copyOf(names)::contains));
                lock();
            }

            @Override
            public void refresh() {
                job.write(root.lockfileName(), new YarnLockfile(job.lockfile()).without(name -> true));
                lock();
            }

            @Override
            public String unpinned(TextFile lockfile) {
                return YarnLocator.unpinned(job, lockfile);
            }
        };
    }

    /** The lockfile holds a hash of each patch, and of every file in a {@code file:} directory. */
    private void copySources(ResolutionJob job, PackageJson manifest, String spec) {
        Matcher patches = PATCHES.matcher(spec);
        if (patches.matches()) {
            for (String patch : patches.group(1).split("&", -1)) {
                String path = patch.replaceFirst("^optional!|^~(?!/)", "");
                job.copyData(
                        path.startsWith("~/")
                                ? root.path(path.substring(2))
                                : FileSnapshot.join(manifest.directory(), path));
            }
        } else if (!spec.matches("(link|portal|workspace):.*")) {
            NpmPackageReader.localPath(spec)
                    .map(path -> FileSnapshot.join(manifest.directory(), path))
                    // Yarn writes below .yarn, and would follow a link that was copied there.
                    .filter(path -> !(path + "/").startsWith(root.path(".yarn") + "/"))
                    .ifPresent(job::copyTree);
        }
    }
}
