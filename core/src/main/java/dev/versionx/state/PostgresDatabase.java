package dev.versionx.state;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.text.UntrustedText;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The database at VERSIONX_STATE_URL, which several machines share. No message holds its password. */
final class PostgresDatabase extends Database {
    static final String VARIABLE = "VERSIONX_STATE_URL";

    private static final Pattern URL =
            Pattern.compile("postgres(?:ql)?://(?:([^:/@]*)(?::([^/]*))?@)?([^/?@]+(?:/[^?]*)?)(\\?.*)?");

    private PostgresDatabase(Connection connection, String name) {
        super(connection, name);
    }

    static Database open(Context context, String url) {
        Matcher parts = URL.matcher(url.strip());
        if (!parts.matches()) {
            throw malformed();
        }
        String name = "the PostgreSQL database at " + UntrustedText.line(parts.group(3), 200);
        Properties properties = new Properties();
        properties.putAll(Map.of("ApplicationName", "versionx", "loginTimeout", "20", "tcpKeepAlive", "true"));
        decoded(parts.group(1))
                .or(() -> context.variable("PGUSER"))
                .or(() -> context.variable("USER"))
                .ifPresent(user -> properties.put("user", user));
        decoded(parts.group(2))
                .or(() -> context.variable("PGPASSWORD"))
                .ifPresent(password -> properties.put("password", password));
        String address = "jdbc:postgresql://" + parts.group(3) + (parts.group(3).contains("/") ? "" : "/")
                + Objects.requireNonNullElse(parts.group(4), "");
        try {
            // Connecting to an address that no driver takes would print it, with any password among its parameters.
            DriverManager.getDriver(address);
        } catch (SQLException e) {
            throw malformed();
        }
        try {
            return new PostgresDatabase(DriverManager.getConnection(address, properties), name)
                    .migrated(Migrations.POSTGRES);
        } catch (SQLException e) {
            throw failure(name, e);
        }
    }

    private static Optional<String> decoded(@Nullable String part) {
        try {
            return Optional.ofNullable(part)
                    .filter(text -> !text.isEmpty())
                    .map(text -> URLDecoder.decode(text.replace("+", "%2B"), StandardCharsets.UTF_8));
        } catch (IllegalArgumentException e) {
            throw malformed();
        }
    }

    private static VersionxException malformed() {
        return new VersionxException(
                ErrorCode.CONFIG_INVALID,
                VARIABLE + " is not a PostgreSQL address",
                "It looks like postgresql://USER:PASSWORD@HOST:PORT/DATABASE, with special characters percent-encoded.");
    }

    /** As in SQLite, one writer at a time: transactions are a few rows, and none can then lose another's update. */
    @Override
    void begin() {
        execute("BEGIN");
        execute("SELECT pg_advisory_xact_lock(hashtextextended('versionx writer', 0))");
    }

    @Override
    int version() {
        boolean exists = query(
                                "SELECT count(*) FROM pg_tables WHERE tablename = 'versionx_format' AND schemaname = current_schema()",
                                row -> row.getInt(1))
                        .get(0)
                > 0;
        return exists
                ? query("SELECT max(version) FROM versionx_format", row -> row.getInt(1))
                        .get(0)
                : 0;
    }

    @Override
    void setVersion(int version) {
        execute("INSERT INTO versionx_format VALUES (?)", version);
    }

    @Override
    VersionxException failure(SQLException cause) {
        return failure(name(), cause);
    }

    private static VersionxException failure(String name, SQLException cause) {
        boolean unreachable = String.valueOf(cause.getSQLState()).startsWith("08");
        return new VersionxException(
                unreachable ? ErrorCode.NETWORK : ErrorCode.IO,
                "Cannot use " + name + ": " + UntrustedText.line(String.valueOf(cause.getMessage()), 300),
                "Check " + VARIABLE + ", and that the server is up.",
                cause);
    }
}
