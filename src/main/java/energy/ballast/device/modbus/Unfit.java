package energy.ballast.device.modbus;

import java.io.IOException;

/** The device answers, but is not in a state to do what was asked. */
final class Unfit extends IOException {
    Unfit(String message) {
        super(message);
    }

    /** Whether a failure came with an answer, and so did not hold up the link. */
    static boolean answered(IOException failure) {
        return failure instanceof Unfit
                || (failure instanceof Refusal refusal && refusal.code() != Refusal.NO_REPLY_BEHIND_GATEWAY);
    }
}
