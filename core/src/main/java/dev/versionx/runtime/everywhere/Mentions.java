package dev.versionx.runtime.everywhere;

import dev.versionx.ecosystem.Snapshot;
import dev.versionx.json.JsonDocument;
import dev.versionx.plan.MoveRuntime;
import dev.versionx.runtime.Names;
import dev.versionx.text.Position;
import dev.versionx.text.Splice;
import dev.versionx.text.TextFile;
import dev.versionx.text.Untrusted;
import dev.versionx.workspace.Editor;
import dev.versionx.workspace.Edits;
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

/** Finds a runtime's versions in the files that are no version files, and carries out the step that changes them. */
public final class Mentions implements Editor<MoveRuntime> {
    private static final Pattern DOCKERFILE =
            Pattern.compile("(?i)((Docker|Container)file([.-](?!md$|.*dockerignore$).+)?|.+\\.(docker|container)file)");
    private static final Pattern VERSION = Pattern.compile("([\"']?)[\\w.*+<>=^~, -]*\\d[\\w.*+<>=^~, -]*\\1");
    private static final Set<String> OTHERS =
            Set.of("package.json", "package-lock.json", "go.mod", "rust-toolchain.toml", "rust-toolchain");

    static boolean mayBeIn(String path) {
        String name = Snapshot.fileName(path);
        return OTHERS.contains(name)
                || DOCKERFILE.matcher(name).matches()
                || Pipelines.PATH.matcher(path).matches();
    }

    /** In the order of the text. */
    static List<Mention> in(String path, TextFile file, String tool) {
        Stream<Mention> found = switch (Snapshot.fileName(path)) {
            case "package.json" -> manifest(JsonDocument.parse(file), tool);
            // npm copies the engines of the workspace's own packages, and would rewrite the file to catch up.
            case "package-lock.json" ->
                JsonDocument.parse(file).at("packages").entries().stream()
                        .filter(entry -> !entry.key().contains("node_modules")
                                && !entry.key().startsWith(".."))
                        .flatMap(entry -> string(entry.at("engines", tool), "", Mention.Form.RANGE));
            case "go.mod" ->
                tool.equals("go")
                        ? Stream.concat(
                                lines(file, "toolchain[ \\t]+go(\\d[\\w.]*)", Mention.Form.EXACT),
                                lines(file, "go[ \\t]+(\\d[\\w.]*)", Mention.Form.TAG)
                                        .map(line -> line.blocked(
                                                "it is the language's version, which go get go@VERSION raises")))
                        : Stream.empty();
            case "rust-toolchain.toml", "rust-toolchain" ->
                tool.equals("rust")
                        ? lines(
                                file,
                                "(?:channel[ \\t]*=[ \\t]*[\"'])?([\\w.-]+)(?:[\"'].*|[ \\t]*)$",
                                Mention.Form.RANGE)
                        : Stream.empty();
            default ->
                Pipelines.PATH.matcher(path).matches()
                        ? Pipelines.in(file, tool)
                        : Images.inDockerfile(file.shortText(), tool);
        };
        // An ARG that several stages use is found several times, and stays if any of them must.
        return List.copyOf(found.collect(Collectors.toMap(
                        Mention::start,
                        mention -> mention,
                        (one, other) -> one.obstacle() != null ? one : other,
                        TreeMap::new))
                .values());
    }

    private static Stream<Mention> manifest(JsonDocument top, String tool) {
        JsonDocument runtimes = top.at("devEngines", "runtime");
        Stream<Mention> development = Stream.of(
                        Stream.of(runtimes, top.at("devEngines", "packageManager")),
                        runtimes.children().values().stream())
                .flatMap(entries -> entries)
                .filter(entry -> entry.at("name").scalar().equals(tool))
                .flatMap(entry -> string(entry.at("version"), "", Mention.Form.RANGE));
        return Stream.of(
                        string(top.at("engines", tool), "", Mention.Form.RANGE),
                        string(top.at("volta", tool), "", Mention.Form.EXACT),
                        string(top.at("packageManager"), tool + "@", Mention.Form.EXACT),
                        development)
                .flatMap(mentions -> mentions);
    }

    private static Stream<Mention> string(JsonDocument value, String prefix, Mention.Form form) {
        return value.type() == JsonDocument.Type.STRING && value.source().startsWith('"' + prefix)
                ? Stream.of(new Mention(
                        value.start() + 1 + prefix.length(),
                        value.source()
                                .substring(1 + prefix.length(), value.source().length() - 1),
                        form))
                : Stream.empty();
    }

    private static Stream<Mention> lines(TextFile file, String line, Mention.Form form) {
        return Pattern.compile("(?m)^[ \\t]*" + line)
                .matcher(file.text())
                .results()
                .map(found -> new Mention(found.start(1), found.group(1), form));
    }

    @Override
    public boolean accepts(MoveRuntime step, Path root) {
        return mayBeIn(step.path())
                && Names.isSafe(step.tool())
                && !step.changes().isEmpty();
    }

    /** Each site must be a mention before, and be one afterwards, so the step can write nothing but versions. */
    @Override
    public Optional<TextFile> edit(MoveRuntime step, Edits files) {
        TextFile before = files.file(step.path()).orElseThrow(() -> Edits.unfit(step, "there is no such file"));
        Map<Integer, Splice> splices = new HashMap<>();
        List<Mention> mentions = in(step.path(), before, step.tool());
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
        List<Mention> moved = in(step.path(), after, step.tool());
        step.changes().forEach(site -> at(step, after, moved, site.line(), site.to()));
        return Optional.of(after);
    }

    private static List<Mention> at(MoveRuntime step, TextFile file, List<Mention> mentions, int line, String text) {
        List<Mention> found = mentions.stream()
                .filter(mention -> mention.obstacle() == null
                        && mention.text().equals(text)
                        && Position.of(file.text(), mention.start()).line() == line)
                .toList();
        if (found.isEmpty() || !VERSION.matcher(text).matches()) {
            throw Edits.unfit(step, Untrusted.quote(text) + " is no version of " + step.tool() + " on line " + line);
        }
        return found;
    }
}
