package dev.versionx.state;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.host.PrivateFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;

/** state.db in the data directory. */
final class Sqlite extends Database {
    private Sqlite(Path file, Connection connection) {
        super(connection, file.toString());
    }

    static Database open(Context context, Path file) {
        try {
            PrivateFiles.createDirectory(Objects.requireNonNull(file.getParent()));
            PrivateFiles.touch(file);
        } catch (IOException e) {
            throw VersionxException.io("create " + file, e);
        }
        NativeLibrary.prepare(context);
        return new Sqlite(file, connect(context, file)).migrated(Migrations.SQLITE);
    }

    /** SQLite does not wait for a lock while a new file changes to WAL, so we do. */
    private static Connection connect(Context context, Path file) {
        int patience = (int) Math.min(
                Integer.MAX_VALUE,
                context.duration("VERSIONX_STATE_TIMEOUT")
                        .orElse(Duration.ofSeconds(30))
                        .toMillis());
        SQLiteConfig config = new SQLiteConfig();
        config.setBusyTimeout(patience);
        config.setJournalMode(SQLiteConfig.JournalMode.WAL);
        config.setSynchronous(SQLiteConfig.SynchronousMode.FULL);
        long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(patience);
        while (true) {
            try {
                return config.createConnection("jdbc:sqlite:" + file.toUri());
            } catch (SQLException e) {
                if (e.getErrorCode() != SQLiteErrorCode.SQLITE_BUSY.code || System.nanoTime() - deadline > 0) {
                    throw failure(file.toString(), e);
                }
                context.cancellation().sleep(Duration.ofMillis(20));
            }
        }
    }

    @Override
    void begin() {
        execute("BEGIN IMMEDIATE");
    }

    @Override
    int version() {
        return query("PRAGMA user_version", row -> row.getInt(1)).get(0);
    }

    @Override
    void setVersion(int version) {
        execute("PRAGMA user_version = " + version);
    }

    @Override
    VersionxException failure(SQLException cause) {
        return failure(name(), cause);
    }

    private static VersionxException failure(String file, SQLException cause) {
        boolean damaged = cause.getErrorCode() == SQLiteErrorCode.SQLITE_CORRUPT.code
                || cause.getErrorCode() == SQLiteErrorCode.SQLITE_NOTADB.code;
        return new VersionxException(
                ErrorCode.IO,
                "Cannot use " + file + ": " + cause.getMessage(),
                damaged
                        ? "Move it away to start with no plans, history or trust."
                        : cause.getErrorCode() == SQLiteErrorCode.SQLITE_BUSY.code
                                ? "Another program is writing to it. Try again, or wait longer with VERSIONX_STATE_TIMEOUT=2m."
                                : "Check the disk's free space, and the permissions of the file and its directory.",
                cause);
    }
}
