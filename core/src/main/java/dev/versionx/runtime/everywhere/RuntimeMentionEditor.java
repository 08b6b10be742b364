package dev.versionx.runtime.everywhere;

import dev.versionx.files.FileSnapshot;
import dev.versionx.json.JsonDocument;
import dev.versionx.plan.MoveRuntime;
import dev.versionx.runtime.ToolNames;
import dev.versionx.step.EditHandler;
import dev.versionx.text.Position;
import dev.versionx.text.Splice;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.workspace.PlannedEdits;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds and edits runtime versions in files that are not version files, such as Dockerfiles. */
public final class RuntimeMentionEditor implements EditHandler<MoveRuntime> {
    private static final Pattern DOCKERFILE =
            Pattern.compile("(?i)((Docker|Container)file([.-](?!md$|.*dockerignore$).+)?|.+\\.(docker|container)file)");
    private static final Pattern VERSION = Pattern.compile("([\"']?)[\\w.*+<>=^~, -]*\\d[\\w.*+<>=^~, -]*\\1");
    private static final Set<String> OTHERS =
            Set.of("package.json", "package-lock.json", "go.mod", "rust-toolchain.toml", "rust-toolchain");

    static boolean mayBeIn(String path) {
        String name = FileSnapshot.fileName(path);
        return OTHERS.contains(name)
                || DOCKERFILE.matcher(name).matches()
                || CiYamlMentions.PATH.matcher(path).matches();
    }

    /** In the order of the text. */
    static List<RuntimeMention> in(String path, TextFile file, String tool) {
        Stream<RuntimeMention> found = switch (FileSnapshot.fileName(path)) {
            case "package.json" -> manifest(JsonDocument.parse(file), tool);
            // npm copies the engines of the workspace's own packages, and would rewrite the file to catch up.
            case "package-lock.json" ->
                JsonDocument.parse(file).at("packages").entries().stream()
                        .filter(entry -> !entry.key().contains("node_modules")
                                && !entry.key().startsWith(".."))
                        .flatMap(entry -> string(entry.at("engines", tool), "", RuntimeMention.Form.RANGE));
            case "go.mod" ->
                tool.equals("go")
                        ? Stream.concat(
                                lines(file, "toolchain[ \\t]+go(\\d[\\w.]*)", RuntimeMention.Form.EXACT),
                                lines(file, "go[ \\t]+(\\d[\\w.]*)", RuntimeMention.Form.TAG)
                                        .map(line -> line.blocked(
                                                "it is the language's version, which go get go@VERSION raises")))
                        : Stream.empty();
            case "rust-toolchain.toml", "rust-toolchain" ->
                tool.equals("rust")
                        ? lines(
                                file,
                                "(?:channel[ \\t]*=[ \\t]*[\"'])?([\\w.-]+)(?:[\"'].*|[ \\t]*)$",
                                RuntimeMention.Form.RANGE)
                        : Stream.empty();
            default ->
                CiYamlMentions.PATH.matcher(path).matches()
                        ? CiYamlMentions.in(file, tool)
                        : RuntimeImages.inDockerfile(file.shortText(), tool);
        };
        // An ARG that several stages use is found several times, and stays if any of them must.
        return List.copyOf(found.collect(Collectors.toMap(
                        RuntimeMention::start,
                        mention -> mention,
                        (one, other) -> one.obstacle() != null ? one : other,
                        TreeMap::new))
                .values());
    }

    private static Stream<RuntimeMention> manifest(JsonDocument top, String tool) {
        JsonDocument runtimes = top.at("devEngines", "runtime");
        Stream<RuntimeMention> development = Stream.of(
                        Stream.of(runtimes, top.at("devEngines", "packageManager")),
                        runtimes.children().values().stream())
                .flatMap(entries -> entries)
                .filter(entry -> entry.at("name").scalar().equals(tool))
                .flatMap(entry -> string(entry.at("version"), "", RuntimeMention.Form.RANGE));
        return Stream.of(
                        string(top.at("engines", tool), "", RuntimeMention.Form.RANGE),
                        string(top.at("volta", tool), "", RuntimeMention.Form.EXACT),
                        string(top.at("packageManager"), tool + "@", RuntimeMention.Form.EXACT),
                        development)
                .flatMap(mentions -> mentions);
    }

    private static Stream<RuntimeMention> string(JsonDocument value, String prefix, RuntimeMention.Form form) {
        return value.type() == JsonDocument.Type.STRING && value.source().startsWith('"' + prefix)
                ? Stream.of(new RuntimeMention(
                        value.start() + 1 + prefix.length(),
                        value.source()
                                .substring(1 + prefix.length(), value.source().length() - 1),
                        form))
                : Stream.empty();
    }

    private static Stream<RuntimeMention> lines(TextFile file, String line, RuntimeMention.Form form) {
        return Pattern.compile("(?m)^[ \\t]*" + line)
                .matcher(file.text())
                .results()
                .map(found -> new RuntimeMention(found.start(1), found.group(1), form));
    }

    @Override
    public boolean accepts(MoveRuntime step, Path root) {
        return mayBeIn(step.path())
                && ToolNames.isSafe(step.tool())
                && !step.changes().isEmpty();
    }

    /** Each site must be a mention before, and be one afterwards, so the step can write nothing but versions. */
    @Override
    public Optional<TextFile> edit(MoveRuntime step, PlannedEdits files) {
        TextFile before = files.file(step.path()).orElseThrow(() -> PlannedEdits.unfit(step, "there is no such file"));
        Map<Integer, Splice> splices = new HashMap<>();
        List<RuntimeMention> mentions = in(step.path(), before, step.tool());
        for (MoveRuntime.Site site : step.changes()) {
            at(step, before, mentions, site.line(), site.from())
                    .forEach(mention -> splices.put(
                            mention.start(),
                            new Splice(
                                    mention.start(),
                                    mention.start() + site.from().length(),
                                    site.to())));
        }
        TextFile after = before.withText(Splice.applyAll(before.text(), splices.values()));
        List<RuntimeMention> moved = in(step.path(), after, step.tool());
        step.changes().forEach(site -> at(step, after, moved, site.line(), site.to()));
        return Optional.of(after);
    }

    private static List<RuntimeMention> at(
            MoveRuntime step, TextFile file, List<RuntimeMention> mentions, int line, String text) {
        List<RuntimeMention> found = mentions.stream()
                .filter(mention -> mention.obstacle() == null
                        && mention.text().equals(text)
                        && Position.of(file.text(), mention.start()).line() == line)
                .toList();
        if (found.isEmpty() || !VERSION.matcher(text).matches()) {
            throw PlannedEdits.unfit(
                    step, UntrustedText.quote(text) + " is no version of " + step.tool() + " on line " + line);
        }
        return found;
    }
}
