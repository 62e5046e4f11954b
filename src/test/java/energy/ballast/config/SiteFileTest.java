package energy.ballast.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import energy.ballast.Shared;
import energy.ballast.format.BadInputException;
import energy.ballast.model.Ageing;
import energy.ballast.model.Battery;
import energy.ballast.model.Budget;
import energy.ballast.model.ImportFee;
import energy.ballast.model.PlanningPolicy;
import energy.ballast.model.Site;
import energy.ballast.model.Tank;
import energy.ballast.model.WaterHeater;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.LocalTime;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SiteFileTest {
    static final String SITE = """
            site:
              id: north-7
              timezone: Europe/Lisbon
              latitude: 38.5
              longitude: -7.9
              grid: {import_limit_kw: 40, export_limit_kw: 20, import_fee: 0.1}
            data_dir: db
            mqtt: {url: "tcp://127.0.0.1:1883"}
            prices: {source: file, path: prices.csv}
            planning: {at: 22:30, step_minutes: 15}
            homes:
              - id: 01
                pv_kwp: 2
                meter: {driver: sunspec, host: 127.0.0.1, port: 1502, unit: 200}
                battery: {driver: sunspec, host: 127.0.0.1, port: 1502, unit: 1, capacity_kwh: 5, charge_kw: 3}
                water_heater: {driver: tasmota, topic: tank, litres: 150, power_kw: 1.5, min_c: 45, max_c: 70}
              - id: no
                water_heater: {driver: coap, url: "coap://127.0.0.1:5683", litres: 100, power_kw: 2}
            """;

    @TempDir
    Path folder;

    private SiteFile.Checked check(String text) {
        return SiteFile.check(
                text,
                folder.resolve("site.yaml"),
                Map.of("BROKER_PASSWORD", "hunter2"),
                profiles -> DriverCatalog.UNCHECKED);
    }

    private String withBroker(String keys) {
        return SITE.replace("url: \"tcp://127.0.0.1:1883\"", keys);
    }

    @Test
    void readsASiteAndFillsInThePapersDefaults() {
        SiteConfig config = check(SITE).config();
        assertThat(config.site().grid()).isEqualTo(new Site.Grid(40, 20, ImportFee.flat(0.1)));
        assertThat(config.site().homes())
                .containsExactly(
                        new Site.Home(
                                "01",
                                2,
                                null,
                                true,
                                new Battery(5, 0.5, 5, 3, 3, 0.95, 0.95, new Ageing(2500, 5135.7, 1.759, 5)),
                                heater(150, 1.5, 70, WaterHeater.Kind.RELAY)),
                        new Site.Home("no", 0, null, false, null, heater(100, 2, 65, WaterHeater.Kind.THERMOSTAT)));
        assertThat(config.devices().get(0).meter())
                .isEqualTo(new ModbusDevice(
                        "sunspec",
                        new ModbusDevice.Tcp("127.0.0.1", 1502),
                        200,
                        null,
                        false,
                        false,
                        Duration.ofMinutes(1)));
        assertThat(config.dataDir()).isEqualTo(folder.resolve("db"));
        assertThat(config.prices()).isEqualTo(new PriceSource.File(folder.resolve("prices.csv"), null));
        assertThat(config.planning().at()).isEqualTo(LocalTime.of(22, 30));
        assertThat(config.mqtt()).isEqualTo(MqttConfig.open(URI.create("tcp://127.0.0.1:1883")));
    }

    private static WaterHeater heater(double litres, double powerKw, double maxC, WaterHeater.Kind kind) {
        return new WaterHeater(
                Tank.ofLitres(litres, powerKw, 45, maxC, 568),
                kind,
                maxC,
                Duration.ofMinutes(5),
                Duration.ofMinutes(5),
                WaterHeater.Hygiene.DEFAULT);
    }

    @Test
    void aTimeZoneAndAHomeAreEnough() {
        SiteFile.Checked checked = check("site: {timezone: australia/sydney}\nhomes: [{id: a, fuse_kw: 8}, {id: b}]");
        SiteConfig config = checked.config();
        assertThat(checked.warnings()).isEmpty();
        assertThat(config.site().latitude()).isNegative();
        assertThat(config.site().longitude()).isEqualTo(150);
        assertThat(config.site().grid()).isEqualTo(new Site.Grid(108, 108, ImportFee.flat(0)));
        assertThat(config.planning()).isEqualTo(PlanningPolicy.DEFAULT);
        assertThat(config.retention()).isEqualTo(Retention.DEFAULT);
        assertThat(config.web()).isEqualTo(new InetSocketAddress(InetAddress.getLoopbackAddress(), 8470));
        assertThat(config.prices()).isEqualTo(new PriceSource.None());
        assertThat(config.weather()).isNull();
        assertThat(config.mqtt()).isNull();
    }

    @Test
    void readsTheOptionalBlocks() {
        SiteConfig config = check("""
                version: 1
                site:
                  timezone: UTC
                  latitude: 1
                  longitude: 2
                  grid:
                    import_fee: {standard: 0.1, periods: [{days: [sat, Sun], from: 7:00, to: 24:00, fee: 0,05}]}
                monitor_only: yes
                web: false
                weather: true
                mqtt: {url: "mqtts://localhost", commands: true, home_assistant: true}
                prices: {source: energy-charts, zone: DE-LU, base_url: "http://127.0.0.1:9"}
                planning: {budget: {price: 6, net_load: 0.2, hot_water: 1}, settlement: committed, replan_minutes: 0}
                homes:
                  - id: a
                    meter: {driver: sdm120, serial: /dev/ttyUSB0, parity: even}
                    water_heater: {driver: zigbee2mqtt, topic: tank, litres: 80, power_kw: 2, hygiene: off}
                  - id: b
                    water_heater: {driver: mqtt, temperature_topic: t, temperature_field: a.b, command_topic: c, litres: 80, power_kw: 2, hygiene: {every_days: 1}}
                """).config();
        assertThat(config.site().grid().importFee())
                .isEqualTo(new ImportFee(
                        0.1,
                        List.of(new ImportFee.Period(
                                Set.of(DayOfWeek.SATURDAY, DayOfWeek.SUNDAY),
                                LocalTime.of(7, 0),
                                LocalTime.MIDNIGHT,
                                0.05))));
        assertThat(config.monitorOnly()).isTrue();
        assertThat(config.web()).isNull();
        assertThat(config.weather()).isEqualTo(new WeatherSource(null, null));
        assertThat(config.mqtt())
                .isEqualTo(new MqttConfig(
                        URI.create("ssl://localhost:8883"), null, null, null, null, null, true, "homeassistant"));
        assertThat(config.prices())
                .isEqualTo(new PriceSource.Web(
                        PriceSource.Service.ENERGY_CHARTS, "DE-LU", URI.create("http://127.0.0.1:9"), null));
        assertThat(config.planning().budget()).isEqualTo(new Budget(6, 0.2, 1));
        assertThat(config.planning().settlement()).isEqualTo(PlanningPolicy.Settlement.COMMITTED);
        assertThat(config.planning().replanEvery()).isNull();
        assertThat(config.devices().get(0).meter().link())
                .isEqualTo(new ModbusDevice.Serial("/dev/ttyUSB0", null, ModbusDevice.Parity.EVEN, 1));
        assertThat(config.devices())
                .extracting(HomeDevices::waterHeater)
                .containsExactly(
                        new HeaterDevice.Zigbee("zigbee2mqtt/tank", "temperature", null, Duration.ofHours(1)),
                        new HeaterDevice.MqttThermostat(
                                new HeaterDevice.TopicField("t", "a.b"),
                                new HeaterDevice.TopicField("c", null),
                                null,
                                null,
                                Duration.ofMinutes(15)));
        assertThat(config.site().homes())
                .extracting(home -> home.waterHeater().hygiene())
                .containsExactly(null, new WaterHeater.Hygiene(60, Duration.ofHours(1), Duration.ofDays(1)));
    }

    @Test
    void theServiceKeepsItsDataWhereItMayWrite() {
        String text = SITE.replace("data_dir: db", "");
        assertThat(SiteFile.parse(text, Path.of("/etc/ballast/site.yaml")).dataDir())
                .hasToString("/var/lib/ballast");
        assertThat(check(text).config().dataDir()).isEqualTo(folder.resolve("data"));
    }

    @Test
    void readsTheMeasuredYearsSite() {
        SiteConfig config = SiteFile.read(Shared.path("data/year/site.yaml"));
        assertThat(config.site().homes())
                .hasSize(13)
                .filteredOn(home -> home.battery() != null)
                .hasSize(8);
        assertThat(config.devices()).allMatch(home -> home.battery() == null && home.waterHeater() == null);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            Europe/Lisbon | Europe/Lisboa | 3: site.timezone: unknown time zone 'Europe/Lisboa'; did you mean 'Europe/Lisbon'?
            Europe/Lisbon | Lisbon | 3: site.timezone: unknown time zone 'Lisbon'; did you mean 'Europe/Lisbon'?
            38.5 | 138.5 | 4: site.latitude: must be from -90 to 90, not 138.5
            north-7 | north/7 | 2: site.id: must be up to 64 letters (A to Z), digits, '_' and '-', and start with a letter or digit
            data_dir: db | version: 2 | 7: version: must be 1, not 2
            data_dir: db | datadir: db | 7: datadir: unknown key; did you mean 'data_dir'?
            data_dir: db | web: {host: example.org} | 7: web.host: must be an IP address of this machine, such as 127.0.0.1, or 0.0.0.0 for all
            mqtt: {url: "tcp://127.0.0.1:1883"} | # | 16: homes[0].water_heater.driver: needs a broker; add an mqtt block
            source: file | source: files | 9: prices.source: 'files' is not known; did you mean 'file'?
            source: file, path: prices.csv | source: entsoe, zone: PT | 9: prices.token: is missing
            source: file, path: prices.csv | source: omie, zone: FR | 9: prices.zone: OMIE has only the zones PT and ES
            data_dir: db | web: 8080 | 7: web: must be keys with values, true or false, not a single value
            url: "coap: | psk_identity: a, psk: 0xABC, url: "coaps: | 18: homes[1].water_heater.psk: starts with 0x, so it must be whole bytes in hexadecimal
            22:30 | 25:00 | 10: planning.at: must be a time on the 24-hour clock, such as 23:00, not '25:00'
            step_minutes: 15 | step_minutes: 20 | 10: planning.step_minutes: must be 15 or 30 or 60, not 20
            - id: no | - id: '01' | 17: homes[1].id: '01' is the same id as homes[0].id on line 12
            capacity_kwh | capacity_kw | 15: homes[0].battery.capacity_kw: unknown key; did you mean 'capacity_kwh'?
            capacity_kwh: 5 | capacity_kwh: 5000 | 15: homes[0].battery.capacity_kwh: must be above 0 and at most 2000, not 5000
            capacity_kwh: 5 | capacity_kwh:5 | 15: homes[0].battery.capacity_kwh: put a space after the colon
            charge_kw: 3 | charge_kw: 3, max_soc_percent: 5 | 15: homes[0].battery.max_soc_percent: min_soc_percent (10) must be below max_soc_percent (5)
            host: 127.0.0.1, port: 1502, unit: 200 | unit: 200 | 14: homes[0].meter.host: is missing; give host for Modbus TCP, or serial for RTU
            host: 127.0.0.1, port: 1502, unit: 200 | host: "127.0.0.1:1502" | 14: homes[0].meter.host: must be a host name or IP address alone; the port has its own key
            min_c: 45 | min_c: 75 | 16: homes[0].water_heater.min_c: min_c (75) must be below max_c (70)
            min_c: 45 | thermostat_c: 60 | 16: homes[0].water_heater.thermostat_c: is below max_c, but a relay cannot heat past the tank's own thermostat; lower max_c
            tasmota | tasmotta | 16: homes[0].water_heater.driver: 'tasmotta' is not known; did you mean 'tasmota'?
            topic: tank | topic: tank, probe_id: 101 | 16: homes[0].water_heater.probe_id: does not go with driver tasmota; it is for shelly
            topic: tank | topic: tank/+ | 16: homes[0].water_heater.topic: must be an MQTT topic of up to 256 characters, without '+' or '#', and with no '/' at either end
            tasmota, topic: tank | coap, url: "coap://localhost/" | 18: homes[1].water_heater: has the same address as homes[0].water_heater on line 16
            - id: no | - {id: x, meter: {driver: sunspec, host: localhost, port: 1502, unit: 1}}\\n  - id: y | 17: homes[1].meter: has the same address and unit as homes[0].battery on line 15
            """)
    void namesTheOneMistake(String right, String wrong, String message) {
        assertThatThrownBy(() -> check(SITE.replace(right, wrong.replace("\\n", "\n"))))
                .isInstanceOf(BadInputException.class)
                .hasMessage(folder.resolve("site.yaml") + ":" + message);
    }

    @Test
    void aHybridInverterIsItsOwnHomesMeter() {
        assertThat(check(SITE.replace("unit: 200", "unit: 1"))
                        .config()
                        .devices()
                        .get(0)
                        .meter()
                        .unit())
                .isEqualTo(1);
    }

    @Test
    void warnsOfWhatIsValidButUnlikelyToBeMeant() {
        assertThat(check(SITE.replace("driver: coap, ", "")
                                .replace("max_c: 70", "max_c: 55")
                                .replace("pv_kwp: 2", "pv_kwp:"))
                        .warnings())
                .map(warning -> warning.replace(folder + "/", ""))
                .containsExactly(
                        "site.yaml:9: prices.path: warning: there is no file prices.csv yet; prices are estimated until there is",
                        "site.yaml:13: homes[0].pv_kwp: warning: has no value, and is taken as left out",
                        "site.yaml:16: homes[0].water_heater.max_c: warning: is below the 60 °C of the hygiene cycle, which can then never complete; raise it, or set hygiene: false",
                        "site.yaml:18: homes[1].water_heater: warning: has an address but no driver, so it is never contacted");
    }

    @ParameterizedTest
    @ValueSource(strings = {"hunter2", "{env: BROKER_PASSWORD}", "'${BROKER_PASSWORD}'", "{file: password.txt}"})
    void readsASecretAndNeverPrintsIt(String password) throws IOException {
        Files.writeString(folder.resolve("password.txt"), "\uFEFFhunter2\r\n");
        SiteFile.Checked checked = check(withBroker("username: u, password: " + password));
        assertThat(checked.config().mqtt().password().reveal()).isEqualTo("hunter2");
        assertThat(checked.toString()).doesNotContain("hunter2");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "url: 'tcp://u:hunter2@127.0.0.1'",
                "url: 'tcp://u:hunter2 x@127.0.0.1'",
                "url: 'tcp://127.0.0.1?p=hunter2'",
                "password: hunter2",
                "username: u, pasword: hunter2",
                "username: u, password:hunter2",
                "username: u, password: {hunter2: x}",
                "username: u, password: [hunter2]",
                "username: u, password: a,hunter2",
                "username: u, password: {env: 'hunter2!'}",
                "username: u, password: {env: UNSET}",
                "username: u, password: {file: absent}"
            })
    void aMistakeNearASecretDoesNotShowIt(String keys) {
        assertThatThrownBy(() -> check(withBroker(keys)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("site.yaml:8: ")
                .hasMessageNotContaining("hunter2");
    }
}
