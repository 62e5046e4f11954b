package energy.ballast.config;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A market area with one price, and the names that services and exports give it. */
public final class BiddingZone {
    /** The usual code, the EIC code, then other names: Nord Pool's and SMARD's. */
    private static final List<BiddingZone> KNOWN = Stream.of(
                    "AT,10YAT-APG------L,Österreich",
                    "BE,10YBE----------2,Belgien",
                    "BG,10YCA-BULGARIA-R",
                    "CH,10YCH-SWISSGRIDZ,Schweiz",
                    "CZ,10YCZ-CEPS-----N,Tschechien",
                    "DE-LU,10Y1001A1001A82H,GER,DE,LU,Deutschland/Luxemburg",
                    "DK1,10YDK-1--------W,Dänemark 1",
                    "DK2,10YDK-2--------M,Dänemark 2",
                    "EE,10Y1001A1001A39I",
                    "ES,10YES-REE------0",
                    "FI,10YFI-1--------U",
                    "FR,10YFR-RTE------C,Frankreich",
                    "GR,10YGR-HTSO-----Y",
                    "HR,10YHR-HEP------M",
                    "HU,10YHU-MAVIR----U,Ungarn",
                    "IE(SEM),10Y1001A1001A59C,IE",
                    "IT-Calabria,10Y1001C--00096J",
                    "IT-Centre-North,10Y1001A1001A70O",
                    "IT-Centre-South,10Y1001A1001A71M",
                    "IT-North,10Y1001A1001A73I,Italien (Nord)",
                    "IT-Sardinia,10Y1001A1001A74G",
                    "IT-Sicily,10Y1001A1001A75E",
                    "IT-South,10Y1001A1001A788",
                    "LT,10YLT-1001A0008Q",
                    "LV,10YLV-1001A00074",
                    "NL,10YNL----------L,Niederlande",
                    "NO1,10YNO-1--------2",
                    "NO2,10YNO-2--------T,Norwegen 2",
                    "NO3,10YNO-3--------J",
                    "NO4,10YNO-4--------9",
                    "NO5,10Y1001A1001A48H",
                    "PL,10YPL-AREA-----S,Polen",
                    "PT,10YPT-REN------W",
                    "RO,10YRO-TEL------P,TEL",
                    "RS,10YCS-SERBIATSOV",
                    "SE1,10Y1001A1001A44P",
                    "SE2,10Y1001A1001A45N",
                    "SE3,10Y1001A1001A46L",
                    "SE4,10Y1001A1001A47J,Schweden 4",
                    "SI,10YSI-ELES-----O,Slowenien",
                    "SK,10YSK-SEPS-----K")
            .map(names -> new BiddingZone(List.of(names.split(",", -1))))
            .toList();

    private static final Pattern EIC = Pattern.compile("\\d\\d[A-Z][A-Z\\d-]{13}");

    private final List<String> names;
    private final List<String> keys;

    private BiddingZone(List<String> names) {
        this.names = names;
        keys = names.stream().map(BiddingZone::key).toList();
    }

    /** The zone of any of its names. A name that is not listed stands for itself, because zones are added and split. */
    public static BiddingZone of(String name) {
        String key = key(name);
        return KNOWN.stream()
                .filter(zone -> zone.keys.contains(key))
                .findFirst()
                .orElseGet(() -> new BiddingZone(List.of(name)));
    }

    public String code() {
        return names.get(0);
    }

    public Optional<String> eic() {
        return names.stream().filter(EIC.asMatchPredicate()).findFirst();
    }

    /** Whether this is one of the zone's names, whatever its case and punctuation. */
    public boolean isCalled(String name) {
        return keys.contains(key(name));
    }

    private static String key(String name) {
        return Normalizer.normalize(name, Normalizer.Form.NFD)
                .toLowerCase(Locale.ROOT)
                .replaceAll("[^\\p{L}\\d]", "");
    }
}
