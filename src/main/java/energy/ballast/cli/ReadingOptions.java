package energy.ballast.cli;

import energy.ballast.config.PriceSource;
import energy.ballast.config.SiteConfig;
import energy.ballast.feed.DateOrder;
import energy.ballast.feed.DecimalMark;
import energy.ballast.feed.PriceUnit;
import energy.ballast.feed.ReadOptions;
import energy.ballast.format.BadInputException;
import energy.ballast.format.Spelling;
import energy.ballast.table.Stamped;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The options that settle what a file leaves open. */
final class ReadingOptions {
    @Option(
            names = "--zone",
            paramLabel = "ZONE",
            description = "The bidding zone, such as PT or DE-LU, if a file has prices for several.")
    private @Nullable String biddingZone;

    @Option(
            names = "--timezone",
            paramLabel = "NAME",
            converter = TimeZoneName.class,
            description = "The time zone of times without an offset, such as Europe/Lisbon or UTC.")
    private @Nullable ZoneId timeZone;

    @Option(
            names = "--dates",
            paramLabel = "dmy|mdy",
            description = "Whether 01/02/2025 has the day or the month first.")
    private @Nullable DateOrder dates;

    @Option(
            names = "--decimal",
            paramLabel = "point|comma",
            description = "The decimal mark, if the numbers do not show it.")
    private @Nullable DecimalMark decimal;

    @Option(
            names = "--price-unit",
            paramLabel = "kwh|cent|mwh",
            description = "The unit of a price column that names none: per kWh, cents per kWh or per MWh.")
    private @Nullable PriceUnit priceUnit;

    @Option(
            names = "--stamps",
            paramLabel = "start|end|change",
            description =
                    "Whether a row's time is the start or the end of its interval, or the moment from which its value holds.")
    private @Nullable Stamped stamped;

    @Option(
            names = "--skip-unclear-times",
            description = "Leaves out the rows that a clock change makes impossible or ambiguous, instead of stopping.")
    private boolean skipUnclearTimes;

    @Option(
            names = "--series",
            paramLabel = "NAME",
            description =
                    "Which of the prices in a supplier's reply, such as base or dkk. By default those that its customers pay; in a history, the market's.")
    private @Nullable String series;

    private final Set<String> notes = new LinkedHashSet<>();

    /** The options, with the site's zones where none were given. Only the columns of its homes are looked at. */
    ReadOptions forSite(SiteConfig config) {
        Set<String> homes = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        config.site().homes().forEach(home -> homes.add(home.id()));
        return or(config.site().zone(), config.prices().zone(), homes::contains);
    }

    ReadOptions withoutSite() {
        return or(null, null, name -> true);
    }

    private ReadOptions or(
            @Nullable ZoneId usualTimeZone, @Nullable String usualBiddingZone, Predicate<String> isHome) {
        // No bidding zone is named like a time zone, so one given as --zone can only be meant as --timezone.
        ZoneId misplaced = biddingZone != null && isTimeZone(biddingZone) ? ZoneId.of(biddingZone) : null;
        if (misplaced != null && timeZone != null && !misplaced.equals(timeZone)) {
            throw new BadInputException("--zone " + misplaced + " and --timezone " + timeZone
                    + " are two time zones; --zone is for a bidding zone, such as PT");
        }
        ZoneId given = misplaced != null ? misplaced : timeZone;
        return new ReadOptions(
                given != null ? given : usualTimeZone,
                biddingZone != null && misplaced == null ? biddingZone : usualBiddingZone,
                dates,
                decimal,
                priceUnit,
                notes::add,
                new ReadOptions.Extras(
                        stamped,
                        skipUnclearTimes,
                        isHome,
                        series == null ? null : series.toLowerCase(Locale.ROOT),
                        false,
                        PriceSource.Use.PLAIN));
    }

    /** Of the short names only UTC counts, because GB and others are countries too. */
    private static boolean isTimeZone(String name) {
        return name.equals("UTC")
                || (name.contains("/") && ZoneId.getAvailableZoneIds().contains(name));
    }

    /** What the readers assumed or left out. It waits until they have succeeded, so that a mistake gets one message. */
    Set<String> notes() {
        return notes;
    }

    static final class TimeZoneName implements ITypeConverter<ZoneId> {
        @Override
        public ZoneId convert(String name) {
            try {
                return ZoneId.of(name);
            } catch (DateTimeException unknown) {
                throw new TypeConversionException(
                        Spelling.quote(name) + " is not a time zone such as Europe/Lisbon or UTC"
                                + Spelling.hint(name, ZoneId.getAvailableZoneIds()));
            }
        }
    }
}
