package energy.ballast.aggregator;

import energy.ballast.daemon.AlarmBoard;
import energy.ballast.model.Alarm;
import energy.ballast.model.FleetStatus;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** What an operator should know about the gateways. A fleet has too many for an alarm each, so only the first are named. */
final class FleetAlarms {
    private static final int MOST_NAMED = 20;

    private FleetAlarms() {}

    static void report(List<FleetStatus.Gateway> gateways, Instant now, Consumer<Alarm> alarms) {
        List<String> silent = in(gateways, FleetStatus.Condition.SILENT)
                .map(FleetStatus.Gateway::id)
                .toList();
        if (!silent.isEmpty()) {
            alarms.accept(AlarmBoard.siteAlarm(
                    Alarm.Kind.GATEWAY_SILENT,
                    silent.size() + " of " + gateways.size() + " gateways are silent: "
                            + String.join(", ", silent.subList(0, Math.min(5, silent.size())))
                            + (silent.size() > 5 ? " and others." : "."),
                    now));
        }
        gateways.stream()
                .filter(one -> one.why() != null && one.condition() != FleetStatus.Condition.REFUSING)
                .limit(MOST_NAMED)
                .forEach(one -> alarms.accept(new Alarm(
                        Alarm.Kind.OFFER_SET_ASIDE, one.id(), null, "Its offer is set aside: " + one.why(), now)));
        in(gateways, FleetStatus.Condition.REFUSING)
                .limit(MOST_NAMED)
                .forEach(one -> alarms.accept(new Alarm(
                        Alarm.Kind.DISPATCH_REFUSED, one.id(), null, "It refuses its dispatch: " + one.why(), now)));
    }

    private static Stream<FleetStatus.Gateway> in(List<FleetStatus.Gateway> gateways, FleetStatus.Condition condition) {
        return gateways.stream().filter(one -> one.condition() == condition);
    }
}
