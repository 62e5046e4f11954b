package energy.ballast.emulator;

import energy.ballast.device.modbus.Control;
import energy.ballast.device.modbus.Profile;
import energy.ballast.device.modbus.PvLimit;
import energy.ballast.device.modbus.Refusal;
import energy.ballast.device.modbus.Register;
import energy.ballast.device.modbus.WordType;
import energy.ballast.model.TimeSource;
import energy.ballast.replay.SimulatedBattery;
import energy.ballast.replay.SimulatedHome;
import energy.ballast.web.report.Table;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A simulated device that is made from a profile, through whose readings it reports. It lets a site be rehearsed, but
 * cannot show that the profile is right.
 */
final class ProfileUnit implements SimulatedUnit {
    private final SimulatedHome home;
    private final Profile profile;
    private final SimulatedRoles roles;
    private final TimeSource clock;
    private final ProfileWords words;
    private final @Nullable ProfileBattery battery;
    private final @Nullable ProfilePv pv;

    ProfileUnit(SimulatedHome home, Profile profile, SimulatedRoles roles, TimeSource clock) {
        this.home = home;
        this.profile = profile;
        this.roles = roles;
        this.clock = clock;
        words = new ProfileWords(profile.layout());
        SimulatedBattery cells = roles.cells();
        Control control = profile.control();
        PvLimit limit = roles.pv() == null ? null : profile.pvLimit();
        battery = cells == null || control == null ? null : new ProfileBattery(cells, control, words, home::pvKw);
        pv = limit == null ? null : new ProfilePv(home, limit, words);
    }

    @Override
    public synchronized int[] read(Table table, int address, int count) throws Refusal {
        expire();
        Profile.Readings readings = profile.readings();
        SimulatedBattery cells = roles.cells() != null ? roles.cells() : home.battery();
        if (battery != null) {
            battery.polled(clock.uptime());
        }
        double pvW = SimulatedRoles.sign(roles.pv()) * 1000 * home.pvKw();
        boolean pvMeter =
                roles.pv() != null && roles.meter() == null && readings.pv().isEmpty();
        report(readings.soc(), cells == null ? 0 : cells.socPercent());
        double batteryW = cells == null ? 0 : SimulatedRoles.sign(roles.battery()) * 1000 * cells.powerKw();
        report(readings.battery(), batteryW);
        Profile.Directed directed = readings.batteryOtherwise();
        if (directed != null) {
            words.set(directed.size(), Math.abs(batteryW));
            words.set(directed.status(), batteryW < 0 ? directed.dischargingBits() : directed.chargingBits());
        }
        double gridW = pvMeter ? pvW : SimulatedRoles.sign(roles.meter()) * 1000 * home.gridKw();
        // No real meter stays at exactly zero, and from some devices that means that there is none.
        boolean wavers = readings.grid().stream()
                .anyMatch(term -> term.register().traits().contains(Register.Trait.ABSENT_READS_ZERO));
        report(readings.grid(), wavers && Math.abs(gridW) < 1 ? 1 : gridW);
        report(readings.pv(), pvW);
        return words.read(table, address, count);
    }

    /** Puts a quantity into the first of its registers that can take its sign, allowing for those that the battery has set. */
    private void report(List<Profile.Term> terms, double value) {
        double rest = value;
        List<Profile.Term> free = new ArrayList<>();
        for (Profile.Term term : terms) {
            boolean taken = !terms.equals(profile.readings().battery())
                    && profile.readings().battery().stream()
                            .anyMatch(other -> other.register().equals(term.register()));
            if (taken) {
                rest -= term.sign() * words.get(term.register());
            } else {
                free.add(term);
            }
        }
        for (Profile.Term term : free) {
            boolean unsigned =
                    term.register().type() == WordType.U16 || term.register().type() == WordType.U32;
            double share = unsigned && term.sign() * rest < 0 ? 0 : rest;
            words.set(term.register(), term.sign() * share);
            rest -= share;
        }
    }

    @Override
    public synchronized void write(int wire, int... written) throws Refusal {
        expire();
        int address = words.readAt(wire);
        if (pv != null && pv.holds(address)) {
            words.write(address, written);
            pv.written(clock.uptime());
        } else if (battery != null) {
            words.write(address, written);
            battery.written(clock.uptime());
        } else {
            throw new Refusal(Refusal.ILLEGAL_ADDRESS, address);
        }
    }

    @Override
    public synchronized void expire() {
        if (battery != null) {
            battery.expire(clock.uptime());
        }
        if (pv != null) {
            pv.expire(clock.uptime());
        }
    }
}
