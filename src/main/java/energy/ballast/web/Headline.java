package energy.ballast.web;

import energy.ballast.model.HomeStatus;
import energy.ballast.model.Reason;
import energy.ballast.model.Standing;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What each of a home's devices is doing now and why, in a sentence. The one that says most comes first. */
record Headline(
        HomeStatus home, Standing standing, @Nullable Story story, Instant now, ZoneId zone) {
    /** The reasons behind which a price stands. Any other speaks for itself. */
    private static final Set<Reason> BY_PRICE = EnumSet.of(
            Reason.PLAN,
            Reason.BALANCING,
            Reason.SELF_CONSUMPTION,
            Reason.CHEAP_IMPORT,
            Reason.DEAR_EXPORT,
            Reason.KEEPING_ENERGY,
            Reason.KEEPING_ROOM,
            Reason.BATTERY_BAND,
            Reason.DEVICE_RATING,
            Reason.CONTRACT,
            Reason.HEAT_PAYS,
            Reason.HEAT_CAN_WAIT,
            Reason.TANK_MAXIMUM,
            Reason.MINIMUM_SWITCH_TIME);

    /** The lower the rank, the more it says. */
    private record Line(int rank, String text) {}

    List<String> sentences() {
        Instant pausedUntil = standing.asked(home.id()).pausedUntil();
        if (standing.monitorOnly()) {
            return List.of("Only watching: the home runs as it would without Ballast");
        }
        if (pausedUntil != null) {
            return List.of("Paused" + until(pausedUntil) + ": the home runs as it would without Ballast");
        }
        List<String> lines = Stream.concat(
                        Stream.ofNullable(home.battery()).map(this::battery),
                        Stream.ofNullable(home.waterHeater()).map(this::heater))
                .sorted(Comparator.comparingInt(Line::rank))
                .map(Line::text)
                .toList();
        return lines.isEmpty() ? List.of("This home has no battery or water heater to control") : lines;
    }

    private Line battery(HomeStatus.BatteryStatus battery) {
        Reason reason = battery.reason();
        if (reason == Reason.OVERRIDE) {
            double askedKw = Objects.requireNonNullElse(battery.setpointKw(), 0.0);
            return new Line(
                    0,
                    (askedKw > 0 ? "Charging" : askedKw < 0 ? "Discharging" : "Stopping") + " the battery as asked"
                            + until(standing.asked(home.id()).overrideUntil()));
        }
        Story.Mode mode = batteryMode();
        if (story == null || mode == null) {
            return plainly("Battery", reason);
        }
        if (mode == Story.Mode.REST) {
            double percent = Objects.requireNonNullElse(battery.socPercent(), 50.0);
            return new Line(
                    6,
                    percent >= 95
                            ? "The battery is full"
                            : percent <= 15 ? "The battery is at its reserve" : "The battery rests");
        }
        return new Line(reason == Reason.SELF_CONSUMPTION ? 4 : 2, story.why(mode, 0, 1));
    }

    /** Null unless a price decided what the battery does. */
    Story.@Nullable Mode batteryMode() {
        if (story == null
                || home.battery() == null
                || !BY_PRICE.contains(home.battery().reason())) {
            return null;
        }
        Reason reason = home.battery().reason();
        return Story.batteryMode(
                batteryKw(),
                gridKw(batteryKw()),
                reason == Reason.KEEPING_ENERGY || story.batteryMode(0) == Story.Mode.HOLD,
                reason == Reason.KEEPING_ROOM || story.batteryMode(0) == Story.Mode.SELL_SUN);
    }

    Story.@Nullable Mode heaterMode() {
        HomeStatus.HeaterStatus heater = home.waterHeater();
        if (heater == null || !BY_PRICE.contains(heater.reason())) {
            return null;
        }
        double powerKw =
                Objects.requireNonNullElse(heater.powerKw(), Objects.requireNonNullElse(heater.setpointKw(), 0.0));
        return Story.heaterMode(powerKw, gridKw(powerKw), batteryKw());
    }

    private Line heater(HomeStatus.HeaterStatus heater) {
        Standing.Asked asked = standing.asked(home.id());
        if (asked.boostUntil() != null
                && (heater.reason() == Reason.OVERRIDE || heater.reason() == Reason.TANK_MAXIMUM)) {
            return new Line(0, "Boosting the hot water" + until(asked.boostUntil()));
        }
        if (heater.reason() == Reason.AWAY) {
            return new Line(0, "Away" + until(asked.awayUntil()) + ": the water will be hot by then");
        }
        Story.Mode mode = heaterMode();
        if (story == null || mode == null) {
            return plainly("Hot water", heater.reason());
        }
        return new Line(mode == Story.Mode.WAIT ? 5 : 3, story.why(mode, 0, 1));
    }

    private double batteryKw() {
        HomeStatus.BatteryStatus battery = home.battery();
        return battery == null
                ? 0
                : Objects.requireNonNullElse(battery.powerKw(), Objects.requireNonNullElse(battery.setpointKw(), 0.0));
    }

    private double gridKw(double withoutMeter) {
        return home.meter() == null
                ? withoutMeter
                : Objects.requireNonNullElse(home.meter().gridKw(), withoutMeter);
    }

    private static Line plainly(String device, Reason reason) {
        String text = reason.explanation().replaceFirst("^Released: ", "Running by itself, because ");
        return new Line(1, device + ": " + Character.toLowerCase(text.charAt(0)) + text.substring(1));
    }

    private String until(@Nullable Instant time) {
        return time == null ? "" : " until " + Story.time(time, now, zone);
    }
}
