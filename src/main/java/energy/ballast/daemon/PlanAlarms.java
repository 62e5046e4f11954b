package energy.ballast.daemon;

import energy.ballast.model.ActivePlan;
import energy.ballast.model.Alarm;
import energy.ballast.model.Plan;
import energy.ballast.model.TimeGrid;
import energy.ballast.scheduling.Agenda;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SortedSet;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** What an operator should know about planning and the plan in force. */
final class PlanAlarms {
    /** West of the market's zone, a day's last hour belongs to the next auction and is always estimated at first. */
    private static final int USUAL_ESTIMATE_MINUTES = 60;

    private PlanAlarms() {}

    static void report(
            PlanRunner runner, Outlook outlook, Agenda agenda, Instant now, ZoneId zone, Consumer<Alarm> alarms) {
        runner.fault().ifPresent(fault -> alarms.accept(AlarmBoard.siteAlarm(Alarm.Kind.PLANNING_FAILED, fault, now)));
        outlook.fault().ifPresent(fault -> alarms.accept(AlarmBoard.siteAlarm(Alarm.Kind.FEED_FAILING, fault, now)));

        Instant midnight =
                LocalDate.ofInstant(now, zone).plusDays(1).atStartOfDay(zone).toInstant();
        Optional<ActivePlan> inForce = agenda.inForce(now);
        Stream.concat(inForce.stream(), agenda.inForce(midnight).stream())
                .flatMap(plan -> firstEstimated(plan, now).stream())
                .findFirst()
                .ifPresent(from -> alarms.accept(AlarmBoard.siteAlarm(
                        Alarm.Kind.PRICES_ESTIMATED,
                        "Prices from " + from + " are estimated, because none are published.",
                        now)));
        inForce.map(ActivePlan::plan)
                .filter(plan -> plan.status() == Plan.Status.RELAXED)
                .ifPresent(plan -> alarms.accept(AlarmBoard.siteAlarm(
                        Alarm.Kind.PLAN_RELAXED,
                        "The rules could not all hold: " + summary(plan.violations()) + ".",
                        now)));
    }

    private static Optional<Instant> firstEstimated(ActivePlan plan, Instant now) {
        TimeGrid time = plan.time();
        int present = time.stepAt(now);
        SortedSet<Integer> estimated =
                plan.planningCase().market().price().estimated().tailSet(present);
        boolean telling = estimated.contains(present) || estimated.size() * time.stepMinutes() > USUAL_ESTIMATE_MINUTES;
        return telling ? Optional.of(time.startOf(estimated.first())) : Optional.empty();
    }

    private static String summary(List<Plan.Violation> violations) {
        List<String> rules = violations.stream()
                .map(violation -> violation.rule().name().toLowerCase(Locale.ROOT)
                        + (violation.home() == null ? "" : " of " + violation.home()))
                .distinct()
                .toList();
        return String.join(", ", rules.subList(0, Math.min(3, rules.size())))
                + (rules.size() > 3 ? " and " + (rules.size() - 3) + " more" : "");
    }
}
