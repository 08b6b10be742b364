package dev.versionx.runtime.script;

import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.host.PrivateFiles;
import dev.versionx.text.Digest;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Caches the output of a plugin's scripts on disk, until one of the scripts changes. */
final class ScriptOutputCache {
    /** For what a vendor may change: the lists of versions. */
    static final Duration DAY = Duration.ofHours(24);

    static final Duration FOREVER = ChronoUnit.FOREVER.getDuration();

    private final Path plugin;
    private @Nullable String stamp;

    ScriptOutputCache(Path plugin) {
        this.plugin = plugin;
    }

    /** Offline, an answer of any age holds. {@code question} is all that it depends on, besides the scripts. */
    String get(Context context, List<?> question, Duration life, Supplier<String> script) {
        // By custom, a plugin's own settings are variables with this prefix.
        SortedMap<String, String> settings = new TreeMap<>(context.env()).subMap("ASDF_", "ASDF`");
        Path file = context.directories()
                .cache()
                .resolve("plugins")
                .resolve(plugin.getFileName())
                .resolve(key(List.of(question, settings)));
        try {
            if (Files.isRegularFile(file)
                    && (context.offline()
                            || Duration.between(
                                                    Files.getLastModifiedTime(file)
                                                            .toInstant(),
                                                    context.clock().instant())
                                            .abs()
                                            .compareTo(life)
                                    < 0)) {
                return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
            }
        } catch (IOException e) {
            throw VersionxException.io("read " + file, e);
        }
        String answer = script.get();
        try {
            PrivateFiles.createDirectory(context.directories().cache());
            PrivateFiles.replace(file, answer.getBytes(StandardCharsets.UTF_8));
            Files.setLastModifiedTime(file, FileTime.from(context.clock().instant()));
        } catch (IOException e) {
            context.progress().report(VersionxException.io("write " + file, e).getMessage());
        }
        return answer;
    }

    String key(List<?> question) {
        return Digest.of(stamp() + question).hex().substring(0, 32);
    }

    /** Times and sizes serve a linked plugin that is being edited as well as a clone. */
    private synchronized String stamp() {
        if (stamp == null) {
            stamp = files().stream()
                    .map(file -> file + " " + file.toFile().lastModified() + " "
                            + file.toFile().length())
                    .collect(Collectors.joining("\n"));
        }
        return stamp;
    }

    /** The scripts, and the libraries that they may read. */
    private List<Path> files() {
        List<Path> files = new ArrayList<>();
        for (Path top : List.of(plugin.resolve("bin"), plugin.resolve("lib"))) {
            try (Stream<Path> walk = Files.isDirectory(top) ? Files.walk(top.toRealPath(), 2) : Stream.empty()) {
                walk.filter(Files::isRegularFile).sorted().forEach(files::add);
            } catch (IOException e) {
                throw VersionxException.io("list " + top, e);
            }
        }
        return files;
    }
}
