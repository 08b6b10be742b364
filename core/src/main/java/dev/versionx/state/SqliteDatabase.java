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
import java.util.concurrent.locks.LockSupport;
import org.sqlite.BusyHandler;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;

/** state.db in the data directory. */
final class SqliteDatabase extends Database {
    private SqliteDatabase(Path file, Connection connection) {
        super(connection, file.toString());
    }

    static Database open(Context context, Path file) {
        try {
            PrivateFiles.createDirectory(Objects.requireNonNull(file.getParent()));
            PrivateFiles.touch(file);
        } catch (IOException e) {
            throw VersionxException.io("create " + file, e);
        }
        SqliteLibraryCache.prepare(context);
        return new SqliteDatabase(file, connect(context, file)).migrated(Migrations.SQLITE);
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
                Connection connection = config.createConnection("jdbc:sqlite:" + file.toUri());
                BusyHandler.setHandler(connection, new Waiting(context, patience));
                return connection;
            } catch (SQLException e) {
                if (e.getErrorCode() != SQLiteErrorCode.SQLITE_BUSY.code || System.nanoTime() - deadline > 0) {
                    throw failure(file.toString(), e);
                }
                context.cancellation().sleep(Duration.ofMillis(20));
            }
        }
    }

    /** Waits for another writer. A cancelled request still waits a little, since its rollback needs the journal. */
    private static final class Waiting extends BusyHandler {
        private static final int PAUSE_MILLIS = 5;
        private static final int GRACE_MILLIS = 2000;

        private final Context context;
        private final int patience;

        Waiting(Context context, int patience) {
            this.context = context;
            this.patience = patience;
        }

        @Override
        protected int callback(int earlier) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(PAUSE_MILLIS));
            int limit = context.cancellation().isCancelled() ? Math.min(patience, GRACE_MILLIS) : patience;
            return (long) earlier * PAUSE_MILLIS < limit ? 1 : 0;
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
