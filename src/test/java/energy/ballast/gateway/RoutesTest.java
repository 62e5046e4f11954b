package energy.ballast.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import energy.ballast.config.HeaterDevice;
import energy.ballast.config.SiteConfig;
import energy.ballast.config.SiteFile;
import energy.ballast.device.Timing;
import energy.ballast.device.modbus.Profiles;
import energy.ballast.emulator.ServedUnits;
import energy.ballast.model.Alarm;
import energy.ballast.model.TimeSource;
import energy.ballast.store.Ledgers;
import energy.ballast.store.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RoutesTest {
    @TempDir
    Path dir;

    private SiteConfig site(String rest) {
        return SiteFile.parse("site: {timezone: UTC}\ndata_dir: .\n" + rest, dir.resolve("site.yaml"));
    }

    @Test
    void everyKindOfDeviceComesBackWithItsSecrets() throws IOException {
        Map<Ledgers.Key, Route> routes =
                Route.of(site("""
                mqtt: {url: "tcp://127.0.0.1", username: me, password: ' 1e3 "ü" '}
                homes:
                  - id: a
                    pv_kwp: 4
                    battery: {driver: sungrow-sh, serial: /dev/ttyUSB0, parity: even, capacity_kwh: 9, charge_kw: 4.6}
                    pv: {driver: sunspec, host: 127.0.0.1, unit: 3, base_address: 50000}
                    water_heater: {driver: tasmota, topic: a, relay: 2, TANK}
                  - {id: b, water_heater: {driver: shelly, topic: b, switch_id: 1, TANK}}
                  - {id: c, water_heater: {driver: zigbee2mqtt, topic: c, setpoint_field: target, TANK}}
                  - {id: d, water_heater: {driver: mqtt, temperature_topic: d/t, command_topic: d/c, setpoint_topic: d/s, TANK}}
                  - {id: e, water_heater: {driver: coap, url: "coaps://127.0.0.1", psk_identity: me, psk: "0x0102", TANK}}
                """.replace("TANK", "litres: 150, power_kw: 2")), Profiles.shipped());
        new RouteFile(dir).write(routes);

        Map<Ledgers.Key, Route> read = new RouteFile(dir).read();
        assertThat(read).hasSize(7).allSatisfy((key, route) -> {
            assertThat(route.address()).isEqualTo(routes.get(key).address());
            assertThat(RouteFile.same(route, routes.get(key))).isTrue();
        });
        assertThat(heater(read, "a").broker().password().reveal()).isEqualTo(" 1e3 \"ü\" ");
        assertThat(((HeaterDevice.Coap) heater(read, "e").device()).key().bytes())
                .containsExactly(1, 2);
    }

    private static Route.Heater heater(Map<Ledgers.Key, Route> routes, String home) {
        return (Route.Heater) routes.get(new Ledgers.Key(home, Alarm.Device.WATER_HEATER));
    }

    @Test
    void aSpoiltFileHasNoRoutes() throws IOException {
        Files.writeString(
                dir.resolve(RouteFile.NAME),
                "{\"devices\":[{\"device\":\"water_heater\",\"driver\":\"coap\",\"url\":\"::\"}]}");
        assertThat(new RouteFile(dir).read()).isEmpty();
    }

    @Test
    void aHomeThatIsRenamedWhileOutOfReachKeepsItsOwnersSettings() throws Exception {
        Timing timing = new Timing(TimeSource.system(), Duration.ofMinutes(10), Duration.ofMillis(20));
        try (ServedUnits nothing = new ServedUnits(Map.of());
                Store store = Store.forDaemon(dir, timing.clock())) {
            String homes = "homes: [{id: old, battery: {driver: sunspec, host: 127.0.0.1, port: " + nothing.port()
                    + ", capacity_kwh: 9, charge_kw: 4}}]";
            Ledgers ledgers = store.ledgers();
            LettingGo.changeTo(site(homes), Profiles.shipped(), ledgers, timing);
            ledgers.of("old", Alarm.Device.BATTERY).saveSetting("reserve", 20);

            LettingGo.changeTo(site(homes.replace("old", "new")), Profiles.shipped(), ledgers, timing);
            assertThat(ledgers.forced()).containsExactly(new Ledgers.Key("new", Alarm.Device.BATTERY));
            assertThat(ledgers.of("new", Alarm.Device.BATTERY).savedSetting("reserve"))
                    .hasValue(20);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"2 1 3", "3 1 2", "2 3 1", "2 3", "3"})
    void batteriesThatChangePlacesWhileOutOfReachKeepTheirOwnSettings(String units) throws Exception {
        Timing timing = new Timing(TimeSource.system(), Duration.ofMinutes(10), Duration.ofMillis(20));
        try (ServedUnits nothing = new ServedUnits(Map.of());
                Store store = Store.forDaemon(dir, timing.clock())) {
            Ledgers ledgers = store.ledgers();
            LettingGo.changeTo(bank(nothing.port(), "1 2 3"), Profiles.shipped(), ledgers, timing)
                    .forEach((key, route) -> assertThatCode(
                                    () -> ledgers.of(key.home(), key.device()).saveSetting("reserve", unit(route)))
                            .doesNotThrowAnyException());

            Map<Ledgers.Key, Route> routes =
                    LettingGo.changeTo(bank(nothing.port(), units), Profiles.shipped(), ledgers, timing);

            assertThat(routes)
                    .hasSize(3)
                    .allSatisfy((key, route) -> assertThat(
                                    ledgers.of(key.home(), key.device()).savedSetting("reserve"))
                            .hasValue(unit(route)));
        }
    }

    private static int unit(Route route) {
        return ((Route.Modbus) route).device().unit();
    }

    private SiteConfig bank(int port, String units) {
        String device = "driver: sunspec, host: 127.0.0.1, port: " + port;
        return site(Stream.of(units.split(" "))
                .map(unit -> "{" + device + ", unit: " + unit + ", capacity_kwh: 9, charge_kw: 4}")
                .collect(Collectors.joining(", ", "homes: [{id: h, meter: {" + device + "}, batteries: [", "]}]")));
    }
}
