package dev.versionx.runtime.pin;

import dev.versionx.config.Config;
import dev.versionx.config.ConfigFile;
import dev.versionx.fleet.FleetFile;
import dev.versionx.json.JsonDocument;
import dev.versionx.runtime.RuntimeVersions;
import dev.versionx.runtime.ToolNames;
import dev.versionx.template.TemplateDetector;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.toml.TomlNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The kinds of file that pin runtime versions, and their parsers. A syntax error is reported with its line. */
public final class PinFiles {
    public static final String TOOL_VERSIONS = ".tool-versions";

    /** Those that can pin any tool. In one directory, an earlier one wins. */
    public static final List<String> GENERAL =
            List.of(Config.FILE, ".rtx.toml", "mise.toml", ".mise.toml", TOOL_VERSIONS);

    /** Those that hold the versions of one tool, and nothing else. */
    static final Map<String, String> PLAIN = Map.of(
            ".nvmrc",
            "node",
            ".node-version",
            "node",
            ".python-version",
            "python",
            ".java-version",
            "java",
            ".terraform-version",
            "terraform",
            ".ruby-version",
            "ruby",
            ".go-version",
            "go");

    static final List<String> AMBIENT = List.of("rust-toolchain", "rust-toolchain.toml", "go.mod", "package.json");

    /** The files of one tool or language, which legacy_version_file turns off. */
    static final List<String> LEGACY = Stream.of(
                    PLAIN.keySet().stream().sorted(Comparator.reverseOrder()).toList(), AMBIENT)
            .flatMap(List::stream)
            .toList();

    private static final Pattern LINE = Pattern.compile("(?m)^[^#\\n]+");
    private static final Pattern WORD = Pattern.compile("(?:\\{\\{.*?}}|\\S)++");

    private final Path path;
    private final TextFile file;
    private final List<Pin> pins = new ArrayList<>();

    /** A word, and where it starts in the file's text. */
    record Word(String text, int start) {
        int end() {
            return start + text.length();
        }
    }

    private PinFiles(Path path, TextFile file) {
        this.path = path;
        this.file = file;
    }

    /** The file's name says which format it has. */
    public static List<Pin> read(Path path, TextFile file) {
        PinFiles reader = new PinFiles(path, file);
        String name = String.valueOf(path.getFileName());
        switch (name) {
            case "package.json" -> reader.packageJson();
            case "go.mod" -> reader.goMod();
            case "rust-toolchain", "rust-toolchain.toml" -> reader.rustToolchain();
            default -> {
                if (PLAIN.containsKey(name)) {
                    return plain(path, file, PLAIN.get(name));
                } else if (name.endsWith(".toml")) {
                    reader.toml();
                } else {
                    reader.toolVersions();
                }
            }
        }
        return reader.pins;
    }

    static List<Pin> plain(Path path, TextFile file, String tool) {
        PinFiles reader = new PinFiles(path, file);
        // nvm allows settings of the form key=value beside the version.
        for (List<Word> line : lines(file.shortText())) {
            Word first = line.get(0);
            String whole = file.text()
                    .substring(first.start(), line.get(line.size() - 1).end());
            if (tool.equals("python") && whole.contains("/") && !whole.startsWith("path:")) {
                // uv takes an interpreter's path here, and pyenv a virtual environment's. That is theirs to find.
                reader.add(tool, Pin.SYSTEM, first.start());
            } else if (line.size() > 1 && RuntimeVersions.isRequest(whole)) {
                reader.add(tool, whole, first.start());
            } else if (!whole.matches("\\w+\\s*=.*")) {
                line.forEach(word -> reader.add(tool, word.text().replaceFirst("^ruby-", ""), word.start()));
            }
        }
        if (reader.pins.isEmpty()) {
            throw file.errorAt(0, "the file names no version of " + tool);
        }
        return reader.pins;
    }

    /** The words of each line that has any, without comments. */
    static List<List<Word>> lines(String text) {
        return LINE.matcher(text)
                .results()
                .map(line -> WORD.matcher(line.group())
                        .results()
                        .map(word -> new Word(word.group(), line.start() + word.start()))
                        .toList())
                .filter(words -> !words.isEmpty())
                .toList();
    }

    /** Where a TOML file has its pins. */
    static String table(Path path) {
        return String.valueOf(path.getFileName()).matches("versionx(\\..+)?\\.toml")
                        || path.endsWith(FleetFile.NAME)
                        || (path.endsWith(Config.USER_FILE) && !path.endsWith("rtx/" + Config.USER_FILE))
                ? "runtimes"
                : "tools";
    }

    private void toolVersions() {
        for (List<Word> line : lines(file.shortText())) {
            String tool = line.get(0).text();
            if (line.size() == 1) {
                throw file.errorAt(line.get(0).start(), UntrustedText.quote(tool) + " has no version");
            }
            line.stream().skip(1).forEach(word -> add(tool, word.text(), word.start()));
        }
    }

    private void toml() {
        TomlNode top = TomlNode.parse(file);
        // A variable can put rtx's config.toml in any directory.
        String table = path.endsWith(Config.USER_FILE)
                        && top.at("tools").exists()
                        && !top.at("runtimes").exists()
                ? "tools"
                : table(path);
        if (table.equals("runtimes") && !path.endsWith(FleetFile.NAME)) {
            new ConfigFile(file).config();
        }
        for (TomlNode entry : top.at(table).entries()) {
            for (TomlNode value : entry.isArray() ? entry.elements() : List.of(entry)) {
                Map<String, String> options = new TreeMap<>();
                String requested = value.isTable() ? null : value.text();
                for (TomlNode key : value.isTable() ? value.entries() : List.<TomlNode>of()) {
                    if (List.of("version", "prefix", "ref", "path").contains(key.key())) {
                        requested = (key.key().equals("version") ? "" : key.key() + ":") + key.text();
                    } else if (!key.isTable()) {
                        options.put(key.key(), joined(key));
                    }
                }
                if (requested == null) {
                    throw value.error(UntrustedText.quote(entry.key()) + " has no version");
                }
                add(entry.key(), requested, options, value.offset());
            }
        }
    }

    private static String joined(TomlNode value) {
        return value.isArray()
                ? value.elements().stream()
                        .filter(element -> !element.isTable() && !element.isArray())
                        .map(TomlNode::text)
                        .collect(Collectors.joining(","))
                : value.text();
    }

    /** npm comes with Node, so its own pin is left to Corepack and Volta. */
    private void packageJson() {
        if (!file.text().contains("\"volta\"") && !file.text().contains("\"packageManager\"")) {
            return;
        }
        JsonDocument top = JsonDocument.parse(file);
        JsonDocument manager = top.at("packageManager");
        manager.string().filter(text -> !text.isEmpty()).ifPresent(text -> {
            Matcher parts = Pattern.compile("\\^?([\\w-]+)@([^+]+)(\\+.*)?").matcher(text);
            if (!parts.matches()) {
                throw manager.error("packageManager must be NAME@VERSION, and is " + UntrustedText.quote(text));
            } else if (!parts.group(1).equals("npm") && !parts.group(2).contains("://")) {
                add(parts.group(1), parts.group(2), manager.start());
            }
        });
        for (JsonDocument entry : top.at("volta").entries()) {
            if (List.of("node", "yarn", "pnpm").contains(entry.key())
                    && pins.stream().noneMatch(pin -> pin.tool().equals(entry.key()))) {
                entry.string().ifPresent(version -> add(entry.key(), version, entry.start()));
            }
        }
    }

    /** {@code go 1.21} names a language version, which any release of that line has. */
    private void goMod() {
        Stream.of("toolchain[ \\t]+go(\\d[^\\s/-]*)", "go[ \\t]+([^\\s/]+)")
                .flatMap(directive -> Pattern.compile("(?m)^[ \\t]*" + directive)
                        .matcher(file.text())
                        .results())
                .findFirst()
                .ifPresent(match -> add(
                        "go",
                        (match.group(1).matches("\\d+\\.\\d+") ? "prefix:" : "") + match.group(1),
                        match.start(1)));
    }

    private void rustToolchain() {
        if (!file.name().endsWith(".toml") && !file.text().contains("=")) {
            String channel = file.text().strip();
            add("rust", channel.contains("/") ? "path:" + channel : channel, 0);
            return;
        }
        TomlNode table = TomlNode.parse(file).at("toolchain");
        Map<String, String> options = new TreeMap<>();
        Stream.of("profile", "components", "targets")
                .map(table::at)
                .filter(TomlNode::exists)
                .forEach(option -> options.put(option.key(), joined(option)));
        table.at("path")
                .string()
                .map(directory -> "path:" + directory)
                .or(() -> table.at("channel").string())
                .ifPresent(requested ->
                        add("rust", requested, options, table.at("channel").offset()));
    }

    private void add(String tool, String requested, int offset) {
        add(tool, requested, Map.of(), offset);
    }

    private void add(String tool, String requested, Map<String, String> options, int offset) {
        // mise spells lts!-2 as sub-2:lts.
        String spelled = requested.strip().replaceFirst("^sub-([\\d.]+):(.+)", "$2!-$1");
        if (!tool.matches("\\w[\\w.:@/+\\[\\]=,-]*")) {
            throw file.errorAt(offset, UntrustedText.quote(tool) + " is no name of a tool");
        } else if (!RuntimeVersions.isRequest(spelled) && !TemplateDetector.isOne(spelled)) {
            throw file.errorAt(offset, UntrustedText.quote(requested) + " is no version of " + tool);
        }
        pins.add(new Pin(ToolNames.tool(tool), spelled, options, path, path.toString()));
    }
}
