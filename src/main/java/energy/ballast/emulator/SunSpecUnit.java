package energy.ballast.emulator;

import energy.ballast.device.modbus.Control;
import energy.ballast.device.modbus.PvLimit;
import energy.ballast.device.modbus.Refusal;
import energy.ballast.device.modbus.Register;
import energy.ballast.emulator.SimulatedRoles.Role;
import energy.ballast.model.Battery;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.TimeSource;
import energy.ballast.replay.SimulatedBattery;
import energy.ballast.replay.SimulatedHome;
import energy.ballast.web.report.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A simulated SunSpec inverter, battery, meter or all of them. Its layout follows the standard's model files, not the driver. */
final class SunSpecUnit implements SimulatedUnit {
    private static final int USUAL_BASE = 40_000;

    private final SimulatedHome home;
    private final TimeSource clock;
    private final int base;
    private final List<SunSpecModel> models = new ArrayList<>();
    private final List<SunSpecControl> controls = new ArrayList<>();

    /** Each role gets the models that its profile controls it through. */
    SunSpecUnit(SimulatedHome home, @Nullable Integer base, SimulatedRoles roles, TimeSource clock) {
        Role battery = roles.battery();
        Role pv = roles.pv();
        this.home = home;
        this.clock = clock;
        this.base = Objects.requireNonNullElse(base, USUAL_BASE);
        // The marker and the end are laid out like models without points.
        models.add(new SunSpecModel(0x5375, 0).set(1, 0x6E53));
        models.add(new SunSpecModel(1, 66)
                .text(2, 16, "Ballast")
                .text(
                        18,
                        16,
                        battery != null ? "Simulated battery" : pv != null ? "Simulated inverter" : "Simulated meter")
                .empty(34, 49)
                .text(50, 16, home.home().id())
                .unimplementedSigned(67, 67));
        SimulatedBattery cells = roles.cells();
        models.add(new SunSpecModel(103, 50)
                .unimplementedSigned(6, 6, 13, 13, 18, 23, 26, 26, 28, 28, 30, 37)
                .empty(24, 25, 40, 51)
                .set(16, 5000)
                .set(17, -2)
                .measuring(model -> model.scaled(14, 15, 1000 * (home.pvKw() - (cells == null ? 0 : cells.powerKw())))
                        .set(38, cells != null || home.pvKw() > 0 ? 4 : 2)));
        SunSpecModel der = new SunSpecModel(704, 65).unimplementedSigned(53, 58);
        double ratedW = pv != null ? 1000 * home.pvRatingKw() : cells == null ? 0 : SunSpecStorage.referenceW(cells);
        SunSpecModel nameplate = new SunSpecModel(120, 26)
                .unimplementedSigned(6, 11, 13, 18, 20, 20, 22, 22, 24, 24, 26, 27)
                .set(2, cells == null ? 4 : 82)
                .scaled(3, 4, ratedW);
        if (cells != null || pv != null) {
            models.add(nameplate);
        }
        if (battery != null && cells != null) {
            nameplate
                    .scaled(19, 20, 1000 * cells.ratings().capacityKwh())
                    .scaled(23, 24, 1000 * cells.ratings().chargeKw())
                    .scaled(25, 26, 1000 * cells.ratings().dischargeKw());
            addBattery(battery.profile().control(), cells, SimulatedRoles.sign(battery), der, ratedW);
        }
        PvLimit limit = pv == null ? null : pv.profile().pvLimit();
        if (limit != null) {
            controls.add(
                    isDer(limit.forms().get(0).value())
                            ? new SunSpecOutputLimit.Der(home, der)
                            : new SunSpecOutputLimit.Immediate(home));
        }
        if (controls.stream().anyMatch(control -> control.model.equals(der))) {
            models.add(new SunSpecModel(702, 50)
                    .unimplementedSigned(46, 51)
                    .scaled(2, 45, ratedW)
                    .scaled(26, 45, ratedW));
        }
        controls.stream().map(control -> control.model).distinct().forEach(models::add);
        if (roles.meter() != null) {
            int gridSign = SimulatedRoles.sign(roles.meter());
            models.add(new SunSpecModel(203, 105)
                    .unimplementedSigned(2, 37, 54, 54, 71, 71, 104, 104)
                    .empty(38, 53, 55, 70, 72, 103, 105, 106)
                    .measuring(model -> model.scaled(18, 22, gridSign * 1000 * home.gridKw())));
        }
        models.add(new SunSpecModel(0xFFFF, 0));
    }

    private static boolean isDer(@Nullable Register register) {
        return register != null && Objects.equals(register.model(), 704);
    }

    private void addBattery(
            @Nullable Control control, SimulatedBattery cells, int sign, SunSpecModel der, double ratedW) {
        Battery ratings = cells.ratings();
        if (control == null) {
            models.add(inputs(cells, sign, "MPPT 1"));
            models.add(new SunSpecModel(802, 62)
                    .unimplementedSigned(44, 44, 47, 47, 49, 49, 52, 63)
                    .scaled(3, 53, 1000 * ratings.capacityKwh())
                    .set(56, -2)
                    .measuring(model ->
                            model.set(11, 100 * cells.socPercent()).scaled(47, 63, -sign * 1000 * cells.powerKw())));
            return;
        }
        models.add(inputs(cells, sign, "MPPT 1", "StCha 2", "StDisCha 3"));
        boolean setpoint =
                control.writesOf(BatteryCommand.Intent.RELEASE).stream().anyMatch(write -> isDer(write.register()));
        if (setpoint) {
            models.add(new SunSpecModel(713, 7)
                    .scaled(2, 7, 1000 * ratings.capacityKwh())
                    .set(8, -2)
                    .measuring(model -> model.set(4, 100 * cells.socPercent())));
        }
        controls.add(setpoint ? new SunSpecStorage.Setpoint(cells, der, ratedW) : new SunSpecStorage.Limits(cells));
    }

    /** Model 160, in which a hybrid inverter lists its battery as two more inputs. */
    private SunSpecModel inputs(SimulatedBattery cells, int sign, String... names) {
        SunSpecModel inputs = new SunSpecModel(160, 8 + 20 * names.length)
                .unimplementedSigned(2, 5)
                .set(8, names.length);
        for (int i = 0; i < names.length; i++) {
            inputs.set(10 + 20 * i, i + 1)
                    .text(11 + 20 * i, 8, names[i])
                    .empty(22 + 20 * i, 23 + 20 * i)
                    .set(26 + 20 * i, 0x8000);
        }
        return inputs.measuring(model -> {
            double chargeW = sign * 1000 * cells.powerKw();
            double[] watts = {1000 * home.pvKw(), Math.max(0, chargeW), Math.max(0, -chargeW)};
            int exponent = SunSpecModel.scaleFactor(Math.max(watts[0], Math.abs(chargeW)));
            model.set(4, exponent);
            for (int i = 0; i < names.length; i++) {
                model.set(21 + 20 * i, watts[i] / Math.pow(10, exponent));
            }
        });
    }

    @Override
    public synchronized int[] read(Table table, int address, int count) throws Refusal {
        expire();
        int[] words = new int[count];
        int start = base;
        for (SunSpecModel model : models) {
            if (start < address + count && address < start + model.size()) {
                model.measure();
                for (int at = Math.max(start, address); at < Math.min(start + model.size(), address + count); at++) {
                    words[at - address] = model.unsigned(at - start);
                }
            }
            start += model.size();
        }
        if (table != Table.HOLDING || address < base || address + count > start) {
            throw new Refusal(Refusal.ILLEGAL_ADDRESS, address);
        }
        return words;
    }

    @Override
    public synchronized void write(int address, int... words) throws Refusal {
        expire();
        for (SunSpecControl control : controls) {
            int first = address
                    - base
                    - models.subList(0, models.indexOf(control.model)).stream()
                            .mapToInt(SunSpecModel::size)
                            .sum();
            if (IntStream.range(first, first + words.length).allMatch(control::isWritable)) {
                if (!control.write(first, words, clock.uptime())) {
                    throw new Refusal(Refusal.ILLEGAL_VALUE, address);
                }
                return;
            }
        }
        throw new Refusal(Refusal.ILLEGAL_ADDRESS, address);
    }

    @Override
    public synchronized void expire() {
        controls.forEach(control -> control.expire(clock.uptime()));
    }
}
