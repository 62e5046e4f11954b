package energy.ballast.model;

import java.time.Instant;
import java.time.YearMonth;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/** The running bill of one meter. It takes intervals in the order of time, none longer than its netting allows. */
@Internal
public final class Bill {

    private final Tariff tariff;
    private final ZoneId zone;
    private Instant nettedUntil = Instant.MIN;
    private Netted open = Netted.NONE;
    private double closedCost;
    private double closedImportKwh;
    private double closedExportKwh;
    private Instant quarterEnd = Instant.MIN;
    private double quarterImportKwh;
    private @Nullable YearMonth month;
    private double peakKw;
    private double closedPeakCost;

    /**
     * One netting time so far. All of it is valued at the selling price of its moment, and what is imported net costs the
     * mean spread on top. With constant prices that is simply the price of the net exchange.
     */
    private record Netted(double kwh, double atSellingPrice, double spreadSeconds, double seconds) {
        static final Netted NONE = new Netted(0, 0, 0, 0);

        Netted with(double moreKwh, Price price, double moreSeconds) {
            return new Netted(
                    kwh + moreKwh,
                    atSellingPrice + moreKwh * price.sell(),
                    spreadSeconds + moreSeconds * (price.buy() - price.sell()),
                    seconds + moreSeconds);
        }

        double cost() {
            return atSellingPrice + (kwh > 0 ? kwh * spreadSeconds / seconds : 0);
        }
    }

    public Bill(Tariff tariff, ZoneId zone) {
        this.tariff = tariff;
        this.zone = zone;
    }

    /** Adds an interval's exchange; import is positive. */
    public void add(Instant start, Instant end, double exchangeKwh, Price price) {
        if (!start.isBefore(nettedUntil)) {
            closedCost = energyCost();
            closedImportKwh = importKwh();
            closedExportKwh = exportKwh();
            open = Netted.NONE;
            nettedUntil = tariff.nettingMinutes() == 0 ? end : endOf(start, tariff.nettingMinutes());
        }
        double seconds = (end.toEpochMilli() - start.toEpochMilli()) / 1000.0;
        open = open.with(exchangeKwh, price, seconds);
        if (tariff.peak() != null) {
            followPeak(start, exchangeKwh * Math.min(1, 3600 * Durations.QUARTER_HOURS / seconds));
        }
    }

    /** Takes up the month of a time with the peak that it has had. Call it before the first interval. */
    public void carryPeak(Instant time, double kw) {
        month = YearMonth.from(time.atZone(zone));
        peakKw = kw;
    }

    /** The highest quarter-hour of import in the last month that it touches. */
    public double peakKw() {
        return Math.max(peakKw, quarterImportKwh / Durations.QUARTER_HOURS);
    }

    /** The prices of the kWh, and the peak charges. */
    public double total() {
        return energyCost() + peakCost();
    }

    public double energyCost() {
        return closedCost + open.cost();
    }

    /** The charges of every month that the bill touches, each in full. */
    public double peakCost() {
        Tariff.Peak peak = tariff.peak();
        return peak == null ? 0 : closedPeakCost + peak.cost(peakKw());
    }

    /** What is billed as import, after netting. */
    public double importKwh() {
        return closedImportKwh + Math.max(0, open.kwh());
    }

    public double exportKwh() {
        return closedExportKwh + Math.max(0, -open.kwh());
    }

    private void followPeak(Instant start, double exchangeKwh) {
        if (!start.isBefore(quarterEnd)) {
            YearMonth now = YearMonth.from(start.atZone(zone));
            if (now.equals(month)) {
                peakKw = peakKw();
            } else {
                closedPeakCost = peakCost();
                peakKw = 0;
                month = now;
            }
            quarterImportKwh = 0;
            quarterEnd = endOf(start, Tariff.QUARTER_MINUTES);
        }
        quarterImportKwh += Math.max(0, exchangeKwh);
    }

    private Instant endOf(Instant time, int minutes) {
        return TimeGrid.stepStart(time, zone, minutes).plusSeconds(60L * minutes);
    }
}
