package dev.versionx.state;

import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.host.PrivateFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Deletes old records and cache files from the data and cache directories. It never prunes a shared store. */
final class StorePruner {
    private static final Duration EVERY = Duration.ofDays(1);
    private static final Duration PLANS = Duration.ofDays(30);
    private static final Duration RUNS = Duration.ofDays(90);
    private static final Duration RECORDS = Duration.ofDays(365);

    /** Of each workspace that still exists, however old. */
    private static final int RUNS_KEPT = 20;

    /** Of the audit log, however old. */
    private static final int EVENTS_KEPT = 100_000;

    private static final long MIB = 1 << 20;

    /** The entries at some depth below a folder of the cache directory. Past {@code bytes}, the oldest go early. */
    private record Cache(String folder, int depth, Duration life, long bytes) {}

    private static final List<Cache> CACHES = List.of(
            new Cache("http", 1, Duration.ofDays(90), 512 * MIB),
            new Cache("downloads", 1, Duration.ofDays(30), 4096 * MIB),
            new Cache("shell", 1, Duration.ofDays(30), 64 * MIB),
            new Cache("plugins", 2, Duration.ofDays(90), 64 * MIB),
            // A copy that is this old was left by a process that died.
            new Cache("scratch", 1, Duration.ofDays(2), Long.MAX_VALUE));

    private StorePruner() {}

    /** A failure is no fault of the request that happened to come first, and the next day brings another try. */
    static void ifDue(Context context, Database database) {
        Path mark = context.directories().data().resolve("pruned");
        Instant now = context.clock().instant();
        try {
            if (Files.exists(mark)
                    && Duration.between(Files.getLastModifiedTime(mark).toInstant(), now)
                                    .abs()
                                    .compareTo(EVERY)
                            < 0) {
                return;
            }
            PrivateFiles.touch(mark);
            Files.setLastModifiedTime(mark, FileTime.from(now));
            database.transaction(() -> rows(database, now.truncatedTo(ChronoUnit.SECONDS)));
            for (Cache cache : CACHES) {
                files(context.directories().cache().resolve(cache.folder()), cache, now);
            }
        } catch (IOException | UncheckedIOException | VersionxException e) {
            context.progress().report("Old plans and caches were not pruned: " + e.getMessage());
        }
    }

    private static void rows(Database database, Instant now) {
        for (String workspace : database.query("SELECT DISTINCT workspace FROM runs", row -> row.getString(1))) {
            // Nothing can be undone or finished in a workspace that is gone, as those of CI jobs are.
            boolean gone = Files.notExists(Path.of(workspace));
            String old = """
                    SELECT id FROM runs WHERE workspace = ?1 AND started_at < ?2 AND (?3 OR status NOT IN ('running', 'partial')
                    AND id NOT IN (SELECT id FROM runs WHERE workspace = ?1 ORDER BY id DESC LIMIT ?4))
                    """;
            for (String rows : List.of("journal WHERE run", "notes WHERE run", "runs WHERE id")) {
                database.execute(
                        "DELETE FROM " + rows + " IN (" + old + ")", workspace, now.minus(RUNS), gone, RUNS_KEPT);
            }
        }
        database.execute("DELETE FROM installs WHERE workspace NOT IN (SELECT workspace FROM runs)");
        database.execute("DELETE FROM sagas WHERE open = 0 AND updated_at < ?", now.minus(RECORDS));
        database.execute(
                "DELETE FROM plans WHERE expires_at < ? AND id NOT IN (SELECT plan_id FROM runs UNION SELECT id FROM sagas)",
                now.minus(PLANS));
        database.execute("DELETE FROM approvals WHERE plan_id NOT IN (SELECT id FROM plans)");
        database.execute(
                "DELETE FROM audit WHERE at < ? AND id <= (SELECT max(id) FROM audit) - ?",
                now.minus(RECORDS),
                EVENTS_KEPT);
    }

    private static void files(Path directory, Cache cache, Instant now) throws IOException {
        if (!Files.isDirectory(directory)) {
            return;
        }
        Path top = directory.toRealPath();
        Map<Path, BasicFileAttributes> entries = new HashMap<>();
        try (Stream<Path> walk = Files.walk(top, cache.depth())) {
            for (Path entry : walk.filter(path -> path.getNameCount() == top.getNameCount() + cache.depth())
                    .toList()) {
                entries.put(entry, Files.readAttributes(entry, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS));
            }
        }
        List<Map.Entry<Path, BasicFileAttributes>> newestFirst = new ArrayList<>(entries.entrySet());
        newestFirst.sort(Map.Entry.comparingByValue(
                Comparator.comparing(BasicFileAttributes::lastModifiedTime).reversed()));
        long bytes = 0;
        for (Map.Entry<Path, BasicFileAttributes> entry : newestFirst) {
            bytes += entry.getValue().size();
            if (bytes > cache.bytes()
                    || entry.getValue().lastModifiedTime().toInstant().isBefore(now.minus(cache.life()))) {
                PrivateFiles.deleteTree(entry.getKey());
            }
        }
    }
}
