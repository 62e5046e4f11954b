package energy.ballast.store;

import energy.ballast.config.Retention;
import energy.ballast.format.BadInputException;
import energy.ballast.format.CaseFile;
import energy.ballast.format.PlanFile;
import energy.ballast.model.ActivePlan;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Every plan with its case. "Newest" is the order of storing, which a step of the clock cannot upset. */
public final class Plans {
    private record Span(long id, Instant madeAt, Instant start, Instant end, boolean replan) {}

    private static final Logger LOG = LoggerFactory.getLogger(Plans.class);

    private final Database database;

    Plans(Database database) {
        this.database = database;
    }

    /** Stores a nightly plan, or the first after a start, and returns once it would survive a power cut. */
    public void save(ActivePlan plan, ZoneId zone) throws IOException {
        insert(plan, zone, false);
    }

    /** Likewise for a re-plan during the day, whose documents are kept for a shorter time. */
    public void saveReplan(ActivePlan plan, ZoneId zone) throws IOException {
        insert(plan, zone, true);
    }

    /** The plans that end after {@code time}, newest first, less those that a newer one replaces from then on. A nightly plan that has not begun is always among them: it is the record that its day was planned. */
    public List<ActivePlan> reaching(Instant time) throws IOException {
        return database.read(sql -> {
            List<ActivePlan> plans = new ArrayList<>();
            for (Span span : sql.list(
                    "SELECT id, time, start_time, end_time, replan FROM plan WHERE end_time > ? ORDER BY id DESC",
                    row -> new Span(row.whole(), row.time(), row.time(), row.time(), row.flag()),
                    time)) {
                Instant from = span.start().isAfter(time) ? span.start() : time;
                if ((!span.replan() && span.start().isAfter(time))
                        || plans.stream()
                                .noneMatch(newer -> newer.time().contains(from)
                                        && !newer.time().end().isBefore(span.end()))) {
                    load(sql, span).ifPresent(plans::add);
                }
            }
            return plans;
        });
    }

    /** The case of the last plan made in the given second, as JSON, while it is kept. */
    public Optional<String> caseJson(Instant madeAt) throws IOException {
        return database.read(sql -> sql.first(
                "SELECT case_json FROM plan WHERE time = ? AND case_json IS NOT NULL ORDER BY id DESC LIMIT 1",
                Row::text,
                madeAt));
    }

    /** Drops the documents of plans that ended longer ago than the rule allows, one plan in each transaction. */
    void expire(Instant now, Retention retention) throws IOException {
        List<Long> expired = database.read(sql -> sql.list(
                "SELECT id FROM plan WHERE (end_time < ? OR (replan AND end_time < ?)) AND case_json IS NOT NULL",
                Row::whole,
                now.minus(retention.plans()),
                now.minus(retention.replans())));
        for (long id : expired) {
            if (Thread.currentThread().isInterrupted()) {
                return;
            }
            database.write(Database.Survives.CRASH, sql -> dropDocuments(sql, id));
        }
    }

    /** An update would leave the shrunken row alone on its page for ever; after a delete, SQLite merges the pages. */
    private static void dropDocuments(Sql sql, long id) throws SQLException {
        for (@Nullable
        Object[] row : sql.list(
                "SELECT id, time, start_time, end_time, replan, status, total_cost, NULL, NULL FROM plan WHERE id = ?",
                Row::all,
                id)) {
            sql.update("DELETE FROM plan WHERE id = ?", id);
            sql.insert("plan", row);
        }
    }

    private void insert(ActivePlan active, ZoneId zone, boolean replan) throws IOException {
        Plan plan = active.plan();
        String caseJson = CaseFile.text(active.planningCase(), zone);
        String planJson = PlanFile.text(plan);
        database.write(
                Database.Survives.POWER_CUT,
                sql -> sql.update(
                        "INSERT INTO plan VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?)",
                        active.madeAt(),
                        active.time().start(),
                        active.time().end(),
                        replan,
                        plan.status().name().toLowerCase(Locale.ROOT),
                        plan.cost().total(),
                        caseJson,
                        planJson));
    }

    private static Optional<ActivePlan> load(Sql sql, Span span) throws SQLException {
        try {
            return sql.first(
                    "SELECT case_json, plan_json FROM plan WHERE id = ? AND case_json IS NOT NULL AND plan_json IS NOT NULL",
                    row -> {
                        PlanningCase problem = CaseFile.parse(row.text(), "case_json");
                        return new ActivePlan(span.madeAt(), problem, PlanFile.parse(row.text(), "plan_json", problem));
                    },
                    span.id());
        } catch (BadInputException e) {
            LOG.warn("The stored plan {} cannot be used: {}", span.id(), e.getMessage());
            return Optional.empty();
        }
    }
}
