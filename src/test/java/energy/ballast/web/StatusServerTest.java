package energy.ballast.web;

import static energy.ballast.store.Examples.NOON;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import energy.ballast.format.CaseFile;
import energy.ballast.model.ActivePlan;
import energy.ballast.model.Alarm;
import energy.ballast.model.FleetStatus;
import energy.ballast.model.GridLimits;
import energy.ballast.model.HomeStatus;
import energy.ballast.model.Reason;
import energy.ballast.model.Series;
import energy.ballast.model.Standing;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.Timeline;
import energy.ballast.store.Examples;
import energy.ballast.store.Households;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StatusServerTest {
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private static final ActivePlan PLAN = Examples.plan(NOON.minusSeconds(60), NOON, 3, 1);
    private static final List<HomeStatus> CHARGING = List.of(Examples.home("h1", 21.0, 2.0, Reason.PLAN));
    private static final int NOON_STEP = 23;

    @TempDir
    Path folder;

    private ServedSite site;

    @BeforeEach
    void start() throws IOException {
        site = new ServedSite(folder, Examples.site(1), NOON);
    }

    @AfterEach
    void stop() {
        site.close();
    }

    @Test
    void healthFollowsTheTick() throws Exception {
        assertHealth(503, "starting");
        site.run(1, PLAN, CHARGING);
        assertHealth(200, "ok");
        site.run(1, PLAN, CHARGING, new Alarm(Alarm.Kind.BROKER_UNREACHABLE, null, null, "down", NOON));
        assertHealth(200, "degraded");
        site.sinceLastTick = Duration.ofSeconds(61);
        assertHealth(503, "stalled");
    }

    @Test
    void eachStepHasItsPriceItsReasonsAndTheCaseBehindIt() throws Exception {
        site.store.plans().save(PLAN, Examples.ZONE);
        site.store.updatePrices(Examples.timeline(NOON.plusSeconds(3 * 3600), 60, 0));
        site.run(45, PLAN, CHARGING);
        site.run(15, PLAN, List.of(Examples.home("h1", 22.0, 1.0, Reason.FUSE_LIMIT)));
        ActivePlan replan = Examples.plan(site.time.now(), site.time.now(), 2, 1);
        site.run(1, replan, CHARGING);

        JsonNode home = json("page/home.json?id=h1");
        assertThat(home.get("steps")).hasSize(NOON_STEP + 4);
        assertThat(home.at("/steps/23"))
                .hasToString("{\"time\":1780315200,\"price\":0.1,\"estimated\":false,\"plan\":1780315140}");
        assertThat(home.at("/steps/25"))
                .hasToString("{\"time\":1780322400,\"price\":0.11,\"estimated\":true,\"plan\":1780318800}");
        assertThat(home.at("/steps/26")).hasToString("{\"time\":1780326000,\"price\":0.0,\"estimated\":false}");
        assertThat(home.at("/steps/0/price").isNull()).isTrue();
        assertThat(home.at("/battery/steps/23"))
                .hasToString(
                        "{\"power_kw\":1.75,\"planned_kw\":null,\"reasons\":[{\"code\":\"plan\",\"share\":0.75},{\"code\":\"fuse_limit\",\"share\":0.25}]}");
        assertThat(home.at("/battery/steps/25")).hasToString("{\"power_kw\":null,\"planned_kw\":0.25,\"reasons\":[]}");
        assertThat(CaseFile.parse(get("case.json?time=1780315140").body(), "download"))
                .isEqualTo(PLAN.planningCase());
        assertThat(CaseFile.parse(get("case.json").body(), "download")).isEqualTo(replan.planningCase());
        assertThat(get("case.json").headers().firstValue("Content-Disposition"))
                .contains("attachment; filename=\"evora-20260601T130000Z.json\"");
    }

    @Test
    void aHouseholdsPricesAreThePlansAndBeforeItTheTariffs() throws Exception {
        site.close();
        site = new ServedSite(folder, Households.site(), NOON);
        site.run(1, Households.plan(), List.of(Households.CURTAILED));

        JsonNode home = json("page/home.json?id=h1");
        assertThat(home.at("/step_tariff/buy").toString())
                .startsWith("[0.29,")
                .contains("0.085")
                .endsWith("0.29,0.3,0.48,0.25]");
        assertThat(home.at("/tariff/sell/287").doubleValue()).isEqualTo(0.04);
        assertThat(home.at("/tariff/sell/288").doubleValue()).isEqualTo(-0.02);
        assertThat(home.findValues("estimated")).noneMatch(JsonNode::booleanValue);
        assertThat(get("metrics").body())
                .contains(
                        "ballast_sell_price_per_kwh{home=\"h1\"} -0.02\n",
                        "ballast_battery_mode{home=\"h1\",mode=\"hold\"} 1.0\n",
                        "ballast_pv_limit_watts{home=\"h1\"} 2500.0\n");
    }

    @Test
    void aMissingReadingIsAGapInTheChartsAndTheMetrics() throws Exception {
        site.run(5, PLAN, CHARGING);
        site.run(5, PLAN, List.of(Examples.home("h1", null, null, Reason.STALE_READING)));
        JsonNode battery = json("page/home.json?id=h1").get("battery");
        assertThat(battery.at("/level/288").doubleValue()).isEqualTo(21);
        assertThat(battery.at("/level/289").isNull()).isTrue();
        assertThat(battery.at("/planned_level/300").doubleValue()).isEqualTo(22);
        assertThat(get("metrics").body())
                .contains("ballast_battery_reason{home=\"h1\",reason=\"stale_reading\"} 1.0\n")
                .doesNotContain("battery_soc", "battery_power");
    }

    @Test
    void metricsAreGroupedEscapedAndInBaseUnits() throws Exception {
        site.run(1, PLAN, List.of(CHARGING.get(0), Examples.home("a\"b\\c\n", 50.0, -1.5, Reason.PLAN)));
        assertThat(get("metrics").body())
                .contains(
                        """
            # TYPE ballast_battery_power_watts gauge
            ballast_battery_power_watts{home="h1"} 2000.0
            ballast_battery_power_watts{home="a\\"b\\\\c\\n"} -1500.0
            """,
                        "ballast_battery_soc_ratio{home=\"h1\"} 0.21\n",
                        "# TYPE ballast_ticks_total counter\nballast_ticks_total 7\n",
                        "ballast_alarms{kind=\"device_silent\"} 0.0\n");
        site.sinceLastTick = Duration.ofMinutes(5);
        assertThat(get("metrics").body())
                .contains("ballast_ticking 0.0\n", "ballast_tick_age_seconds 300.0\n")
                .doesNotContain("home=");
    }

    @Test
    void thePlanIsStillShownWithoutTheDatabase() throws Exception {
        site.run(1, PLAN, CHARGING);
        site.store.close();
        Files.delete(site.store.file());
        JsonNode answer = json("page/site.json");
        assertThat(answer.get("fault").textValue()).contains("cannot be opened");
        assertThat(answer.at("/price/288").doubleValue()).isEqualTo(0.1);
        assertThat(answer.has("today")).isFalse();
    }

    @Test
    void onlyReadsOfKnownThingsAreAnswered() throws Exception {
        site.run(1, null, CHARGING);
        assertThat(get("case.json").statusCode()).isEqualTo(404);
        assertThat(get("case.json?time=1").statusCode()).isEqualTo(404);
        assertThat(get("case.json?time=yesterday").statusCode()).isEqualTo(400);
        assertThat(get("page/home.json?id=nobody").statusCode()).isEqualTo(404);
        assertThat(get("ballast.db").statusCode()).isEqualTo(404);
        assertThat(raw("POST /health", "localhost")).startsWith("HTTP/1.1 405");
        assertThat(raw("HEAD /", "localhost"))
                .startsWith("HTTP/1.1 200")
                .containsIgnoringCase("Content-Security-Policy: default-src 'none'")
                .endsWith("\r\n\r\n");
    }

    @Test
    void onLoopbackItAnswersOnlyToLoopbackNames() throws Exception {
        for (String host : List.of("localhost:9000", "LOCALHOST", "127.0.0.1:8470", "[::1]:8470")) {
            assertThat(raw("GET /", host)).as(host).startsWith("HTTP/1.1 200");
        }
        for (String host : List.of("site.invalid", "localhost.site.invalid:8470", "127.0.0.1.site.invalid")) {
            assertThat(raw("GET /", host)).as(host).startsWith("HTTP/1.1 421");
        }
    }

    @Test
    void everyFileThatThePageNamesIsInTheJar() throws Exception {
        Set<String> files = new TreeSet<>();
        Pattern.compile("\"(page/[\\w.]+)\"")
                .matcher(get("").body())
                .results()
                .forEach(link -> files.add(link.group(1)));
        for (String script : List.of("main", "site", "homes", "slots")) {
            Pattern.compile("from '\\./([\\w.]+)'")
                    .matcher(get("page/" + script + ".js").body())
                    .results()
                    .forEach(link -> files.add("page/" + link.group(1)));
        }
        assertThat(files)
                .contains("page/uplot.js", "page/chart.js")
                .allSatisfy(file -> assertThat(get(file).statusCode()).isEqualTo(200));
    }

    @Test
    void aBidIsShownBeforeItsDayHasPrices() throws Exception {
        Timeline bidKw = Timeline.of(new TimeGrid(NOON.plus(Duration.ofDays(1)), 60, 1), Series.of(7.25));
        site.standing = new Standing(
                Map.of(), Map.of(), false, GridLimits.NONE, null, null, new FleetStatus(List.of(), 0, bidKw));
        site.run(1, PLAN, CHARGING);

        assertThat(get("page/fleet.json").body()).contains("7.25");
    }

    @Test
    void largeAnswersAreCompressedOnRequest() throws Exception {
        HttpRequest request = HttpRequest.newBuilder(site.server.url().resolve("page/style.css"))
                .header("Accept-Encoding", "br, gzip")
                .build();
        try (InputStream in = new GZIPInputStream(
                CLIENT.send(request, HttpResponse.BodyHandlers.ofInputStream()).body())) {
            assertThat(new String(in.readAllBytes(), UTF_8))
                    .isEqualTo(get("page/style.css").body());
        }
    }

    @Test
    void aPortInUseIsNamed() {
        InetSocketAddress taken = new InetSocketAddress(
                InetAddress.getLoopbackAddress(), site.server.url().getPort());
        assertThatThrownBy(() -> StatusServer.start(
                        taken, Examples.site(1), site.store, site.time, false, Optional::empty, () -> null))
                .isInstanceOf(IOException.class)
                .hasMessageStartingWith("The status page cannot listen on localhost:" + taken.getPort());
    }

    private void assertHealth(int code, String state) throws Exception {
        assertThat(get("health").statusCode()).isEqualTo(code);
        assertThat(json("health").get("status").textValue()).isEqualTo(state);
    }

    private JsonNode json(String path) throws Exception {
        return new ObjectMapper().readTree(get(path).body());
    }

    private HttpResponse<String> get(String path) throws Exception {
        return CLIENT.send(
                HttpRequest.newBuilder(site.server.url().resolve(path)).build(), HttpResponse.BodyHandlers.ofString());
    }

    private String raw(String request, String host) throws IOException {
        try (Socket socket =
                new Socket(InetAddress.getLoopbackAddress(), site.server.url().getPort())) {
            socket.getOutputStream()
                    .write((request + " HTTP/1.1\r\nHost: " + host + "\r\nConnection: close\r\n\r\n").getBytes(UTF_8));
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        }
    }
}
