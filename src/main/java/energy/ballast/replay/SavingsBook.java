package energy.ballast.replay;

import energy.ballast.format.BadInputException;
import energy.ballast.model.Internal;
import energy.ballast.model.Quotes;
import energy.ballast.model.Saving;
import energy.ballast.model.Site;
import energy.ballast.model.Timeline;
import energy.ballast.store.Savings;
import energy.ballast.store.Store;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the table of savings up to date from the samples. One thread at a time may use it. */
@Internal
public final class SavingsBook {
    /** A day's draws are known a day later at most, and until then its saving may change. */
    private static final Duration SETTLED_AFTER = Duration.ofHours(25);

    private static final Duration REVISED_EVERY = Duration.ofHours(6);

    /** After a longer time without a replay, the days before are left as they are. */
    private static final int MOST_DAYS_BEHIND = 7;

    private static final Logger LOG = LoggerFactory.getLogger(SavingsBook.class);

    private final Site site;
    private final Store store;
    private final boolean controlled;
    private final Map<String, Supplier<Reckoning>> bills;
    private final Map<String, Savings.Checkpoint> atMidnight = new HashMap<>();
    private Instant revisedAt = Instant.EPOCH;

    /** Unless its devices are {@code controlled}, a site has costs but no savings of its own. */
    public SavingsBook(Site site, int stepMinutes, Store store, boolean controlled) {
        this.site = site;
        this.store = store;
        this.controlled = controlled;
        bills = Reckoning.of(site, stepMinutes);
    }

    /** Works out today, and now and then the days before it that may still change. Returns the sums of the site's bills. */
    public Map<String, Saving.SoFar> update(Instant now) throws IOException {
        LocalDate today = LocalDate.ofInstant(now, site.zone());
        if (!today.equals(LocalDate.ofInstant(revisedAt, site.zone()))
                || Duration.between(revisedAt, now).abs().compareTo(REVISED_EVERY) >= 0) {
            atMidnight.clear();
            revisedAt = now;
        }
        Quotes quotes = store.quotes(
                now.minus(Duration.ofDays(Reckoning.USUAL_DAYS + MOST_DAYS_BEHIND + 1)), now.plus(Duration.ofDays(1)));
        Map<String, Map<LocalDate, Saving>> days = new HashMap<>();
        Map<String, Savings.Checkpoint> settled = new HashMap<>();
        for (Map.Entry<String, Supplier<Reckoning>> bill : bills.entrySet()) {
            days.put(bill.getKey(), replay(bill.getKey(), bill.getValue(), now, quotes, settled));
        }
        store.savings().save(days, settled);
        Map<String, Saving.SoFar> sums = store.savings().soFar(today);
        sums.keySet().retainAll(bills.keySet());
        return sums;
    }

    private Map<LocalDate, Saving> replay(
            String id, Supplier<Reckoning> fresh, Instant now, Quotes quotes, Map<String, Savings.Checkpoint> settled)
            throws IOException {
        LocalDate today = LocalDate.ofInstant(now, site.zone());
        Savings.Checkpoint from = atMidnight.containsKey(id)
                ? atMidnight.get(id)
                : store.savings().checkpoint(id).orElse(null);
        Reckoning reckoning = fresh.get();
        LocalDate first = today.minusDays(from == null ? 2 : MOST_DAYS_BEHIND);
        if (from != null && !from.day().isBefore(first)) {
            first = from.day();
            try {
                reckoning.restore(from.stateJson());
            } catch (BadInputException e) {
                LOG.warn("The replay of the savings starts afresh: {}", e.getMessage());
                reckoning = fresh.get();
            }
        }
        Map<LocalDate, Saving> days = new HashMap<>();
        for (LocalDate day = first; !day.isAfter(today); day = day.plusDays(1)) {
            Instant start = day.atStartOfDay(site.zone()).toInstant();
            if (day.equals(today)) {
                atMidnight.put(id, new Savings.Checkpoint(day, reckoning.state()));
            } else if (day.isAfter(first) && start.plus(SETTLED_AFTER).isBefore(now)) {
                settled.put(id, new Savings.Checkpoint(day, reckoning.state()));
            }
            Saving saving = reckoning.day(day, quotes, this::lived);
            if (!saving.equals(Saving.NONE)) {
                days.put(
                        day,
                        controlled
                                ? saving
                                : new Saving(
                                        saving.hours(),
                                        saving.cost(),
                                        Saving.Parts.UNKNOWN,
                                        saving.alone(),
                                        saving.energy()));
            }
        }
        return days;
    }

    private Reckoning.Lived lived(Site.Home home, Instant from, Instant to) throws IOException {
        return new Reckoning.Lived(
                store.savings().samples(home.id(), from, to.plus(Reckoning.LONGEST_SAMPLE)),
                home.waterHeater() == null ? Timeline.EMPTY : store.savings().drawsKw(home.id(), from, to));
    }
}
