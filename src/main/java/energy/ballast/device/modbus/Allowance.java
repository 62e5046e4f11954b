package energy.ballast.device.modbus;

import energy.ballast.device.Credits;
import energy.ballast.model.TimeSource;
import java.time.Duration;
import java.util.stream.Stream;

/** Which changes of a command get a device's credits. They come back at the profile's rate. */
final class Allowance {
    private static final int FLASH_CHANGE_S = 900;
    private static final int UNKNOWN_CHANGE_S = 300;

    private static final int MOST = 12;
    /** Kept for a new mode or a large rise, so that following the meter does not delay the next step of a plan. */
    private static final int RESERVE = 4;
    /** Kept even from a large rise, so that no change of power delays a change of mode. */
    private static final int FOR_A_MODE = 1;

    private static final double LARGE_SHARE = 0.25;
    private static final double COARSE_SHARE = 0.05;
    private static final double NEGLIGIBLE_SHARE = 0.01;

    private final Credits credits;

    Allowance(Duration changeEvery, TimeSource clock) {
        credits = new Credits(MOST, changeEvery, clock);
    }

    /** The rate that a block of a profile gives, or else the usual one for the registers that a change writes. */
    static Duration read(ProfileLayers block, Stream<Register> written) {
        boolean flash = written.anyMatch(register -> register.medium() == Register.Medium.FLASH);
        return Duration.ofSeconds(
                block.get("change_every_s").integer(10, 86_400, flash ? FLASH_CHANGE_S : UNKNOWN_CHANGE_S));
    }

    /** Whether a power is the wanted one, or short of it by too little to be worth a write. */
    static boolean closeEnough(double presentKw, double wantedKw, double ratedKw) {
        return wantedKw >= presentKw && wantedKw - presentKw <= NEGLIGIBLE_SHARE * ratedKw;
    }

    boolean spendOnMode() {
        return spend(0);
    }

    /** The size of power to write, which is never above the wanted one. A fall always passes; none lasts for ever. */
    double adjust(double presentKw, double wantedKw, double ratedKw) {
        if (closeEnough(presentKw, wantedKw, ratedKw)) {
            return presentKw;
        }
        double riseKw = wantedKw - presentKw;
        if (spend(riseKw >= LARGE_SHARE * ratedKw ? FOR_A_MODE : RESERVE)) {
            return wantedKw;
        }
        // Going a little lower than asked makes the next small falls free.
        double stepKw = COARSE_SHARE * ratedKw;
        return riseKw > 0 ? presentKw : stepKw * Math.floor(wantedKw / stepKw);
    }

    private boolean spend(int keep) {
        boolean granted = credits.has(keep + 1);
        if (granted) {
            credits.spend();
        }
        return granted;
    }
}
