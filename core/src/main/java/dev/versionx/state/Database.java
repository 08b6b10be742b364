package dev.versionx.state;

import dev.versionx.error.VersionxException;
import dev.versionx.text.Digest;
import dev.versionx.text.Wording;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One thread's connection to a store. A statement is on disk when it returns. */
abstract sealed class Database implements AutoCloseable permits SqliteDatabase, PostgresDatabase {
    private final Connection connection;
    private final String name;
    private boolean inTransaction;

    interface Row<T> {
        T read(ResultSet row) throws SQLException;
    }

    Database(Connection connection, String name) {
        this.connection = connection;
        this.name = name;
    }

    /** Starts a transaction, once no other writer has one. */
    abstract void begin();

    /** How many migrations have run. */
    abstract int version();

    abstract void setVersion(int version);

    abstract VersionxException failure(SQLException cause);

    String name() {
        return name;
    }

    Database migrated(List<String> migrations) {
        try {
            Migrations.run(this, migrations);
            return this;
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    <T> List<T> query(String sql, Row<T> reader, @Nullable Object... values) {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            for (int i = 0; i < values.length; i++) {
                Object value = values[i];
                if (value instanceof Enum<?> constant) {
                    value = Wording.id(constant);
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
            throw failure(e);
        }
    }

    void execute(String sql, @Nullable Object... values) {
        query(sql, ResultSet::getRow, values);
    }

    /** Inside another, it is a part of that one. */
    void transaction(Runnable work) {
        if (inTransaction) {
            work.run();
            return;
        }
        begin();
        inTransaction = true;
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
        } finally {
            inTransaction = false;
        }
    }

    @Override
    public void close() {
        try {
            connection.close();
        } catch (SQLException e) {
            throw failure(e);
        }
    }
}
