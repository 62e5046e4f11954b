package energy.ballast.web;

import energy.ballast.format.Json;
import energy.ballast.model.ActivePlan;
import energy.ballast.model.FleetStatus;
import energy.ballast.model.Quotes;
import energy.ballast.model.Rates;
import energy.ballast.model.Series;
import energy.ballast.model.SiteStatus;
import energy.ballast.model.Tariff;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.Timeline;
import energy.ballast.store.Samples;
import energy.ballast.store.Store;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The time that the page shows: the last 24 hours from the database, and what is planned or priced after now. */
final class Window {
    /** A read of the database. */
    interface Read<T> {
        T run() throws IOException;
    }

    /** A price, and when the plan that used it was made, if one did. */
    record Price(double perKwh, boolean estimated, @Nullable Instant planTime) {}

    private static final Duration PAST = Duration.ofHours(24);
    private static final Duration AHEAD = Duration.ofDays(2);
    private static final int SLOT_MINUTES = 5;

    private final SiteStatus status;
    private final ZoneId zone;
    private final Quotes published;
    private final TimeGrid steps;
    private final TimeGrid slots;
    private final Slots<Samples.OfSite> site;
    private @Nullable String fault;

    Window(ZoneId zone, SiteStatus status, Store store) {
        this.zone = zone;
        this.status = status;
        Instant now = status.time();
        ActivePlan plan = status.plan();
        int stepMinutes = plan == null ? 60 : plan.time().stepMinutes();
        Instant from = TimeGrid.stepStart(now.minus(PAST), zone, stepMinutes);
        published = readOr(Quotes.of(Timeline.EMPTY), () -> store.quotes(from, now.plus(AHEAD)));
        FleetStatus fleet = status.standing().fleet();
        Instant known = Collections.max(List.of(
                now.plusSeconds(1),
                published.spot().end().orElse(now),
                // A fleet bids for tomorrow before there are prices for it.
                fleet == null ? now : fleet.bidKw().end().orElse(now),
                plan == null ? now : plan.time().end()));
        steps = TimeGrid.between(from, Collections.min(List.of(known, now.plus(AHEAD))), stepMinutes);
        slots = TimeGrid.between(from, steps.end(), SLOT_MINUTES);
        site = new Slots<>(slots, past(() -> store.samples().site(from, end())), Samples.OfSite::time);
    }

    /** The plan's steps, continued in both directions. */
    TimeGrid steps() {
        return steps;
    }

    /** The charts' finer steps. */
    TimeGrid slots() {
        return slots;
    }

    /** Where the past ends. */
    Instant end() {
        return status.time().plusSeconds(1);
    }

    @Nullable
    ActivePlan plan() {
        return status.plan();
    }

    Slots<Samples.OfSite> site() {
        return site;
    }

    /** A database that cannot be read leaves the past empty and the plan still shown. */
    <T> T readOr(T otherwise, Read<T> read) {
        try {
            return read.run();
        } catch (IOException e) {
            fault = e.getMessage();
            return otherwise;
        }
    }

    <T> List<T> past(Read<List<T>> read) {
        return readOr(List.of(), read);
    }

    /** What the plans expected: as recorded for a slot that has samples, and by the plan in force for the others. */
    <T> Series expected(Slots<T> samples, Slots.Value<T> recorded, Slots.Value<Instant> planned) {
        return Series.generate(
                slots.steps(),
                slot -> samples.in(slot).isEmpty()
                        ? Slots.rounded(planned.of(slots.startOf(slot)))
                        : samples.mean(slot, recorded));
    }

    /** The price that was acted on in a slot, or else the best one known for it. */
    Optional<Price> price(int slot) {
        Instant start = slots.startOf(slot);
        Optional<Samples.Expected> used = site.in(slot).stream()
                .map(Samples.OfSite::expected)
                .filter(Objects::nonNull)
                .reduce((earlier, later) -> later)
                .or(() -> Optional.ofNullable(Samples.Expected.by(plan(), start)));
        return used.map(step -> new Price(step.pricePerKwh(), step.priceEstimated(), step.planTime()))
                .or(() -> published.spot().at(start).stream()
                        .mapToObj(price -> new Price(price, false, null))
                        .findFirst());
    }

    /** A home's own prices in each step: those that the plan in force uses, and elsewhere those that were published. */
    Rates rates(Tariff tariff, @Nullable Rates used, TimeGrid grid) {
        Rates known = tariff.over(grid, zone, published);
        ActivePlan plan = plan();
        return plan == null || used == null
                ? known
                : new Rates(
                        overlaid(known.buy(), grid, used.buy(), plan.time()),
                        overlaid(known.sell(), grid, used.sell(), plan.time()));
    }

    private static Series overlaid(Series known, TimeGrid grid, Series used, TimeGrid plan) {
        return Series.generate(
                grid.steps(),
                step -> plan.contains(grid.startOf(step))
                        ? used.get(plan.stepAt(grid.startOf(step)))
                        : known.get(step));
    }

    /** Call after the last read. */
    void write(Json json) {
        json.put("start", slots.start().getEpochSecond())
                .put("slot_seconds", 60 * SLOT_MINUTES)
                .put("slots", slots.steps())
                .put("now", status.time().getEpochSecond())
                .put("fault", fault);
    }
}
