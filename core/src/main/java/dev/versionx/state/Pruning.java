package dev.versionx.state;

import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.host.PrivateFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Keeps the data and cache directories from growing for ever. The audit log is never pruned, nor is a shared store. */
final class Pruning {
    private static final Duration EVERY = Duration.ofDays(1);
    private static final Duration PLANS = Duration.ofDays(30);
    private static final Duration RUNS = Duration.ofDays(90);
    /** Of each workspace, however old. */
    private static final int RUNS_KEPT = 20;

    /** A scratch copy that is this old was left by a process that died. */
    private static final Map<String, Duration> CACHES =
            Map.of("http", Duration.ofDays(90), "downloads", Duration.ofDays(30), "scratch", Duration.ofDays(2));

    private Pruning() {}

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
            for (Map.Entry<String, Duration> cache : CACHES.entrySet()) {
                files(context.directories().cache().resolve(cache.getKey()), now.minus(cache.getValue()));
            }
        } catch (IOException | UncheckedIOException | VersionxException e) {
            context.progress().report("Old plans and caches were not pruned: " + e.getMessage());
        }
    }

    private static void rows(Database database, Instant now) {
        String old = """
                SELECT id FROM (SELECT id, status, started_at, row_number() OVER (PARTITION BY workspace ORDER BY id DESC) AS place FROM runs)
                WHERE place > ? AND started_at < ? AND status NOT IN ('running', 'partial')
                """;
        for (String rows : List.of("journal WHERE run", "notes WHERE run", "runs WHERE id")) {
            database.execute("DELETE FROM " + rows + " IN (" + old + ")", RUNS_KEPT, now.minus(RUNS));
        }
        database.execute(
                "DELETE FROM plans WHERE expires_at < ? AND id NOT IN (SELECT plan_id FROM runs) AND kind != 'saga'",
                now.minus(PLANS));
        database.execute("DELETE FROM approvals WHERE plan_id NOT IN (SELECT id FROM plans)");
    }

    private static void files(Path directory, Instant before) throws IOException {
        if (Files.isDirectory(directory)) {
            try (Stream<Path> entries = Files.list(directory)) {
                for (Path entry : entries.toList()) {
                    if (Files.getLastModifiedTime(entry, LinkOption.NOFOLLOW_LINKS)
                            .toInstant()
                            .isBefore(before)) {
                        PrivateFiles.deleteTree(entry);
                    }
                }
            }
        }
    }
}
