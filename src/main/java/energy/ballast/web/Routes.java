package energy.ballast.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import energy.ballast.format.CaseFile;
import energy.ballast.format.Json;
import energy.ballast.model.ActivePlan;
import energy.ballast.model.Release;
import energy.ballast.model.Site;
import energy.ballast.model.SiteStatus;
import energy.ballast.model.TimeSource;
import energy.ballast.store.Store;
import java.io.IOException;
import java.net.URI;
import java.net.URLDecoder;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Says what each path answers. */
final class Routes {
    private static final DateTimeFormatter STAMP =
            DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);
    private static final Reply STARTING = Reply.refusal(503, "The daemon is starting.");

    private final Store store;
    private final TimeSource time;
    private final Supplier<Snapshot> daemon;

    Routes(Store store, TimeSource time, Supplier<Snapshot> daemon) {
        this.store = store;
        this.time = time;
        this.daemon = daemon;
    }

    Reply answer(URI request) throws IOException {
        Snapshot now = daemon.get();
        SiteStatus status = now.status();
        return switch (request.getPath()) {
            case "/health" -> health(now);
            case "/metrics" -> Reply.ok(Metrics.TYPE, Metrics.text(now, store.recorder()));
            case "/case.json" -> planningCase(now, parameter(request, "time"));
            case "/page/status.json" -> Reply.json(200, json -> StatusJson.write(json, now));
            case "/page/site.json" ->
                status == null ? STARTING : Reply.json(200, new SiteJson(now.site(), status, store)::write);
            case "/page/home.json" ->
                status == null
                        ? STARTING
                        : ofHome(
                                now.site(),
                                parameter(request, "id"),
                                home -> new HomeJson(
                                        home,
                                        now.site().tariffOf(home),
                                        new Window(now.site().zone(), status, store),
                                        store.samples())::write);
            case "/page/household.json" ->
                status == null
                        ? STARTING
                        : ofHome(
                                now.site(),
                                parameter(request, "id"),
                                home -> new HouseholdJson(now.site(), home, status)::write);
            case "/page/savings.json" ->
                status == null
                        ? STARTING
                        : ofHome(
                                now.site(),
                                parameter(request, "id"),
                                home -> new SavingsJson(now.site(), home, status, store)::write);
            case "/page/fleet.json", "/bid.csv" ->
                status == null
                        ? STARTING
                        : FleetJson.answer(request.getPath(), now.site().zone(), status, store);
            default -> Assets.at(request.getPath());
        };
    }

    private Reply health(Snapshot now) {
        SiteStatus status = now.status();
        return Reply.json(
                now.ticking() ? 200 : 503,
                json -> json.put("status", now.state())
                        .put("version", Release.version())
                        .put("time", time.now())
                        .put(
                                "tick_age_seconds",
                                status == null
                                        ? null
                                        : Snapshot.seconds(now.health().sinceLastTick()))
                        .put("plan_in_force", status != null && status.plan() != null)
                        .put("alarms", status == null ? 0 : status.alarms().size()));
    }

    private static Reply ofHome(Site site, @Nullable String id, Function<Site.Home, Consumer<Json>> fields) {
        return site.homes().stream()
                .filter(home -> home.id().equals(id))
                .findFirst()
                .map(home -> Reply.json(200, fields.apply(home)))
                .orElseGet(() -> Reply.refusal(404, "The site has no such home."));
    }

    private Reply planningCase(Snapshot now, @Nullable String second) throws IOException {
        ActivePlan plan = now.status() == null ? null : now.status().plan();
        if (second != null && !second.matches("[0-9]{1,11}")) {
            return Reply.refusal(400, "time must be the UTC second at which a plan was made.");
        }
        Instant asked = second == null ? null : Instant.ofEpochSecond(Long.parseLong(second));
        if (plan != null
                && (asked == null || asked.getEpochSecond() == plan.madeAt().getEpochSecond())) {
            return download(
                    now.site(),
                    plan.madeAt(),
                    out -> CaseFile.print(out, plan.planningCase(), now.site().zone()));
        }
        if (asked == null) {
            return Reply.refusal(404, "No plan is in force.");
        }
        return store.plans()
                .caseJson(asked)
                .map(json -> download(now.site(), asked, Reply.Body.of(json)))
                .orElseGet(() -> Reply.refusal(404, "No case is kept from that time."));
    }

    private static Reply download(Site site, Instant madeAt, Reply.Body json) {
        return Reply.download(site.id() + "-" + STAMP.format(madeAt) + ".json", json);
    }

    private static @Nullable String parameter(URI request, String name) {
        return Arrays.stream(
                        Objects.requireNonNullElse(request.getRawQuery(), "").split("&", -1))
                .filter(pair -> pair.startsWith(name + "="))
                .map(pair -> URLDecoder.decode(pair.substring(name.length() + 1), UTF_8))
                .findFirst()
                .orElse(null);
    }
}
