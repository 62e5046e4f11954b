package energy.ballast.store;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/** Another program's view of the database, through plain JDBC. */
public final class Outsider implements AutoCloseable {
    private final Connection connection;

    public Outsider(Path file) throws SQLException {
        connection = DriverManager.getConnection("jdbc:sqlite:" + file.toUri());
    }

    /** Each row with its columns joined by bars. */
    public static List<String> rows(Path file, String query) throws SQLException {
        try (Outsider outsider = new Outsider(file);
                Statement statement = outsider.connection.createStatement();
                ResultSet results = statement.executeQuery(query)) {
            List<String> rows = new ArrayList<>();
            while (results.next()) {
                StringJoiner row = new StringJoiner("|");
                for (int column = 1; column <= results.getMetaData().getColumnCount(); column++) {
                    row.add(results.getString(column));
                }
                rows.add(row.toString());
            }
            return rows;
        }
    }

    public static void run(Path file, String script) throws SQLException {
        try (Outsider outsider = new Outsider(file)) {
            outsider.run(script);
        }
    }

    public void run(String script) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.executeUpdate(script);
        }
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}
