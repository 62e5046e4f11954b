package energy.ballast.model;

import java.util.Locale;

/** The rule that bound a command. The codes are public: they are published and stored. */
public enum Reason {
    PLAN("Following the plan"),
    BALANCING("Adjusted to the measured exchange, to avoid the import fee"),
    OVERRIDE("Set by an operator"),
    PAUSED("Paused by an operator"),
    HYGIENE("Heating for the hygiene cycle"),
    HOT_WATER_MINIMUM("Heating to keep the hot water minimum"),
    TANK_MAXIMUM("The tank is at its maximum"),
    MINIMUM_SWITCH_TIME("Waiting out the relay's minimum on or off time"),
    GRID_LIMIT("Limited by the site's grid connection"),
    FUSE_LIMIT("Limited by the home's fuse"),
    BATTERY_BAND("At the edge of the battery's band"),
    DEVICE_RATING("Limited by the device's rating"),
    NO_PLAN("Released: there is no plan for this time"),
    STALE_READING("Released: the device's reading is stale or missing"),
    STALE_METER("Released: the meter's reading is stale or missing"),
    SIGN_REVERSED("Released: the device's power sign looks reversed"),
    CLOCK_UNTRUSTED("Released: the clock cannot be trusted"),
    MONITOR_ONLY("Monitored, not controlled"),
    SHUTDOWN("Released: the gateway is not running"),
    SELF_CONSUMPTION("Released: nothing is to be gained over self-consumption"),
    NO_PRICE("Released: no price has ever been known"),
    CHEAP_IMPORT("Charging from the grid, because energy is worth more later"),
    DEAR_EXPORT("Exporting, because energy is worth less later"),
    KEEPING_ENERGY("Keeping the stored energy for a dearer time"),
    KEEPING_ROOM("Not storing the surplus, which is worth more sold or stored later"),
    PEAK_CHARGE("Keeping the month's peak down"),
    CONTRACT("The contract forbids charging from the grid, or exporting"),
    FULL_CHARGE("Charging fully, so that the cells are balanced"),
    EXPORT_LIMIT("Limited by the home's export limit or its inverter's rating"),
    NEGATIVE_PRICE("Curtailed, because the price is negative"),
    UNLIMITED("Released: the PV need not be limited"),
    HEAT_PAYS("Heating, because heat is worth more than it costs now"),
    HEAT_CAN_WAIT("Waiting: there is enough hot water until heat is cheaper"),
    ESTIMATE_DOUBTED("Released: the tank's probe cannot be believed"),
    AWAY("The household is away: the tank only keeps from freezing"),
    HOMECOMING("Heating for the household's return");

    private final String explanation;

    Reason(String explanation) {
        this.explanation = explanation;
    }

    public String code() {
        return name().toLowerCase(Locale.ROOT);
    }

    public String explanation() {
        return explanation;
    }
}
