package energy.ballast.control;

import energy.ballast.model.Reason;
import org.jspecify.annotations.Nullable;

/** One device's command while the rules that span devices and homes work on it. It lives for one decision. */
interface Draft {
    /** What is assumed of the devices whose power cannot be known beforehand. */
    enum Guess {
        LEAST,
        LIKELY,
        MOST
    }

    /** What the device adds to the exchange until the next tick, if the rest of the home draws {@code othersKw}. */
    double powerKw(Guess guess, double othersKw);

    /** The part of its most that may be in the load already, because the device does not report. */
    default double assumedKw() {
        return 0;
    }

    /** How far it has stayed above what it was told. */
    default double shortfallKw() {
        return 0;
    }

    /** Gives its command and status, now that the rest of the home is likely to draw {@code othersKw}. */
    void conclude(Verdict verdict, double othersKw);

    /** A device whose power can be set, either way. */
    interface Adjustable extends Draft {
        /** Null unless it is commanded, and the home's meter can guide it. */
        @Nullable
        Setpoint setpoint();

        void adjust(Setpoint setpoint);

        /** How much more it would take if the home had a surplus. */
        double roomKw(double othersKw);

        /** Whether, at rest under a plan, it may store a surplus. */
        boolean mayStoreSurplus();

        /** What it was last told to draw, or null if it was released. */
        @Nullable
        Double lastKw();
    }

    /** A load that is on or off. */
    interface Switched extends Draft {
        double ratedKw();

        /** What it draws now, or zero if that is not known. */
        double presentKw();

        /** Whether it is commanded to run in a home whose exchange is measured. */
        boolean canBeShed();

        /** Whether it runs for the household's comfort or health. */
        boolean isUrgent();

        /** Stops it, and returns the kW that this is sure to save. */
        double shed(Reason rule);

        /** Whether balancing may switch it at this tick. */
        boolean maySwitch();

        boolean wasBalanced();

        /** The lower, the more use it has for energy. */
        double fullness();

        /** Starts or stops it against the plan, if that pays and is safe, and returns the change in kW. */
        double balance(boolean on);

        /** Repeats what balancing last did to it, if anything, and returns the change in kW. */
        double keepAsBalanced();
    }

    /** A source that can be turned down. */
    interface Curtailable extends Draft {
        /** Keeps its home's export to this, besides the home's own limit. */
        void capExport(double exportKw);
    }
}
