package energy.ballast.config;

import energy.ballast.format.Range;
import energy.ballast.model.Ageing;
import energy.ballast.model.Battery;
import energy.ballast.model.Site;
import energy.ballast.model.Tank;
import energy.ballast.model.WaterHeater;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A home, its battery and its tank. */
final class HomeKeys {
    private static final Battery PAPER = Battery.paper(1, 1);
    private static final Type<Double> POWER = Types.number(Range.above(0, 1000), "kW");
    private static final Type<Double> PERCENT = Types.number(Range.of(0, 100), "%");
    private static final Type<Double> EFFICIENCY = Types.number(Range.above(0, 1), "");
    private static final Type<Double> WATER_C = Types.number(Range.of(Tank.ROOM_C, 95), "°C");
    private static final Type<Integer> DWELL = Types.integer(0, 60, "min");

    private static final Key<Double> CAPACITY = Key.required(
            "capacity_kwh", Types.number(Range.above(0, 2000), "kWh"), "The energy between 0 and 100 % charge.");
    private static final Key<Double> CHARGE = Key.required("charge_kw", POWER, "The highest charging power.");
    private static final Key<Double> DISCHARGE =
            Key.optional("discharge_kw", POWER, "The highest discharging power. By default charge_kw.");
    private static final Key<Double> MIN_SOC = Key.of(
            "min_soc_percent", PERCENT, PAPER.socPercent(PAPER.minKwh()), "The gateway never discharges below this.");
    private static final Key<Double> MAX_SOC = Key.of(
            "max_soc_percent", PERCENT, PAPER.socPercent(PAPER.maxKwh()), "The gateway never charges above this.");
    private static final Key<Double> CHARGE_EFFICIENCY = Key.of(
            "charge_efficiency", EFFICIENCY, PAPER.chargeEfficiency(), "The share of the energy drawn that is stored.");
    private static final Key<Double> DISCHARGE_EFFICIENCY = Key.of(
            "discharge_efficiency",
            EFFICIENCY,
            PAPER.dischargeEfficiency(),
            "The share of the stored energy that is delivered.");
    private static final Key<Double> REPLACEMENT_COST = Key.optional(
            "replacement_cost",
            Types.number(Range.NOT_NEGATIVE, ""),
            "The price of a new battery, in the currency of the prices. By default "
                    + Range.show(PAPER.ageing().replacementCost()) + " for each kWh.");
    private static final Key<Double> CYCLES = Key.of(
            "cycles_at_full_depth",
            Types.number(Range.of(1, Range.HUGE), ""),
            Ageing.PAPER_CYCLES,
            "How many full cycles the battery lasts.");
    private static final Key<Double> EXPONENT = Key.of(
            "ageing_exponent",
            Types.number(Range.above(0, 10), ""),
            Ageing.PAPER_EXPONENT,
            "A cycle's cost grows with its depth to this power.");
    private static final Key<Integer> SEGMENTS = Key.of(
            "ageing_segments",
            Types.integer(1, 50, ""),
            Ageing.DEFAULT_SEGMENTS,
            "How many straight pieces stand for that curve.");

    private static final Key<Boolean> MAY_CHARGE_FROM_GRID = Key.of(
            "may_charge_from_grid", Types.FLAG, true, "If false, it takes only the PV that the home has to spare.");
    private static final Key<Boolean> MAY_EXPORT =
            Key.of("may_export", Types.FLAG, true, "If false, it gives only what the home uses.");
    private static final Key<Double> INVERTER =
            Key.optional("inverter_kw", POWER, "The AC rating that a hybrid inverter's PV and battery share.");
    private static final Key<Integer> FULL_CHARGE_EVERY = Key.optional(
            "full_charge_every_days",
            Types.integer(1, 365, "days"),
            "The longest time between full charges, for cell balancing. By default none is planned.");

    private static final double HYGIENE_HEADROOM_C = 5;
    private static final WaterHeater.Hygiene USUAL = WaterHeater.Hygiene.DEFAULT;
    private static final Key<Double> HYGIENE_C =
            Key.of("temperature_c", WATER_C, USUAL.temperatureC(), "The temperature to reach.");
    private static final Key<Integer> HYGIENE_HOLD = Key.of(
            "hold_minutes",
            Types.integer(1, 360, "min"),
            (int) USUAL.hold().toMinutes(),
            "How long to hold it, unbroken.");
    private static final Key<Integer> HYGIENE_EVERY = Key.of(
            "every_days",
            Types.integer(1, 60, "days"),
            (int) USUAL.every().toDays(),
            "The longest time between cycles.");

    private static final Key<Double> LITRES =
            Key.required("litres", Types.number(Range.of(5, 20_000), "L"), "The tank's volume.");
    private static final Key<Double> HEATER_POWER =
            Key.required("power_kw", Types.number(Range.above(0, 200), "kW"), "The element's power.");
    private static final Key<Double> MIN_C = Key.of(
            "min_c",
            WATER_C,
            45.0,
            "If the water that leaves next is below this, the tank is heated whatever the price.");
    private static final Key<Double> MAX_C = Key.of("max_c", WATER_C, 65.0, "The gateway never heats above this.");
    private static final Key<Double> THERMOSTAT_C = Key.optional(
            "thermostat_c", WATER_C, "What the tank's own thermostat holds when it is left alone. By default max_c.");
    private static final Key<Double> RESISTANCE = Key.of(
            "resistance_c_per_kw",
            Types.number(Range.of(1, Range.HUGE), "°C/kW"),
            Tank.PAPER_RESISTANCE_C_PER_KW,
            "The insulation: degrees above the room for each kW lost.");
    private static final Type<Double> HEIGHT = Types.number(Range.of(10, 100), "%");
    private static final Key<Double> PROBE_HEIGHT = Key.of(
            "probe_height_percent",
            HEIGHT,
            WaterHeater.Setup.USUAL.probePercent(),
            "Where the probe sits, as a share of the water's height.");
    private static final Key<Double> SECOND_PROBE_HEIGHT = Key.optional(
            "second_probe_height_percent",
            HEIGHT,
            "The same of a second probe, which second_sensor or second_probe_id names.");
    private static final Key<WaterHeater.Comfort> COMFORT = Key.of(
            "comfort",
            Types.choice(WaterHeater.Comfort.class),
            WaterHeater.Setup.USUAL.comfort(),
            "How much hot water is kept against a draw that was not expected.");
    private static final Key<Integer> MIN_ON = Key.of("min_on_minutes", DWELL, 5, "A relay's shortest time on.");
    private static final Key<Integer> MIN_OFF = Key.of("min_off_minutes", DWELL, 5, "A relay's shortest time off.");
    private static final Key<Optional<WaterHeater.Hygiene>> HYGIENE = Key.optional(
            "hygiene",
            KeyBlock.of(HomeKeys::hygiene, HYGIENE_C, HYGIENE_HOLD, HYGIENE_EVERY)
                    .switchable(true),
            "The cycle against Legionella. Local rules govern.");

    private static final Key<String> ID =
            Key.required("id", Types.ID, "The home's name in topics, tables and history files.");
    private static final Key<Double> PV =
            Key.of("pv_kwp", Types.number(Range.of(0, 1000), "kWp"), 0.0, "The peak power of its solar panels.");
    private static final Key<Double> FUSE = Key.optional(
            "fuse_kw", POWER, "Its own limit, either way. The gateway needs the home's meter to keep to it.");
    private static final Key<Double> IMPORT_LIMIT =
            Key.optional("import_limit_kw", POWER, "The most that it may import, if that is less than its fuse.");
    private static final Key<Double> EXPORT_LIMIT = Key.optional(
            "export_limit_kw",
            Types.number(Range.of(0, 1000), "kW"),
            "The most that it may export, if that is less than its fuse. It may be 0.");
    private static final Key<TariffKeys.Stated> TARIFF = Key.optional(
            "tariff", TariffKeys.TARIFF.sameAs("tariff"), "Its own tariff, which replaces the site's whole.");
    private static final Key<Setting> METER = Key.optional(
            "meter",
            EndpointKeys.meter(block -> block),
            "The meter at the home's connection. Without one, the home follows the plan as it is.");
    private static final Key<Rated> BATTERY = Key.optional(
            "battery",
            EndpointKeys.battery(
                    block -> new Rated(battery(block), block),
                    CAPACITY,
                    CHARGE,
                    DISCHARGE,
                    MIN_SOC,
                    MAX_SOC,
                    CHARGE_EFFICIENCY,
                    DISCHARGE_EFFICIENCY,
                    REPLACEMENT_COST,
                    CYCLES,
                    EXPONENT,
                    SEGMENTS,
                    MAY_CHARGE_FROM_GRID,
                    MAY_EXPORT,
                    INVERTER,
                    FULL_CHARGE_EVERY,
                    ModbusKeys.ALLOW_UNCONFIRMED),
            "The battery and its inverter.");
    private static final Key<List<Rated>> BATTERIES = Key.optional(
            "batteries",
            BATTERY.type().sameAs("homes[].battery").list(1, 8),
            "Several batteries behind the one meter, in place of battery. They are planned as one.");
    private static final Key<Heater> HEATER = Key.optional(
            "water_heater",
            KeyBlock.selectedBy(
                    HeaterKeys.DRIVER,
                    HomeKeys::heater,
                    HeaterKeys.after(
                            LITRES,
                            HEATER_POWER,
                            MIN_C,
                            MAX_C,
                            THERMOSTAT_C,
                            RESISTANCE,
                            PROBE_HEIGHT,
                            SECOND_PROBE_HEIGHT,
                            COMFORT,
                            MIN_ON,
                            MIN_OFF,
                            HYGIENE)),
            "The hot water tank and its relay or thermostat.");

    static final Type<Entry> HOME = KeyBlock.of(
            HomeKeys::home,
            ID,
            PV,
            FUSE,
            IMPORT_LIMIT,
            EXPORT_LIMIT,
            TARIFF,
            METER,
            BATTERY,
            BATTERIES,
            PvKeys.PV,
            HEATER);

    /** A home as it is written: with its own tariff, if any, apart, since the site's may take its place. */
    record Entry(Site.Home home, HomeDevices devices, TariffKeys.@Nullable Stated tariff, Setting place) {
        Site.Home billedBy(TariffKeys.@Nullable Stated stated) {
            return home.withContract(new Site.Contract(
                    stated == null ? null : stated.tariff(),
                    place.get(IMPORT_LIMIT, Double.POSITIVE_INFINITY),
                    place.get(EXPORT_LIMIT, Double.POSITIVE_INFINITY)));
        }
    }

    private record Rated(Battery battery, Setting place) {}

    private record Heater(WaterHeater heater, @Nullable HeaterDevice device) {}

    private HomeKeys() {}

    private static Entry home(Setting block) {
        String id = block.get(ID);
        if (id.equalsIgnoreCase("time")) {
            block.at(ID).reject("'time' is taken by the first column of history files");
        }
        block.context().addresses().addId(block.at(ID), id);
        // By its place, not its id, which may be one of the mistakes.
        String place = block.node().path();
        Setting meterBlock = block.find(METER);
        Endpoint meter = meterBlock == null ? null : EndpointKeys.read(meterBlock, place, DriverCatalog.Role.METER);
        List<Rated> rated = batteries(block);
        Battery battery = rated.isEmpty()
                ? null
                : Battery.together(rated.stream().map(Rated::battery).toList());
        List<HomeDevices.Inverter> inverters = inverters(rated, place);
        PvKeys.Entry pv = PvKeys.read(block, meter != null, battery, inverters);
        Heater heater = block.find(HEATER);
        if (meter == null && (!inverters.isEmpty() || (heater != null && heater.device() != null))) {
            warnOfLimitsWithoutMeter(block, rated);
        }
        return new Entry(
                new Site.Home(
                        id,
                        block.get(PV),
                        block.find(FUSE),
                        meter != null,
                        battery,
                        heater == null ? null : heater.heater(),
                        pv.pv(),
                        Site.Contract.NONE),
                new HomeDevices(id, meter, inverters, heater == null ? null : heater.device(), pv.device()),
                block.find(TARIFF),
                block);
    }

    private static List<Rated> batteries(Setting home) {
        if (home.has(BATTERY) && home.has(BATTERIES)) {
            home.at(BATTERIES).reject("does not go with battery; list them all here");
        }
        return home.get(BATTERIES, Stream.ofNullable(home.find(BATTERY)).toList());
    }

    private static List<HomeDevices.Inverter> inverters(List<Rated> rated, String home) {
        List<HomeDevices.Inverter> inverters = new ArrayList<>();
        boolean driven = rated.stream().anyMatch(one -> one.place().has(ModbusKeys.DRIVER));
        for (Rated one : rated) {
            Endpoint at = EndpointKeys.read(one.place(), home, DriverCatalog.Role.BATTERY);
            if (at != null) {
                inverters.add(new HomeDevices.Inverter(at, rated.size() == 1 ? null : one.battery()));
            } else if (driven) {
                one.place()
                        .at(ModbusKeys.DRIVER)
                        .reject("is missing; give all of a home's batteries a driver, or none");
            }
        }
        return List.copyOf(inverters);
    }

    private static void warnOfLimitsWithoutMeter(Setting home, List<Rated> batteries) {
        String blind = "without a meter, the gateway cannot see the home's other loads";
        Stream.of(FUSE, IMPORT_LIMIT, EXPORT_LIMIT)
                .filter(home::has)
                .forEach(limit -> home.at(limit).warn(blind));
        for (Rated battery : batteries) {
            Stream.of(MAY_CHARGE_FROM_GRID, MAY_EXPORT)
                    .filter(permission -> !battery.place().get(permission))
                    .forEach(permission -> battery.place().at(permission).warn(blind));
        }
    }

    private static Battery battery(Setting block) {
        double capacity = block.get(CAPACITY);
        double charge = block.get(CHARGE);
        requireBelow(block, MIN_SOC, MAX_SOC);
        if (block.get(MAX_SOC) <= 1) {
            block.at(MAX_SOC).reject("is in percent: write 90, not 0.9");
        }
        if (block.has(FULL_CHARGE_EVERY) && block.get(MAX_SOC) < 100) {
            block.at(FULL_CHARGE_EVERY).warn("charges only to max_soc_percent, and most cells balance only near 100 %");
        }
        return new Battery(
                capacity,
                block.get(MIN_SOC) / 100 * capacity,
                block.get(MAX_SOC) / 100 * capacity,
                charge,
                block.get(DISCHARGE, charge),
                block.get(CHARGE_EFFICIENCY),
                block.get(DISCHARGE_EFFICIENCY),
                new Ageing(
                        block.get(REPLACEMENT_COST, PAPER.ageing().replacementCost() * capacity),
                        block.get(CYCLES),
                        block.get(EXPONENT),
                        block.get(SEGMENTS)),
                new Battery.Rules(
                        block.get(MAY_CHARGE_FROM_GRID),
                        block.get(MAY_EXPORT),
                        block.find(INVERTER),
                        block.has(FULL_CHARGE_EVERY) ? Duration.ofDays(block.get(FULL_CHARGE_EVERY)) : null));
    }

    private static Heater heater(Setting block) {
        HeaterDevice device = HeaterKeys.read(block);
        Tank tank = Tank.ofLitres(
                block.get(LITRES), block.get(HEATER_POWER), block.get(MIN_C), block.get(MAX_C), block.get(RESISTANCE));
        if (tank.keep(1) <= 0) {
            block.at(RESISTANCE).reject("is so low that this tank would lose all its heat within an hour");
        }
        double thermostatC = block.get(THERMOSTAT_C, block.get(MAX_C));
        WaterHeater.Hygiene hygiene = block.get(HYGIENE).orElse(null);
        // A heater without a driver is simulated behind a relay, if its own thermostat lets a relay do all that is
        // asked.
        boolean gated = thermostatC >= block.get(MAX_C)
                && (hygiene == null || thermostatC >= hygiene.temperatureC() + HYGIENE_HEADROOM_C);
        WaterHeater heater = new WaterHeater(
                tank,
                device != null ? device.kind() : gated ? WaterHeater.Kind.RELAY : WaterHeater.Kind.THERMOSTAT,
                thermostatC,
                Duration.ofMinutes(block.get(MIN_ON)),
                Duration.ofMinutes(block.get(MIN_OFF)),
                hygiene,
                new WaterHeater.Setup(block.get(PROBE_HEIGHT), block.find(SECOND_PROBE_HEIGHT), block.get(COMFORT)));
        if (device != null && HeaterKeys.namesSecondProbe(block) != block.has(SECOND_PROBE_HEIGHT)) {
            block.at(SECOND_PROBE_HEIGHT)
                    .reject("goes together with second_sensor on tasmota, or second_probe_id on shelly");
        }
        if (requireBelow(block, MIN_C, MAX_C)) {
            checkTemperatures(block, heater);
        }
        return new Heater(heater, device);
    }

    private static void checkTemperatures(Setting block, WaterHeater heater) {
        double maxC = block.get(MAX_C);
        if (heater.thermostatC() < block.get(MIN_C)) {
            block.at(THERMOSTAT_C).reject("is below min_c, so the water would go cold whenever the gateway lets go");
        } else if (heater.kind() == WaterHeater.Kind.RELAY && heater.thermostatC() < maxC) {
            block.at(THERMOSTAT_C)
                    .reject("is below max_c, but a relay cannot heat past the tank's own thermostat; lower max_c");
        }
        WaterHeater.Hygiene hygiene = heater.hygiene();
        if (hygiene != null && hygiene.temperatureC() > maxC) {
            block.at(MAX_C)
                    .warn(
                            "is below the " + Range.show(hygiene.temperatureC())
                                    + " °C of the hygiene cycle, which can then never complete; raise it, or set hygiene: false");
        }
    }

    private static WaterHeater.Hygiene hygiene(Setting block) {
        return new WaterHeater.Hygiene(
                block.get(HYGIENE_C),
                Duration.ofMinutes(block.get(HYGIENE_HOLD)),
                Duration.ofDays(block.get(HYGIENE_EVERY)));
    }

    private static boolean requireBelow(Setting block, Key<Double> low, Key<Double> high) {
        if (block.get(low) >= block.get(high)) {
            block.at(block.has(low) ? low : high)
                    .reject(low.name() + " (" + Range.show(block.get(low)) + ") must be below " + high.name() + " ("
                            + Range.show(block.get(high)) + ")");
        }
        return block.get(low) < block.get(high);
    }
}
