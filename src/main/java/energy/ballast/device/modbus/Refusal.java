package energy.ballast.device.modbus;

import java.io.IOException;

/** A Modbus exception reply. */
public final class Refusal extends IOException {
    public static final int ILLEGAL_FUNCTION = 1;
    public static final int ILLEGAL_ADDRESS = 2;
    public static final int ILLEGAL_VALUE = 3;
    public static final int DEVICE_FAILURE = 4;
    public static final int BUSY = 6;
    public static final int NO_PATH = 10;
    public static final int NO_REPLY_BEHIND_GATEWAY = 11;

    private final int code;

    public Refusal(int code, int address) {
        super("exception " + code + " (" + meaning(code) + ") at register " + address);
        this.code = code;
    }

    public int code() {
        return code;
    }

    /** Whether the unit lacks what was asked for, so that asking again would not help. */
    boolean lasting() {
        return code <= ILLEGAL_VALUE || code == NO_PATH;
    }

    private static String meaning(int code) {
        return switch (code) {
            case ILLEGAL_FUNCTION -> "illegal function";
            case ILLEGAL_ADDRESS -> "illegal address";
            case ILLEGAL_VALUE -> "illegal value";
            case DEVICE_FAILURE -> "device failure";
            case BUSY -> "busy";
            case NO_PATH -> "no such unit";
            case NO_REPLY_BEHIND_GATEWAY -> "the unit does not answer its gateway";
            default -> "unusual code";
        };
    }
}
