package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.SensitiveSetting;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.host.Context;
import dev.versionx.json.Json;
import dev.versionx.json.JsonDocument;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * One layer of settings in npm's terms.
 *
 * @param file its name, for messages and trust
 * @param values as written, with variables not yet expanded. A key has several values where it is written {@code key[]}.
 */
record Npmrc(String file, Map<String, List<String>> values) {
    static final String NAME = ".npmrc";

    private static final Pattern VARIABLE = Pattern.compile("(\\\\*)\\$\\{([^${}?]+?)(\\?|:?-([^{}]*))?}");
    private static final Set<String> REACH_REGISTRY = Set.of(
            "userconfig",
            "globalconfig",
            "prefix",
            "proxy",
            "httpproxy",
            "httpsproxy",
            "noproxy",
            "strictssl",
            "ca",
            "cafile",
            "npmrcauthfile",
            "tokenhelper",
            "networksettings",
            "enablestrictssl",
            "cafilepath",
            "httpscafilepath",
            "httpscertfilepath",
            "httpskeyfilepath");
    private static final Set<String> RUN_CODE = Set.of(
            "git", "nodeoptions", "scriptshell", "shell", "onloadscript", "initmodule", "cache", "logsdir", "nodegyp");

    static Npmrc ofProject(NpmProjectRoot root) {
        return of(root.path(NAME), root.files().peek(root.path(NAME)));
    }

    static Optional<TextFile> inHome(Context context, String name) {
        return context.directories()
                .home()
                .map(home -> home.resolve(name))
                .flatMap(file -> FileSnapshot.load(file, file.toString()));
    }

    static Npmrc of(String name, String key, String value) {
        return new Npmrc(name, Map.of(key, List.of(value)));
    }

    static Npmrc load(Path file) {
        return of(file.toString(), FileSnapshot.load(file, file.toString()));
    }

    /** No client reads the keys under a {@code [section]} as settings. */
    static Npmrc of(String name, Optional<TextFile> file) {
        Map<String, List<String>> values = new LinkedHashMap<>();
        for (String line : file.map(TextFile::shortText).orElse("").split("[\r\n]+", -1)) {
            if (line.matches("\\[[^]]*]\\s*")) {
                break;
            }
            String[] pair = line.split("=", 2);
            String key = unquote(pair[0]);
            String value = pair.length == 2 ? unquote(pair[1]) : "true";
            if (key.endsWith("[]")) {
                values.computeIfAbsent(key.substring(0, key.length() - 2), unused -> new ArrayList<>())
                        .add(value);
            } else if (!key.isEmpty()) {
                values.put(key, new ArrayList<>(List.of(value)));
            }
        }
        return new Npmrc(name, values);
    }

    /** The top-level settings of a YAML or JSON file, each with every key and value below it. */
    static Npmrc flattened(JsonDocument settings) {
        Map<String, List<String>> values = new LinkedHashMap<>();
        settings.entries().stream()
                .filter(JsonDocument::exists)
                .forEach(setting -> values.put(setting.key(), words(setting).toList()));
        return new Npmrc(settings.file().name(), values);
    }

    private static Stream<String> words(JsonDocument value) {
        return Stream.concat(
                value.text().stream(),
                value.children().values().stream()
                        .flatMap(child -> Stream.concat(
                                Stream.of(child.key()).filter(key -> value.type() == JsonDocument.Type.OBJECT),
                                words(child))));
    }

    /** The variables whose names start with a prefix such as {@code npm_config_}, in either case. */
    static Npmrc ofEnvironment(Context context, String prefix) {
        Map<String, List<String>> values = new LinkedHashMap<>();
        new TreeMap<>(context.env()).forEach((name, value) -> {
            if (name.regionMatches(true, 0, prefix, 0, prefix.length()) && !value.isEmpty()) {
                String key = name.substring(prefix.length());
                values.put(
                        key.startsWith("//")
                                ? key
                                : key.replaceAll("(?!^)_", "-").toLowerCase(Locale.ROOT),
                        List.of(value));
            }
        });
        return new Npmrc("the environment", values);
    }

    /** Without its quotes or, where it has none, without its comment. */
    static String unquote(String written) {
        String text = written.replaceAll("(?U)^[\\s\\uFEFF]++|(?<![\\s\\uFEFF])[\\s\\uFEFF]++$", "");
        boolean single = text.length() > 1 && text.startsWith("'") && text.endsWith("'");
        text = single ? text.substring(1, text.length() - 1) : text;
        if (text.length() > 1 && text.startsWith("\"") && text.endsWith("\"")) {
            try {
                return JsonDocument.parse(TextFile.of(NAME, "{\"\":" + text + "}"))
                        .at("")
                        .scalar();
            } catch (VersionxException e) {
                return text;
            }
        }
        return single ? text : text.replaceAll("\\\\([\\\\;#])|[;#].*", "$1").strip();
    }

    /** As npm does, it leaves a variable that is not set as it stands. The forms with a fallback are pnpm's and Yarn's. */
    static String expand(Context context, String text) {
        return VARIABLE.matcher(text).replaceAll(use -> {
            String escapes = use.group(1);
            String written = use.group().substring(escapes.length());
            String fallback = use.group(3) == null ? written : Objects.requireNonNullElse(use.group(4), "");
            String value = escapes.length() % 2 == 1 ? written : context.env().getOrDefault(use.group(2), fallback);
            return Matcher.quoteReplacement(escapes.substring(0, escapes.length() / 2)
                    + (value.isEmpty() && use.group(4) != null ? fallback : value));
        });
    }

    /** The spelling that {@code script-shell}, {@code scriptShell} and {@code SCRIPT_SHELL} share. */
    static String plain(String key) {
        return key.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", "");
    }

    Npmrc expanded(Context context) {
        Map<String, List<String>> expanded = new LinkedHashMap<>();
        values.forEach((key, list) -> expanded.put(
                expand(context, key),
                list.stream().map(value -> expand(context, value)).toList()));
        return new Npmrc(file, expanded);
    }

    Npmrc only(Predicate<String> kept) {
        Map<String, List<String>> fewer = new LinkedHashMap<>(values);
        fewer.keySet().removeIf(kept.negate());
        return new Npmrc(file, fewer);
    }

    Optional<String> get(String key) {
        return values.getOrDefault(key, List.of()).stream().reduce((first, last) -> last);
    }

    /** {@code moreCode} has the {@link #plain} names of a client's own settings that run code or write elsewhere. */
    List<SensitiveSetting> sensitive(NpmProjectRoot root, Set<String> moreCode) {
        return values.keySet().stream()
                .filter(key -> needsTrust(key, moreCode))
                .map(key -> sensitive(
                        root, key, reachesRegistry(key) ? SensitiveSetting.Use.LOOKUP : SensitiveSetting.Use.RESOLVE))
                .toList();
    }

    /** The settings that name registries. They need trust where the user has a token that follows them to any address. */
    List<SensitiveSetting> registries(NpmProjectRoot root) {
        return values.keySet().stream()
                .filter(key ->
                        key.matches("(.*:)?registry|registries|scopes|npmRegistryServer|npmPublishRegistry|npmScopes"))
                .map(key -> sensitive(root, key, SensitiveSetting.Use.LOOKUP))
                .toList();
    }

    /** Trust in a setting covers its values, and what the files that they name hold. */
    SensitiveSetting sensitive(NpmProjectRoot root, String key, SensitiveSetting.Use use) {
        return new SensitiveSetting(
                file,
                UntrustedText.line(key, 120),
                values.get(key) + new HookScriptFiles(root, named(key)).content(),
                use);
    }

    private boolean needsTrust(String key, Set<String> moreCode) {
        return reachesRegistry(key) || RUN_CODE.contains(plain(key)) || moreCode.contains(plain(key));
    }

    private boolean reachesRegistry(String key) {
        return REACH_REGISTRY.contains(plain(key))
                || key.matches(".*:(certfile|keyfile|cafile|ca|tokenHelper)")
                || (key + values.get(key)).contains("${");
    }

    /** The paths that a setting's values may be or hold. */
    private List<String> named(String key) {
        return values.getOrDefault(key, List.of()).stream()
                .flatMap(value -> Stream.concat(Stream.of(value), Arrays.stream(value.split("[\\s=]+", -1))))
                .filter(word -> word.matches("[^\\p{Cntrl}]{1,250}"))
                .map(word -> FileSnapshot.join(FileSnapshot.parent(file), word))
                .toList();
    }

    /** Copies the files that trusted settings name. No other setting can bring a file into the scratch copy. */
    void copyNamedFiles(ResolutionJob job, Set<String> moreCode) {
        values.keySet().stream()
                .filter(key -> needsTrust(key, moreCode))
                .forEach(key -> new HookScriptFiles(job.root(), named(key)).copyTo(job));
    }

    /** Writes what we read, so that a client cannot find a setting that we missed. */
    void writeTo(ResolutionJob job, Set<String> moreCode) {
        StringBuilder text = new StringBuilder();
        values.forEach((key, list) -> list.forEach(value -> {
            if (key.matches("[\\w@/:.${}?~%+\\[\\]-]+") && !key.startsWith("[")) {
                text.append(key)
                        .append(list.size() > 1 ? "[]=" : "=")
                        .append(quoted(value))
                        .append('\n');
            }
        }));
        job.scratch().write(file, text.toString());
        copyNamedFiles(job, moreCode);
    }

    private static String quoted(String value) {
        return value.matches("[\\w@/:.${}?~%+=*^,-]*") ? value : Json.MAPPER.writeValueAsString(value);
    }

    /** Leaves out the values, which hold secrets. */
    @Override
    public String toString() {
        return file;
    }
}
