package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.SensitiveSetting;
import dev.versionx.files.FileSnapshot;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.json.Json;
import dev.versionx.json.JsonDocument;
import dev.versionx.text.TextFile;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Yarn 1. It reads .npmrc and .yarnrc in every directory from the project's up. */
record YarnClassic(NpmProjectRoot root) implements PackageManager {
    static final String SETTINGS = ".yarnrc";

    private static final Duration NETWORK_TIMEOUT = Duration.ofMinutes(5);
    /** A run's time includes its wait for the other projects' runs, each of which is a whole install. */
    private static final Duration RUN_TIMEOUT = Duration.ofHours(1);

    private static final String WORD = "(\"(?:[^\"\\\\]|\\\\.)*+\"|[^\\s\"]+?)";
    private static final Pattern SETTING = Pattern.compile(WORD + ":? +" + WORD + "\\s*(?:#.*)?");
    /** Options for commands that we never run, and those of install that only make it stricter or quieter. */
    private static final Pattern PLAIN_OPTION = Pattern.compile(
            "--(?!install\\.)[a-z-]+\\.[a-z-]+|--((install|\\*)\\.)?(frozen-lockfile|pure-lockfile|check-files|ignore-(engines|scripts|optional|platform|workspace-root-check)|prefer-offline|non-interactive|no-progress|network-(timeout|concurrency)|silent|emoji|exact)");

    private static final Set<String> RUN_CODE = Set.of(
            "yarnpath",
            "env",
            "cachefolder",
            "globalfolder",
            "modulesfolder",
            "linkfolder",
            "tempfolder",
            "yarnofflinemirror",
            "offlinecachefolder");

    @Override
    public String name() {
        return "yarn";
    }

    @Override
    public boolean enforcesEngines(RegistryAccess access) {
        return Stream.of("", "--", "--install.", "--*.")
                .noneMatch(form -> ((NpmrcRegistryAccess) access).isOn(form + "ignore-engines"));
    }

    @Override
    public List<JsonDocument> overrides() {
        return List.of(root.manifest().json().at("resolutions"));
    }

    /** A line in any form but {@code key value} becomes a key with no value, which needs trust. */
    private static Npmrc parse(String name, Optional<TextFile> file) {
        Map<String, List<String>> values = new LinkedHashMap<>();
        file.stream()
                .flatMap(present -> present.shortText().lines())
                .filter(line -> !line.matches("\\s*(#.*)?"))
                .forEach(line -> {
                    Matcher setting = SETTING.matcher(line);
                    if (setting.matches()) {
                        values.put(Npmrc.unquote(setting.group(1)), List.of(Npmrc.unquote(setting.group(2))));
                    } else {
                        values.put(line.strip(), List.of());
                    }
                });
        return new Npmrc(name, values);
    }

    private List<Npmrc> yarnrcs(Context context) {
        return root.upwards(context, SETTINGS).stream()
                .map(file -> parse(file.name(), Optional.of(file)))
                .toList();
    }

    private List<Npmrc> npmrcs(Context context) {
        return root.upwards(context, Npmrc.NAME).stream()
                .map(file -> Npmrc.of(file.name(), Optional.of(file)))
                .toList();
    }

    @Override
    public List<SensitiveSetting> sensitiveSettings(Context context) {
        List<SensitiveSetting> found = new ArrayList<>();
        boolean looseToken = hasLooseToken(context);
        for (Npmrc layer : Stream.concat(npmrcs(context).stream(), yarnrcs(context).stream())
                .toList()) {
            found.addAll(layer.sensitive(root, RUN_CODE));
            found.addAll(looseToken ? layer.registries(root) : List.of());
            layer.values().forEach((key, value) -> {
                if (value.isEmpty()
                        || key.startsWith("env.")
                        || (key.startsWith("--") && !PLAIN_OPTION.matcher(key).matches())) {
                    found.add(layer.sensitive(root, key, SensitiveSetting.Use.RESOLVE));
                }
            });
        }
        return found;
    }

    @Override
    public boolean hasLooseToken(Context context) {
        return context.variable("YARN_AUTH_TOKEN")
                        .or(() -> context.variable("NPM_AUTH_TOKEN"))
                        .isPresent()
                || PackageManager.super.hasLooseToken(context);
    }

    /** Any .npmrc outranks any .yarnrc. With neither, npm's default stands in for Yarn's alias of it, and has the tokens. */
    @Override
    public NpmrcRegistryAccess access(Context context) {
        List<Npmrc> layers = new ArrayList<>(
                List.of(Npmrc.ofEnvironment(context, "npm_config_"), Npmrc.ofEnvironment(context, "yarn_")));
        layers.addAll(npmrcs(context));
        return new NpmrcRegistryAccess(
                        context.withCwd(root.location()),
                        layers,
                        () -> PackageManagerCommand.defaultRegistry(context, "npm", "yarn"),
                        settings -> Optional.empty())
                .followedBy(yarnrcs(context))
                .followedBy(List.of(parse("~/" + SETTINGS, Npmrc.inHome(context, SETTINGS))));
    }

    private YarnLocator program(Context context) {
        return new YarnLocator(
                root,
                false,
                yarnrcs(context).stream()
                        .flatMap(layer -> layer
                                .get("yarn-path")
                                .map(path -> FileSnapshot.join(FileSnapshot.parent(layer.file()), path))
                                .stream())
                        .findFirst());
    }

    /** Two runs that fill Yarn's cache at once corrupt it, so ours take turns. */
    private Command quiet(Context context, Command install) {
        return install.with("--non-interactive", "--no-progress", "--mutex")
                .option("file:", PackageManagerCommand.inCache(context, "yarn-mutex"))
                .option("--network-timeout=", networkTimeout(context))
                .withIf(context.offline(), "--offline")
                .timeout(RUN_TIMEOUT);
    }

    /** Yarn's own 30 seconds include unpacking, which takes a busy machine longer for a package of many files. */
    private String networkTimeout(Context context) {
        NpmrcRegistryAccess settings = access(context);
        return Stream.of("--install.", "--*.", "--", "")
                .flatMap(form -> settings.get(form + "network-timeout").stream())
                .filter(millis -> millis.matches("\\d+"))
                .findFirst()
                .orElse(String.valueOf(NETWORK_TIMEOUT.toMillis()));
    }

    @Override
    public Command install(Context context, boolean scripts) {
        YarnLocator yarn = program(context);
        Context found = yarn.find(context, root.location()).context();
        return quiet(
                        context,
                        scripts
                                ? yarn.command(found, root.location()).with("install")
                                : yarn.guardedInstall(found, root.location()).with("--ignore-scripts"))
                .with("--frozen-lockfile");
    }

    @Override
    public Locker locker(ResolutionJob job) {
        Context context = job.context();
        Predicate<String> wanted = key -> !key.startsWith("--") && !RUN_CODE.contains(Npmrc.plain(key));
        npmrcs(context).forEach(layer -> layer.only(wanted).writeTo(job, Set.of()));
        for (Npmrc layer : yarnrcs(context)) {
            job.scratch()
                    .write(
                            layer.file(),
                            layer.values().keySet().stream()
                                    .filter(wanted)
                                    .flatMap(key -> layer
                                            .get(key)
                                            .map(value -> Json.MAPPER.writeValueAsString(key) + " "
                                                    + (value.matches("true|false|\\d+")
                                                            ? value
                                                            : Json.MAPPER.writeValueAsString(value))
                                                    + "\n")
                                            .stream())
                                    .collect(Collectors.joining()));
            layer.only(wanted).copyNamedFiles(job, Set.of());
        }
        YarnLocator yarn = program(context);
        ManagerLocator.Found found = yarn.find(context, job.directory());
        job.uses(name(), found.version());

        return new YarnClassicLockRunner(
                job, () -> quiet(context, yarn.guardedInstall(found.context(), job.directory())));
    }
}
