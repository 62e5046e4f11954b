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

        boolean holds(LocalDateTime local) {
            boolean begun = !local.toLocalTime().isBefore(from) && days.contains(local.getDayOfWeek());
            boolean beforeEnd = local.toLocalTime().isBefore(to);
            return from.isBefore(to)
                    ? begun && beforeEnd
                    : begun || (beforeEnd && days.contains(local.getDayOfWeek().minus(1)));
        }
    }

    public static ImportFee flat(double fee) {
        return new ImportFee(fee, List.of());
    }

    public double at(Instant time, ZoneId zone) {
        LocalDateTime local = LocalDateTime.ofInstant(time, zone);
        for (Period period : periods) {
            if (period.holds(local)) {
                return period.fee();
            }
        }
        return standard;
    }

    /** The mean fee of each step, since a period may begin within one. */
    public Series over(TimeGrid grid, ZoneId zone) {
        if (periods.isEmpty()) {
            return Series.constant(grid.steps(), standard);
        }
        return Series.generate(
                grid.steps(),
                step -> Series.generate(
                                grid.stepMinutes(),
                                minute -> at(grid.startOf(step).plusSeconds(60L * minute), zone))
                        .mean());
    }
}
