package energy.ballast.table;

import energy.ballast.format.BadInputException;
import energy.ballast.model.Internal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** One row of separated text, with its cells trimmed. {@code line} is the line on which it ends. */
@Internal
public record TextRow(int line, List<String> cells) {
    static final int MAX_COLUMNS = 2_000;
    public static final int MAX_ROWS = 500_000;
    private static final int MAX_LINE_CHARACTERS = 200_000;

    /** The cell, or an empty one if the row has no such column. */
    public String cell(int column) {
        return column >= 0 && column < cells.size() ? cells.get(column) : "";
    }

    public TextRow with(int column, String cell) {
        if (cell.equals(cell(column)) || column >= cells.size()) {
            return this;
        }
        List<String> changed = new ArrayList<>(cells);
        changed.set(column, cell);
        return new TextRow(line, changed);
    }

    public BadInputException fault(String source, String cause) {
        return BadInputException.at(source, line, cause);
    }

    /** Refuses a text with a line so long that splitting it would take much memory. */
    public static void checkLines(String source, String text) {
        int line = 1;
        int length = 0;
        for (int at = 0; at < text.length(); at++) {
            char next = text.charAt(at);
            length = next == '\n' || next == '\r' ? 0 : length + 1;
            line += next == '\n' ? 1 : 0;
            if (length > MAX_LINE_CHARACTERS) {
                throw BadInputException.at(
                        source, line, "longer than the limit of " + MAX_LINE_CHARACTERS + " characters");
            }
        }
    }

    /** The rows, read as they are asked for, without empty rows and comments. */
    public static Iterable<TextRow> split(String source, String text, char separator) {
        CSVFormat format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(separator)
                .setIgnoreSurroundingSpaces(true)
                .setTrailingData(true)
                .get();
        return () -> {
            try {
                CSVParser parser = CSVParser.parse(text, format);
                Iterator<CSVRecord> records = parser.iterator();
                return Stream.generate(() -> next(source, parser, records))
                        .takeWhile(Optional::isPresent)
                        .map(Optional::orElseThrow)
                        .filter(TextRow::hasContent)
                        .iterator();
            } catch (IOException impossible) {
                throw new UncheckedIOException(impossible);
            }
        };
    }

    private static Optional<TextRow> next(String source, CSVParser parser, Iterator<CSVRecord> records) {
        int before = (int) parser.getCurrentLineNumber();
        try {
            if (!records.hasNext()) {
                return Optional.empty();
            }
        } catch (UncheckedIOException unclosed) {
            throw BadInputException.at(source, before + 1, "a quotation mark is opened and never closed");
        }
        CSVRecord record = records.next();
        int line = (int) parser.getCurrentLineNumber();
        if (record.size() > MAX_COLUMNS || record.getRecordNumber() > MAX_ROWS) {
            throw BadInputException.at(
                    source, line, "past the limit of " + MAX_COLUMNS + " columns and " + MAX_ROWS + " rows");
        }
        List<String> cells = new ArrayList<>(record.size());
        for (String cell : record.values()) {
            cells.add(cell.replace('\u00a0', ' ')
                    .replace('\u202f', ' ')
                    .replace('\u2212', '-')
                    .strip());
        }
        return Optional.of(new TextRow(line, cells));
    }

    private boolean hasContent() {
        boolean comment = cell(0).startsWith("#") && cells.stream().noneMatch(TextTable::startsWithNumber);
        return !comment && !cells.stream().allMatch(String::isEmpty);
    }
}
