package energy.ballast.store;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** One row of a result. Each call reads the next column. */
final class Row {
    private final ResultSet results;
    private int column;

    Row(ResultSet results) {
        this.results = results;
    }

    boolean next() throws SQLException {
        column = 0;
        return results.next();
    }

    /** Every column, as it is stored. */
    @Nullable
    Object[] all() throws SQLException {
        @Nullable Object[] values = new Object[results.getMetaData().getColumnCount()];
        for (int index = 0; index < values.length; index++) {
            values[index] = results.getObject(index + 1);
        }
        return values;
    }

    void skip() {
        column++;
    }

    String text() throws SQLException {
        return results.getString(++column);
    }

    @Nullable
    String textOrNull() throws SQLException {
        return results.getString(++column);
    }

    long whole() throws SQLException {
        return results.getLong(++column);
    }

    boolean flag() throws SQLException {
        return whole() != 0;
    }

    double real() throws SQLException {
        return results.getDouble(++column);
    }

    @Nullable
    Double realOrNull() throws SQLException {
        double value = real();
        return results.wasNull() ? null : value;
    }

    Instant time() throws SQLException {
        return Instant.ofEpochSecond(whole());
    }

    @Nullable
    Instant timeOrNull() throws SQLException {
        Instant value = time();
        return results.wasNull() ? null : value;
    }
}
