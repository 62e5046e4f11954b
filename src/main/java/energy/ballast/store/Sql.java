package energy.ballast.store;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteOpenMode;

/** One connection, with its prepared statements. Instants are bound as UTC seconds. For one thread at a time. */
final class Sql implements AutoCloseable {
    interface Query<T> {
        T run(Sql sql) throws SQLException;
    }

    interface Change {
        void run(Sql sql) throws SQLException;
    }

    interface Mapper<T> {
        T map(Row row) throws SQLException;
    }

    interface Visitor {
        void visit(Row row) throws SQLException;
    }

    private final Connection connection;
    private final Map<String, PreparedStatement> statements = new HashMap<>();

    private Sql(Connection connection) {
        this.connection = connection;
    }

    /** Opens a file that exists. */
    static Sql open(Path file, Duration patience) throws SQLException {
        SQLiteConfig config = new SQLiteConfig();
        config.resetOpenMode(SQLiteOpenMode.CREATE);
        config.setBusyTimeout(Math.toIntExact(patience.toMillis()));
        config.setTransactionMode(SQLiteConfig.TransactionMode.IMMEDIATE);
        config.setGetGeneratedKeys(false);
        // As a URI, because the driver would read a question mark in a plain path as the start of options.
        return new Sql(config.createConnection("jdbc:sqlite:" + file.toUri()));
    }

    /** Runs a change in an immediate transaction. After a failure the connection must be closed, which rolls it back. */
    void transaction(Change change) throws SQLException {
        connection.setAutoCommit(false);
        change.run(this);
        connection.setAutoCommit(true);
    }

    void script(String text) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.executeUpdate(text);
        }
    }

    int update(String text, @Nullable Object... values) throws SQLException {
        return bind(text, values).executeUpdate();
    }

    /** Adds a row with a value for each column. */
    void insert(String table, @Nullable Object... values) throws SQLException {
        update("INSERT INTO " + table + " VALUES (?" + ", ?".repeat(values.length - 1) + ")", values);
    }

    void each(String text, Visitor visitor, @Nullable Object... values) throws SQLException {
        try (ResultSet results = bind(text, values).executeQuery()) {
            Row row = new Row(results);
            while (row.next()) {
                visitor.visit(row);
            }
        }
    }

    <T> List<T> list(String text, Mapper<T> mapper, @Nullable Object... values) throws SQLException {
        List<T> rows = new ArrayList<>();
        each(text, row -> rows.add(mapper.map(row)), values);
        return rows;
    }

    <T> Optional<T> first(String text, Mapper<T> mapper, @Nullable Object... values) throws SQLException {
        return list(text, mapper, values).stream().findFirst();
    }

    long number(String text, @Nullable Object... values) throws SQLException {
        return list(text, Row::whole, values).get(0);
    }

    private PreparedStatement bind(String text, @Nullable Object[] values) throws SQLException {
        PreparedStatement statement = statements.get(text);
        if (statement == null) {
            statement = connection.prepareStatement(text);
            statements.put(text, statement);
        }
        statement.clearParameters();
        for (int index = 0; index < values.length; index++) {
            Object value = values[index];
            if (value instanceof Instant time) {
                statement.setLong(index + 1, time.getEpochSecond());
            } else if (value instanceof Double number && !Double.isFinite(number)) {
                statement.setObject(index + 1, null);
            } else {
                statement.setObject(index + 1, value);
            }
        }
        return statement;
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}
