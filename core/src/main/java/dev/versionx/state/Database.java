package dev.versionx.state;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.host.PrivateFiles;
import dev.versionx.text.Digest;
import dev.versionx.text.Words;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;

/** One thread's connection to state.db. A statement is on disk when it returns. */
final class Database implements AutoCloseable {
    private static final int BUSY_MILLIS = 30_000;

    private final Path file;
    private final Connection connection;

    interface Row<T> {
        T read(ResultSet row) throws SQLException;
    }

    private Database(Path file, Connection connection) {
        this.file = file;
        this.connection = connection;
    }

    static Database open(Context context, Path file) {
        try {
            PrivateFiles.createDirectory(Objects.requireNonNull(file.getParent()));
            PrivateFiles.touch(file);
        } catch (IOException e) {
            throw VersionxException.io("create " + file, e);
        }
        NativeLibrary.prepare(context);
        Database database = new Database(file, connect(context, file));
        try {
            Migrations.run(database);
            return database;
        } catch (RuntimeException e) {
            database.close();
            throw e;
        }
    }

    /** SQLite does not wait for a lock while a new file changes to WAL, so we do. */
    private static Connection connect(Context context, Path file) {
        SQLiteConfig config = new SQLiteConfig();
        config.setBusyTimeout(BUSY_MILLIS);
        config.setJournalMode(SQLiteConfig.JournalMode.WAL);
        config.setSynchronous(SQLiteConfig.SynchronousMode.FULL);
        long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(BUSY_MILLIS);
        while (true) {
            try {
                return config.createConnection("jdbc:sqlite:" + file.toUri());
            } catch (SQLException e) {
                if (e.getErrorCode() != SQLiteErrorCode.SQLITE_BUSY.code || System.nanoTime() - deadline > 0) {
                    throw failure(file, e);
                }
                context.cancellation().sleep(Duration.ofMillis(20));
            }
        }
    }

    Path file() {
        return file;
    }

    <T> List<T> query(String sql, Row<T> reader, @Nullable Object... values) {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            for (int i = 0; i < values.length; i++) {
                Object value = values[i];
                if (value instanceof Enum<?> constant) {
                    value = Words.id(constant);
                } else if (value instanceof Path || value instanceof Digest || value instanceof Instant) {
                    value = value.toString();
                }
                statement.setObject(i + 1, value);
            }
            List<T> results = new ArrayList<>();
            if (statement.execute()) {
                try (ResultSet rows = statement.getResultSet()) {
                    while (rows.next()) {
                        results.add(reader.read(rows));
                    }
                }
            }
            return results;
        } catch (SQLException e) {
            throw failure(file, e);
        }
    }

    void execute(String sql, @Nullable Object... values) {
        query(sql, ResultSet::getRow, values);
    }

    void transaction(Runnable work) {
        execute("BEGIN IMMEDIATE");
        try {
            work.run();
            execute("COMMIT");
        } catch (RuntimeException e) {
            try {
                execute("ROLLBACK");
            } catch (VersionxException alreadyRolledBack) {
                e.addSuppressed(alreadyRolledBack);
            }
            throw e;
        }
    }

    private static VersionxException failure(Path file, SQLException cause) {
        boolean damaged = cause.getErrorCode() == SQLiteErrorCode.SQLITE_CORRUPT.code
                || cause.getErrorCode() == SQLiteErrorCode.SQLITE_NOTADB.code;
        return new VersionxException(
                ErrorCode.IO,
                "Cannot use " + file + ": " + cause.getMessage(),
                damaged
                        ? "Move it away to start with no plans, history or trust."
                        : "Check the disk's free space, the file's permissions, and that no other program holds it.",
                cause);
    }

    @Override
    public void close() {
        try {
            connection.close();
        } catch (SQLException e) {
            throw failure(file, e);
        }
    }
}
