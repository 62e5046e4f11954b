package energy.ballast.feed;

import energy.ballast.format.BadInputException;
import energy.ballast.format.Document;
import energy.ballast.format.Node;
import energy.ballast.format.Range;
import energy.ballast.model.Timeline;
import energy.ballast.model.Weather;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;

/** Open-Meteo's hourly forecast, as means over each hour. */
final class OpenMeteoJson {
    static final String TEMPERATURE = "temperature_2m";
    static final String IRRADIANCE = "shortwave_radiation";
    private static final Duration HOUR = Duration.ofHours(1);

    private OpenMeteoJson() {}

    static boolean isOne(String text) {
        return text.contains("\"utc_offset_seconds\"") && text.contains("\"hourly\"");
    }

    static Weather read(String source, String text) {
        Document document = Document.json(text, source);
        Node root = document.root();
        // The server applies one offset to the whole reply, even across a clock change.
        ZoneOffset offset =
                ZoneOffset.ofTotalSeconds(root.get("utc_offset_seconds").integer(-18 * 3600, 18 * 3600, 0));
        List<Node> stamps = root.get("hourly").get("time").items();
        document.check();
        List<Instant> times = times(stamps, offset);
        double[] temperatures = values(root, TEMPERATURE, "°C", times.size(), WeatherTable.Column.TEMPERATURE.most);
        double[] irradiances = values(root, IRRADIANCE, "W/m²", times.size(), WeatherTable.Column.IRRADIANCE.most);
        document.check();

        Timeline.Builder temperature = new Timeline.Builder();
        Timeline.Builder irradiance = new Timeline.Builder();
        for (int at = 0; at < times.size(); at++) {
            // Radiation is the mean of the hour before its stamp; temperature is that of the instant.
            Instant end = times.get(at);
            if (!Double.isNaN(irradiances[at])) {
                irradiance.add(end.minus(HOUR), end, Math.max(0, irradiances[at]));
            }
            if (at > 0 && !Double.isNaN(temperatures[at - 1] + temperatures[at])) {
                temperature.add(end.minus(HOUR), end, meanC(temperatures[at - 1], temperatures[at]));
            }
        }
        return new Weather(temperature.build(), irradiance.build());
    }

    static double meanC(double fromC, double toC) {
        return Math.rint(50 * (fromC + toC)) / 100;
    }

    private static List<Instant> times(List<Node> stamps, ZoneOffset offset) {
        List<Instant> times =
                stamps.stream().map(stamp -> JsonValues.time(stamp, offset)).toList();
        for (int at = 1; at < times.size(); at++) {
            if (!times.get(at).equals(times.get(at - 1).plus(HOUR))) {
                throw new BadInputException(stamps.get(at).place() + ": is not an hour after the time before it");
            }
        }
        return times;
    }

    private static double[] values(Node root, String variable, String unit, int size, double most) {
        Range range = Range.of(-most, most);
        Node units = root.get("hourly_units");
        if (units.isPresent() && !units.get(variable).text(unit).equals(unit)) {
            units.get(variable).reject("must be " + unit);
        }
        return JsonValues.parallel(root.get("hourly").get(variable), size).stream()
                .mapToDouble(value -> JsonValues.numberOrGap(value, range))
                .toArray();
    }
}
