package energy.ballast.model;

import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Set;

/** The fee on each imported kWh: that of the first period that matches, or else {@code standard}. */
public record ImportFee(double standard, List<Period> periods) {
    public ImportFee {
        periods = List.copyOf(periods);
    }

    /** Local times on the given days. If {@code to} is not after {@code from}, it ends on the next day. */
    public record Period(Set<DayOfWeek> days, LocalTime from, LocalTime to, double fee) {
        public Period {
            days = Set.copyOf(days);
        }
    }

    public static ImportFee flat(double fee) {
        return new ImportFee(fee, List.of());
    }

    public double at(Instant time, ZoneId zone) {
        return asRate().at(LocalDateTime.ofInstant(time, zone), Set.of()).add();
    }

    /** The mean fee of each step, since a period may begin within one. */
    public Series over(TimeGrid grid, ZoneId zone) {
        Quotes free = Quotes.of(Timeline.of(grid, Series.constant(grid.steps(), 0)));
        return Tariff.ofMarket(this, 0).over(grid, zone, free).buy();
    }

    /** The spot price plus this fee. */
    Rate asRate() {
        return new Rate(
                Rate.Terms.spotPlus(standard),
                periods.stream()
                        .map(period -> new Rate.Period(
                                Rate.When.weekly(period.days(), period.from(), period.to()),
                                Rate.Terms.spotPlus(period.fee())))
                        .toList());
    }

    public boolean isCharged() {
        return standard > 0 || periods.stream().anyMatch(period -> period.fee() > 0);
    }
}
