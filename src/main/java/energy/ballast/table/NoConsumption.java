package energy.ballast.table;

import java.util.List;
import java.util.Locale;
import java.util.Set;

/** A grid operator leaves a volume empty, and says beside it that nothing flowed. Any other empty cell is a gap. */
final class NoConsumption {
    private static final Set<String> REMARKS = Set.of(
            "no consumption",
            "geen verbruik",
            "pas de consommation",
            "aucune consommation",
            "kein verbrauch",
            "sin consumo",
            "sem consumo",
            "nessun consumo");

    private NoConsumption() {}

    /** Where the number is not {@code alone} in its row, only the remark right after it is its own. */
    static String cell(TextRow row, int column, boolean alone) {
        String cell = row.cell(column);
        return cell.isEmpty()
                        && (alone ? row.cells() : List.of(row.cell(column + 1)))
                                .stream().anyMatch(remark -> REMARKS.contains(remark.toLowerCase(Locale.ROOT)))
                ? "0"
                : cell;
    }
}
