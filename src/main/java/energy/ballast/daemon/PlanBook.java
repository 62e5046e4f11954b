package energy.ballast.daemon;

import energy.ballast.model.ActivePlan;
import energy.ballast.model.Internal;
import energy.ballast.planning.PlanCheck;
import energy.ballast.scheduling.Agenda;
import energy.ballast.scheduling.Job;
import energy.ballast.store.Plans;
import java.io.IOException;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The plans in force and to come. Each is stored before it is used, unless the database fails: then it follows later. */
@Internal
public final class PlanBook {
    private static final Logger LOG = LoggerFactory.getLogger(PlanBook.class);
    private static final int MOST_UNSTORED = 8;

    private record Entry(Job job, ActivePlan plan) {}

    private final Plans stored;
    private final ZoneId zone;
    private final UnaryOperator<ActivePlan> kept;
    private final Consumer<ActivePlan> adopted;
    private final Deque<Entry> unstored = new ArrayDeque<>();
    private volatile Agenda agenda = Agenda.EMPTY;
    private boolean resumed;

    /** {@code kept} gives what is stored of a plan, and {@code adopted} runs once a plan is in the agenda. */
    public PlanBook(Plans stored, ZoneId zone, UnaryOperator<ActivePlan> kept, Consumer<ActivePlan> adopted) {
        this.kept = kept;
        this.adopted = adopted;
        this.stored = stored;
        this.zone = zone;
    }

    public Agenda agenda() {
        return agenda;
    }

    /** Takes up an earlier run's plans, once. The tick calls it before any job, with a clock that can be trusted. */
    public void resume(Instant now) {
        if (resumed) {
            return;
        }
        resumed = true;
        List<ActivePlan> newestFirst = Records.read("the stored plans", () -> stored.reaching(now), List.of());
        Agenda taken = Agenda.EMPTY;
        for (int index = newestFirst.size() - 1; index >= 0; index--) {
            ActivePlan plan = newestFirst.get(index);
            if (PlanCheck.faults(plan.planningCase(), plan.plan()).isEmpty()) {
                taken = taken.with(plan);
            } else {
                LOG.warn("The stored plan of {} fails its check and is not used", plan.madeAt());
            }
        }
        agenda = taken;
        agenda.inForce(now).ifPresent(plan -> LOG.info("Resuming the plan of {}", plan.madeAt()));
    }

    synchronized void adopt(Job job, ActivePlan plan) {
        if (unstored.size() == MOST_UNSTORED) {
            unstored.removeFirst();
        }
        unstored.add(new Entry(job, kept.apply(plan)));
        while (!unstored.isEmpty() && Records.write("a plan", () -> save(unstored.getFirst()))) {
            unstored.removeFirst();
        }
        agenda = agenda.with(plan);
        adopted.accept(plan);
    }

    private void save(Entry entry) throws IOException {
        if (entry.job() == Job.REPLAN) {
            stored.saveReplan(entry.plan(), zone);
        } else {
            stored.save(entry.plan(), zone);
        }
    }
}
