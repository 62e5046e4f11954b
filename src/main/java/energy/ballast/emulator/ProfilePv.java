package energy.ballast.emulator;

import energy.ballast.device.modbus.Control;
import energy.ballast.device.modbus.PvLimit;
import energy.ballast.device.modbus.Register;
import energy.ballast.model.PvCommand;
import energy.ballast.replay.SimulatedHome;
import java.time.Duration;
import java.util.Objects;
import java.util.stream.Stream;

/** The PV limit of a simulated device that is made from a profile. Its unit's lock guards it. */
final class ProfilePv {
    private final SimulatedHome home;
    private final PvLimit limit;
    private final ProfileWords words;
    private Duration writtenAt = Duration.ZERO;

    ProfilePv(SimulatedHome home, PvLimit limit, ProfileWords words) {
        this.home = home;
        this.limit = limit;
        this.words = words;
        limit.forms().forEach(form -> form.percentOf().forEach(rating -> words.set(rating, ratedW())));
        lift();
    }

    boolean holds(int address) {
        return Stream.of(
                        Stream.ofNullable(limit.selector()),
                        limit.forms().stream().flatMap(form -> Stream.ofNullable(form.value())),
                        limit.timer().stream().map(Control.Write::register))
                .flatMap(registers -> registers)
                .anyMatch(register -> register.address() == address);
    }

    void written(Duration uptime) {
        writtenAt = uptime;
        Register selector = limit.selector();
        double kw = limit.forms().stream()
                .filter(form -> selector == null || Objects.equals(form.when(), words.get(selector)))
                .mapToDouble(this::limitKw)
                .findFirst()
                .orElse(Double.POSITIVE_INFINITY);
        home.limitPv(
                limit.quantity() == PvLimit.Quantity.OUTPUT
                        ? new PvCommand(kw, Double.POSITIVE_INFINITY)
                        : new PvCommand(Double.POSITIVE_INFINITY, kw));
    }

    void expire(Duration uptime) {
        for (Control.Write write : limit.timer()) {
            double timeoutS = write.source() == Control.Source.LEASE ? words.get(write.register()) : 0;
            if (timeoutS > 0 && uptime.minus(writtenAt).toSeconds() >= timeoutS) {
                lift();
                written(uptime);
            }
        }
    }

    private double limitKw(PvLimit.Form form) {
        double value = form.value() == null ? 0 : words.get(form.value());
        double watts = form.percentOf().isEmpty() ? value : value / 100 * ratedW();
        return watts < 0 || watts >= ratedW() ? Double.POSITIVE_INFINITY : watts / 1000;
    }

    private void lift() {
        for (PvLimit.Form form : limit.forms()) {
            if (form.value() != null) {
                words.set(form.value(), form.percentOf().isEmpty() ? ratedW() : 100);
            }
        }
        Register deciding = limit.selector() != null
                ? limit.selector()
                : limit.forms().get(0).value();
        if (deciding != null && limit.unlimited() != null) {
            words.set(deciding, limit.unlimited());
        }
    }

    private double ratedW() {
        return Math.rint(1000 * home.pvRatingKw());
    }
}
