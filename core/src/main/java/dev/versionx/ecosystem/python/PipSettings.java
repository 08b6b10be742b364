package dev.versionx.ecosystem.python;

import dev.versionx.ecosystem.SensitiveSetting;
import dev.versionx.host.Context;
import dev.versionx.host.Memo;
import dev.versionx.http.Route;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** pip's settings, as pip itself lists them, with the options in a project's requirements files. */
final class PipSettings implements IndexSettings {
    private static final Pattern LISTED = Pattern.compile("(?m)^(global|install|:env:)\\.([\\w-]+)=['\"](.*)['\"]$");
    private static final Pattern VARIABLE = Pattern.compile("\\$\\{([A-Z0-9_]+)}");
    private static final String[] OPTIONS = {
        "--index-url", "--extra-index-url", "--find-links", "--no-index", "--trusted-host", "--pre"
    };

    private final Context context;
    private final Path project;
    private final RequirementsFileSet set;
    private final Memo<Boolean, Map<String, String>> config = new Memo<>();
    private final Memo<Boolean, String> builtIn = new Memo<>();

    PipSettings(Context context, Path project, RequirementsFileSet set) {
        this.context = context.withOffline(false);
        this.project = project;
        this.set = set;
    }

    /** Any line can send a variable to a host, in an address or as a package's name. */
    static List<SensitiveSetting> sensitive(RequirementsFileSet set) {
        List<SensitiveSetting> settings = new ArrayList<>();
        for (RequirementsFile file : set.all()) {
            List<String> lines = file.file()
                    .text()
                    .lines()
                    .filter(line -> !line.strip().startsWith("#")
                            && VARIABLE.matcher(line).find())
                    .toList();
            if (!lines.isEmpty()) {
                settings.add(new SensitiveSetting(
                        file.path(), "${VARIABLE}", String.join("\n", lines), SensitiveSetting.Use.LOOKUP));
            }
            file.options("--trusted-host")
                    .forEach(option -> settings.add(new SensitiveSetting(
                            file.path(), option.name(), option.value(), SensitiveSetting.Use.LOOKUP)));
        }
        settings.sort(Comparator.comparing(SensitiveSetting::file));
        return settings;
    }

    private List<String> configured(String key) {
        Map<String, String> listed = config.get(
                true,
                () -> LISTED.matcher(PipCommand.ask(PipCommand.command(context).with("config", "list")))
                        .results()
                        .collect(Collectors.toMap(
                                line -> line.group(1) + " " + line.group(2),
                                line -> line.group(3),
                                (first, last) -> last)));
        return Stream.of(":env: ", "install ", "global ")
                .flatMap(section -> Stream.ofNullable(listed.get(section + key)))
                .findFirst()
                .map(value -> PythonSettings.words(value.replace("\\n", " ")))
                .orElse(List.of());
    }

    /** The options that hold for a file, with variables filled in and local places made absolute. */
    private List<Map.Entry<String, String>> options(@Nullable String path) {
        List<Map.Entry<String, String>> options = new ArrayList<>();
        for (RequirementsFile file : path == null ? List.<RequirementsFile>of() : set.around(path)) {
            for (RequirementsFile.Option option : file.options(OPTIONS)) {
                String value = VARIABLE.matcher(option.value())
                        .replaceAll(found -> Matcher.quoteReplacement(
                                context.variable(found.group(1)).orElse(found.group())));
                if (option.name().matches(".*(-url|-links)")) {
                    Path beside = set.directoryOf(file);
                    ConfiguredIndex place = ConfiguredIndex.at(value).from(beside);
                    value = (place.isRemote() || Files.exists(Path.of(place.address()))
                                    ? place
                                    : ConfiguredIndex.at(value).from(project))
                            .address();
                }
                options.add(Map.entry(option.name(), value));
            }
        }
        return options;
    }

    /** As lines of a requirements file. */
    List<String> lines(String path) {
        return options(path).stream()
                .sorted(Comparator.comparing(option -> !option.getKey().equals("--index-url")))
                .map(option -> option.getKey() + (option.getValue().isEmpty() ? "" : " \"" + option.getValue() + "\""))
                .distinct()
                .toList();
    }

    /** pip asks all its indexes together. {@code tiedTo} is the file that the requirement is in. */
    @Override
    public List<List<ConfiguredIndex>> searchOrder(@Nullable String tiedTo) {
        Map<String, List<String>> written = options(tiedTo).stream()
                .collect(Collectors.groupingBy(
                        Map.Entry::getKey, Collectors.mapping(Map.Entry::getValue, Collectors.toList())));
        Function<String, List<String>> both =
                key -> Stream.concat(configured(key).stream(), written.getOrDefault("--" + key, List.of()).stream())
                        .toList();
        List<ConfiguredIndex> indexes = new ArrayList<>();
        if (both.apply("no-index").stream().allMatch(value -> value.matches("(?i)0|false|no|off"))) {
            List<String> main = both.apply("index-url");
            indexes.add(ConfiguredIndex.at(main.isEmpty() ? builtIn() : main.get(main.size() - 1)));
            // A file's own index takes the place of all that are configured.
            (written.containsKey("--index-url")
                            ? written.getOrDefault("--extra-index-url", List.of())
                            : both.apply("extra-index-url"))
                    .forEach(address -> indexes.add(ConfiguredIndex.at(address)));
        }
        both.apply("find-links").forEach(address -> indexes.add(ConfiguredIndex.links(address)));
        return List.of(indexes.stream()
                .distinct()
                .map(index -> index.from(project).via(route(index, both.apply("trusted-host"))))
                .toList());
    }

    private String builtIn() {
        return builtIn.get(
                true,
                () -> IndexSettings.defaultInHelp(
                        PipCommand.command(context).with("install", "--help"), "--index-url"));
    }

    private Route route(ConfiguredIndex index, List<String> insecure) {
        Function<String, Optional<String>> certificate = key -> configured(key).stream()
                .findFirst()
                .map(context.directories()::resolve)
                .map(ConfiguredIndex::certificate);
        return new Route(
                configured("proxy").stream().findFirst().orElse(null),
                null,
                certificate
                        .apply("cert")
                        .map(List::of)
                        .orElseGet(() -> PythonSettings.route(context, "REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE")
                                .authorities()),
                certificate.apply("client-cert").orElse(null),
                !PythonSettings.isOn(index, insecure));
    }

    @Override
    public Optional<Instant> cutOff() {
        return configured("uploaded-prior-to").stream()
                .findFirst()
                .flatMap(text -> IndexSettings.parseCutOff(context, text));
    }
}
