package energy.ballast.aggregator;

import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.fleet.Answer;
import energy.ballast.fleet.FleetTopics;
import energy.ballast.fleet.GatewayState;
import energy.ballast.fleet.Offer;
import energy.ballast.format.BadInputException;
import energy.ballast.model.FleetStatus;
import energy.ballast.model.Site;
import energy.ballast.model.TimeSource;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.ObjDoubleConsumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The fleet's gateways, from what they publish. Thread-safe. */
final class Roster {
    static final int MOST_GATEWAYS = 20_000;

    private static final Logger LOG = LoggerFactory.getLogger(Roster.class);
    private static final Pattern ID = Pattern.compile("[A-Za-z0-9][A-Za-z0-9_-]{0,63}");
    private static final Duration FORGOTTEN_AFTER = Duration.ofDays(7);

    /** Hears, on the network's thread, what the rest of the aggregator must act on. */
    interface Listener {
        void answered(String gateway, Answer answer);

        /** A gateway has come, gone or offered other devices. */
        void changed();
    }

    /** One gateway as a plan or a dispatch sees it. {@code heeding} is whether it can be expected to take a dispatch. */
    record Entry(String id, @Nullable Offer offer, boolean heeding) {}

    private final FleetTopics topics;
    private final Site.Grid grid;
    private final TimeSource clock;
    private final Listener listener;
    private final SortedMap<String, Member> members = new TreeMap<>();
    private final Set<String> awaited = new HashSet<>();
    private long request;

    Roster(FleetTopics topics, Site.Grid grid, TimeSource clock, Listener listener) {
        this.topics = topics;
        this.grid = grid;
        this.clock = clock;
        this.listener = listener;
    }

    /** {@code known} are those that an earlier run gave limits to. */
    synchronized void follow(MqttLink link, Set<String> known) {
        known.forEach(this::member);
        link.subscribe(topics.up("+", FleetTopics.STATE), this::state);
        link.subscribe(topics.up("+", FleetTopics.OFFER), this::offer);
        link.subscribe(topics.up("+", FleetTopics.ANSWER), this::answer);
        // A gateway that shares its site's connection has its one last will there.
        link.subscribe(MqttLink.siteTopic("+") + "status", message -> {
            if (!message.retained() && message.text().equals("offline")) {
                gone(message.topic().split("/", -1)[1]);
            }
        });
    }

    private @Nullable Member member(String id) {
        if (!members.containsKey(id)
                && (members.size() >= MOST_GATEWAYS || !ID.matcher(id).matches())) {
            return null;
        }
        return members.computeIfAbsent(id, unused -> new Member(id, clock.now()));
    }

    private void offer(MqttLink.Message message) {
        if (message.payload().length == 0) {
            return;
        }
        String id = topics.siteOf(message.topic());
        try {
            Offer offer = Offer.read(message.payload());
            take(
                    id,
                    offer,
                    OfferCheck.fault(offer, message.retained(), grid, clock.now())
                            .orElse(null));
        } catch (BadInputException e) {
            take(id, null, String.valueOf(e.getMessage()).lines().findFirst().orElse(""));
        }
    }

    private synchronized void take(String id, @Nullable Offer offer, @Nullable String fault) {
        Member member = member(id);
        Offer before = member == null ? null : member.offer;
        if (member == null || (before != null && offer != null && offer.time().isBefore(before.time()))) {
            return;
        }
        member.setAside = fault;
        if (offer != null && fault == null) {
            boolean back = member.isSilent(clock.now());
            member.offer = offer;
            if (member.state == null) {
                member.online = true;
                member.heardAt = offer.time();
            }
            if (before == null
                    || (back && !member.isSilent(clock.now()))
                    || !devices(before).equals(devices(offer))) {
                listener.changed();
            }
        }
        if (offer == null || fault != null || offer.request() == request) {
            settle(id);
        }
    }

    private static List<List<Object>> devices(Offer offer) {
        return offer.homes().stream()
                .map(home -> List.<Object>of(home.id(), home.battery() != null, home.waterHeater() != null))
                .toList();
    }

    private synchronized void state(MqttLink.Message message) {
        String id = topics.siteOf(message.topic());
        GatewayState state = read(message, GatewayState::read);
        if (state != null && state.status() == GatewayState.Status.LEFT) {
            gone(id);
            members.remove(id);
            return;
        }
        Member member = state == null ? null : member(id);
        if (state == null || member == null) {
            return;
        }
        Instant last = member.state == null ? null : member.state.time();
        if (state.status() == GatewayState.Status.OFFLINE) {
            gone(id);
            member.state = state;
        } else if (last == null
                || state.time() == null
                || !state.time().isBefore(last)
                || member.isSilent(clock.now())) {
            boolean back = member.isSilent(clock.now());
            member.state = state;
            member.online = true;
            if (message.retained() && state.time() != null) {
                // A time that is far ahead would keep a dead gateway alive.
                member.heardAt = Collections.min(List.of(state.time(), clock.now()));
            } else {
                member.heardNow(clock.now());
            }
            if (back && !member.isSilent(clock.now())) {
                listener.changed();
            }
        }
    }

    private synchronized void gone(String id) {
        Member member = members.get(id);
        if (member != null && member.online) {
            member.online = false;
            settle(id);
            listener.changed();
        }
    }

    private void answer(MqttLink.Message message) {
        String id = topics.siteOf(message.topic());
        Answer answer = read(message, Answer::read);
        synchronized (this) {
            Member member = members.get(id);
            if (answer == null || member == null) {
                return;
            }
            member.answer = answer;
        }
        listener.answered(id, answer);
    }

    private static <T> @Nullable T read(MqttLink.Message message, Function<byte[], T> reader) {
        try {
            return message.payload().length == 0 ? null : reader.apply(message.payload());
        } catch (BadInputException e) {
            LOG.debug("A message on {} is ignored, so its gateway will count as silent", message.topic(), e);
            return null;
        }
    }

    private void settle(String id) {
        if (awaited.remove(id) && awaited.isEmpty()) {
            notifyAll();
        }
    }

    /** Asks, and waits in real time until each gateway that is heard has offered, or for {@code patience}. */
    synchronized void gather(long requestId, Runnable ask, Duration patience) throws InterruptedException {
        request = requestId;
        awaited.clear();
        members.values().stream()
                .filter(member -> !member.isSilent(clock.now()))
                .forEach(member -> awaited.add(member.id));
        ask.run();
        long deadline = System.nanoTime() + patience.toNanos();
        while (!awaited.isEmpty() && deadline - System.nanoTime() > 0) {
            TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
        }
    }

    synchronized List<Entry> entries(Instant now) {
        members.values().removeIf(member -> member.heardAt.plus(FORGOTTEN_AFTER).isBefore(now));
        return members.values().stream()
                .map(member -> new Entry(member.id, member.offer, !member.isSilent(now) && !member.isRefusing()))
                .toList();
    }

    /** The gateways whose last offer can be planned on as it is. */
    synchronized Set<String> sound(Instant now) {
        return members.values().stream()
                .filter(member -> !member.isSilent(now) && member.setAside == null)
                .map(member -> member.id)
                .collect(Collectors.toSet());
    }

    synchronized boolean hasOffers() {
        return members.values().stream().anyMatch(member -> member.offer != null);
    }

    synchronized List<FleetStatus.Gateway> status(Instant now) {
        return members.values().stream().map(member -> member.status(now)).toList();
    }

    /** Shows each gateway that is heard, and has an offer for now, with the load less PV that it reports. */
    synchronized void forEachLoad(Instant now, ObjDoubleConsumer<Offer> visit) {
        for (Member member : members.values()) {
            Double netKw = member.state == null || member.isSilent(now) ? null : member.state.netLoadKw();
            if (netKw != null && member.offer != null && member.offer.grid().contains(now)) {
                visit.accept(member.offer, netKw);
            }
        }
    }
}
