package energy.ballast.web;

import static energy.ballast.store.Examples.NOON;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import energy.ballast.format.CaseFile;
import energy.ballast.model.ActivePlan;
import energy.ballast.model.Alarm;
import energy.ballast.model.Cycle;
import energy.ballast.model.HomeStatus;
import energy.ballast.model.Reason;
import energy.ballast.model.Site;
import energy.ballast.store.Examples;
import energy.ballast.store.Households;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.logging.LogType;

/** The charts and tables that an operator uses. */
class StatusPageIT extends InChromium {
    private static final String MARKUP = "<img src=x> & \"co\" #1+";

    @Test
    void anOperatorFindsOutWhyABatteryDidThat() throws Exception {
        site = new ServedSite(folder, Examples.site(2), NOON);
        ActivePlan plan = Examples.plan(NOON, NOON, 3, 2);
        site.store
                .recorder()
                .record(
                        Examples.status(NOON.minusSeconds(60), 2),
                        List.of(new Cycle(NOON, "h2", 0.35, 0.25)),
                        List.of(),
                        Map.of());
        site.run(45, plan, homes(2, Reason.PLAN));
        site.run(20, plan, homes(2, Reason.FUSE_LIMIT));
        open(1280);

        expect("header", "evora", "Simulated data", "Mon 1 Jun 2026, 14:04", "Running, no alarms");
        expect("#tiles", "0.110 per kWh", "4.0 kW import");
        expect("#plan", "Proved optimal", "1.75");
        expect("#depths", "1 measured cycle; ageing cost 0.25");
        browser.findElement(By.linkText("h2")).click();
        details();
        expect("#home-name", "h2");
        expect(
                "#steps tr:nth-last-child(3)",
                "Mon 13:00",
                "0.1000",
                "Charging 2.00 kW",
                "Following the plan (75 %)",
                "Limited by the home's fuse (25 %)");
        expect("#steps tbody tr:last-child", "Mon 15:00", "0.1200 estimated", "Charging 0.25 kW", "Planned");
        assertThat(pixelsInBatteryColour()).isGreaterThan(10);

        browser.findElement(By.id("case")).click();
        Path saved = downloads.resolve("evora-20260601T120000Z.json");
        await().atMost(Duration.ofMinutes(1))
                .ignoreExceptions()
                .untilAsserted(() -> assertThat(CaseFile.read(saved)).isEqualTo(plan.planningCase()));
        assertThat(browser.manage().logs().get(LogType.BROWSER).getAll())
                .as("errors, and whatever the content policy refused")
                .isEmpty();
    }

    @Test
    void aHouseholdSeesThePricesThatItPays() throws Exception {
        site = new ServedSite(folder, Households.site(), NOON);
        site.run(20, Households.plan(), List.of(Households.CURTAILED));
        open(1280);

        details();
        expect("#tiles", "0.300 EUR per kWh", "Export costs 0.020");
        expect("#tariff-chart", "EUR per kWh", "Buy", "Sell");
        expect("#homes tbody", "(charge only)", "PV at most 2.50 kW");
        expect("#steps tr:nth-last-child(2)", "0.4800 · 0.0800");
        assertThat(browser.findElement(By.id("price-chart")).isDisplayed()).isFalse();
        assertThat(browser.manage().logs().get(LogType.BROWSER).getAll()).isEmpty();
    }

    @Test
    void itSaysWhenItsFiguresAreNoLongerCurrent() throws Exception {
        site = new ServedSite(folder, Examples.site(1), NOON);
        open(1280);
        expect("#state", "Starting");
        site.run(1, null, List.of(Examples.home("h1", null, null, Reason.STALE_READING)));
        details();
        expect("#plan", "There is none");
        expect("#homes .battery", "–", "Power unknown", "Released: the device's reading is stale or missing");

        site.sinceLastTick = Duration.ofSeconds(90);
        expect("#banner", "has not dispatched for 90 s");
        site.sinceLastTick = Duration.ZERO;
        expect("#state", "Running");
        assertThat(browser.findElement(By.id("banner")).isDisplayed()).isFalse();
        site.server.close();
        expect("#banner", "The daemon does not answer. What you see is from Mon 1 Jun 2026, 13:00.");
    }

    @Test
    void aThousandHomesFitAPhoneWithTheAlarmedOneFirst() throws Exception {
        site = new ServedSite(folder, Examples.site(1000), NOON);
        site.run(
                2,
                Examples.plan(NOON, NOON, 3, 1000),
                homes(1000, Reason.BALANCING),
                new Alarm(Alarm.Kind.DEVICE_SILENT, "h777", Alarm.Device.METER, "No answer", NOON));
        open(360);
        expect("#alarms", "Device silent", "h777, meter", "No answer");
        expect("#homes tbody tr", "h777", "1 alarm");
        browser.findElement(By.id("next")).click();
        expect("#range", "11–20 of 1000");
        browser.findElement(By.id("filter")).sendKeys("H99");
        expect("#range", "1–10 of 11");
        browser.get(site.server.url() + "#home=h999");
        expect("#back", "h999");
        assertThat(browser.executeScript("return document.documentElement.scrollWidth"))
                .isEqualTo(360L);
    }

    @Test
    void namesAndMessagesStayText() throws Exception {
        Site plain = Examples.site(1);
        site = new ServedSite(
                folder,
                new Site(
                        MARKUP,
                        plain.zone(),
                        0,
                        0,
                        plain.grid(),
                        List.of(plain.homes().get(0), new Site.Home(MARKUP, 0, null, true, null, null))),
                NOON);
        site.run(
                1,
                null,
                List.of(
                        Examples.home("h1", 50.0, 0.0, Reason.NO_PLAN),
                        Examples.home(MARKUP, 50.0, 0.0, Reason.NO_PLAN)),
                new Alarm(Alarm.Kind.WRITE_FAILED, MARKUP, null, MARKUP, NOON));
        open(1280);
        expect("#alarms span", MARKUP);
        expect("#site", MARKUP);
        browser.findElement(By.cssSelector("#alarms a")).click();
        expect("#back", MARKUP);
        details();
        expect("#home-name", MARKUP);
        assertThat(browser.findElements(By.cssSelector("main img, h1 img"))).isEmpty();
    }

    @Test
    void theHourThatTheClocksRepeatIsToldApart() throws Exception {
        Instant change = Instant.parse("2026-10-25T01:00:00Z");
        site = new ServedSite(folder, Examples.site(1), change.minusSeconds(3600));
        site.run(1, Examples.plan(site.time.now(), site.time.now(), 3, 1), homes(1, Reason.PLAN));
        open(1280);
        details();
        expect("#steps tr:nth-last-child(3)", "Sun 01:00 UTC+1", "0.1000");
        expect("#steps tr:nth-last-child(2)", "Sun 01:00 UTC+0", "0.1100");
    }

    private static long pixelsInBatteryColour() {
        return (Long) browser.executeScript("""
            const canvas = document.querySelector('#battery .level canvas');
            const {data} = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
            return data.filter((red, at) => at % 4 === 0 && data[at + 3] > 100 && data[at + 1] > red + 80).length;
            """);
    }

    private static List<HomeStatus> homes(int count, Reason reason) {
        return IntStream.rangeClosed(1, count)
                .mapToObj(number -> Examples.home("h" + number, 21.0, 2.0, reason))
                .toList();
    }

    private static void details() {
        expect("summary", "Charts and details");
        browser.findElement(By.tagName("summary")).sendKeys(Keys.ENTER);
    }
}
