package energy.ballast.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import energy.ballast.model.FleetStatus;
import energy.ballast.model.GridLimits;
import energy.ballast.model.HomeStatus;
import energy.ballast.model.OperatorCommand;
import energy.ballast.model.Saving;
import energy.ballast.model.Series;
import energy.ballast.model.Site;
import energy.ballast.model.Standing;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.Timeline;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.logging.LogType;

/** A home's own view. Its screenshots are left in {@code target/screenshots}. */
class HouseholdPageIT extends InChromium {
    private static final String PASSWORD = "sésame ouvre";

    private void serve(int homes, boolean battery) throws IOException {
        Site served = Day.site(homes, battery);
        site = new ServedSite(folder, served, Day.START.plusSeconds(4000), PASSWORD);
        LocalDate today = LocalDate.parse("2026-06-01");
        Function<Double, Saving> saved = amount -> new Saving(
                24,
                2.4,
                new Saving.Parts(battery ? amount : Double.NaN, 0.5),
                Saving.Parts.UNKNOWN,
                Saving.NONE.energy());
        site.store
                .savings()
                .save(
                        Map.of(
                                "h1",
                                IntStream.range(0, 20)
                                        .boxed()
                                        .collect(Collectors.toMap(
                                                back -> today.minusDays(back),
                                                back -> saved.apply(0.75 - back % 7 / 4.0)))),
                        Map.of());
        site.standing =
                new Standing(Map.of(), site.store.savings().soFar(today), false, GridLimits.NONE, null, null, null);
        site.run(2, Day.plan(served), Day.homes(served));
    }

    @ParameterizedTest
    @CsvSource({
        "360, light, 1, true",
        "360, dark, 1, false",
        "360, dark, 1000, true",
        "1280, dark, 1, true",
        "1280, light, 1, false",
        "1280, light, 1000, true"
    })
    void theFirstScreenSaysWhatWhyAndWhatItSaved(int width, String scheme, int homes, boolean battery)
            throws Exception {
        serve(homes, battery);
        browser.executeCdpCommand(
                "Emulation.setEmulatedMedia",
                Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", scheme))));
        open(width);
        String name = width + "-" + scheme + "-" + homes + (battery ? "-both" : "-heater");
        if (homes > 1) {
            expect("#range", "of 1000");
            shoot(name + "-list");
            browser.findElement(By.linkText("h1")).sendKeys(Keys.ENTER);
        }

        expect(
                "#sentence",
                battery ? "Keeping the battery for 17:00, when power costs 0.48." : "There is enough hot water.");
        expect("#figures", "€0.30", "240 L", battery ? "€1.25" : "€0.50");
        expect("#flows", "buying 0.6 kW", "Water tank", "not heating");
        expect("#savings", "This year", "best day");
        expect("#spans", "Now", "There is enough hot water");
        shoot(name);
        assertThat(((Number) browser.executeScript(
                                "return document.querySelector('#first').getBoundingClientRect().bottom + scrollY"))
                        .doubleValue())
                .isLessThan(width < 600 ? 640 : 900);
        assertThat(browser.executeScript("return document.documentElement.scrollWidth <= innerWidth"))
                .isEqualTo(true);
        assertThat(browser.manage().logs().get(LogType.BROWSER).getAll()).isEmpty();
    }

    @Test
    void eachActionWorksByKeyboardOnceThePasswordIsRight() throws Exception {
        serve(1, true);
        open(360);
        expect("#actions", "Boost hot water");

        press("#boost");
        expect("#login", "Password");
        browser.switchTo().activeElement().sendKeys("wrong", Keys.ENTER);
        expect("#login-fault", "That is not the password.");
        shoot("360-login");
        assertThat(site.commands).isEmpty();
        browser.switchTo().activeElement().sendKeys(PASSWORD, Keys.ENTER);
        expect("#outcome", "being boosted");
        browser.findElement(By.id("minutes")).sendKeys(Keys.ARROW_DOWN);
        press("#charge");
        expect("#outcome", "will charge");
        browser.executeScript("document.querySelector('#away input').value = '2026-06-09T18:00'");
        press("#away button");
        expect("#outcome", "when you are back");
        press("#pause");
        expect("#outcome", "paused");
        site.standing = new Standing(
                Map.of("h1", new Standing.Asked(Day.START.plusSeconds(10_800), null, null, null)),
                Map.of(),
                false,
                GridLimits.NONE,
                null,
                null,
                null);
        site.run(1, null, Day.homes(Day.site(1, true)));
        expect("#sentence", "Paused until 17:00");
        press("#resume");
        expect("#outcome", "Back to automatic.");

        assertThat(site.commands)
                .containsExactly(
                        new OperatorCommand.BoostHeater("h1", Duration.ofHours(1)),
                        new OperatorCommand.OverrideBattery("h1", 5, Duration.ofHours(2)),
                        new OperatorCommand.Away("h1", Instant.parse("2026-06-09T18:00:00Z")),
                        new OperatorCommand.PauseHome("h1", Duration.ofHours(2)),
                        new OperatorCommand.ResumeHome("h1"));
    }

    /** Another port of the same host is the hardest case, since the browser sends the cookie there. */
    @Test
    void anotherSiteCannotActForABrowserThatIsLoggedIn() throws Exception {
        serve(1, true);
        open(1280);
        expect("#actions", "Pause");
        press("#pause");
        expect("#login", "Password");
        browser.switchTo().activeElement().sendKeys(PASSWORD, Keys.ENTER);
        expect("#outcome", "paused");
        HttpServer other = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        other.createContext("/", exchange -> {
            byte[] form = ("<form method=post enctype=text/plain action='" + site.server.url()
                            + "command'><input name='{\"command\":\"resume_home\",\"home\":\"h1\",\"id\":\"' value='\"}'><button id=go>Go</button></form>")
                    .getBytes(UTF_8);
            exchange.getResponseHeaders().set("Content-Type", "text/html");
            exchange.sendResponseHeaders(200, form.length);
            exchange.getResponseBody().write(form);
            exchange.close();
        });
        other.start();
        try {
            browser.get("http://127.0.0.1:" + other.getAddress().getPort() + "/");
            press("#go");

            expect("body", "Another web site may not send this.");
            assertThat(site.commands).hasSize(1);
        } finally {
            other.stop(0);
        }
    }

    @Test
    void anAggregatorShowsItsBidAndWhoNeedsALook() throws Exception {
        Site one = Day.site(1, true);
        site = new ServedSite(folder, new Site("evora", one.zone(), 0, 0, one.grid(), List.of()), Day.START);
        site.standing = new Standing(
                Map.of(),
                Map.of(),
                false,
                GridLimits.NONE,
                null,
                null,
                new FleetStatus(
                        List.of(
                                new FleetStatus.Gateway(
                                        "a",
                                        FleetStatus.Condition.FOLLOWING,
                                        null,
                                        "0.2.0",
                                        false,
                                        Day.START,
                                        1.0,
                                        5.0,
                                        0),
                                new FleetStatus.Gateway(
                                        "b",
                                        FleetStatus.Condition.REFUSING,
                                        "<b>no</b>",
                                        "0.1.9",
                                        true,
                                        Day.START,
                                        2.0,
                                        3.0,
                                        1),
                                new FleetStatus.Gateway(
                                        "c",
                                        FleetStatus.Condition.SILENT,
                                        null,
                                        null,
                                        false,
                                        Day.START,
                                        null,
                                        null,
                                        0)),
                        2,
                        Timeline.of(new TimeGrid(Day.START, 60, 6), Series.of(3.4, 2, 1, -2, 0, 1))));
        site.run(
                70,
                Day.plan(one),
                List.of(new HomeStatus("fleet", null, null, new HomeStatus.MeterStatus(3.0, null, null))));
        open(1280);

        expect("#fleet-counts", "3 gateways", "Silent: 1", "Refusing: 1", "On an older release: 1");
        expect("#fleet tbody tr", "c", "Last heard Mon 14:00");
        expect("#fleet tbody", "<b>no</b>", "0.1.9, older");
        expect("#bid-chart", "Delivered", "Bid");
        expect("#fleet-note", "silent gateways");
        shoot("1280-fleet");
        assertThat(browser.manage().logs().get(LogType.BROWSER).getAll()).isEmpty();
    }

    private static void press(String selector) {
        browser.findElement(By.cssSelector(selector)).sendKeys(Keys.ENTER);
    }

    private static void shoot(String name) throws IOException {
        Files.write(
                Files.createDirectories(Path.of("target", "screenshots")).resolve(name + ".png"),
                browser.getScreenshotAs(OutputType.BYTES));
    }
}
