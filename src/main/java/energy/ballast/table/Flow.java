package energy.ballast.table;

/** What a column of someone else's export measures. */
enum Flow {
    LOAD,
    PV,
    HOT_WATER,
    IMPORT,
    EXPORT,
    /** Import less export. */
    GRID,
    CHARGE,
    DISCHARGE,
    /** Charge less discharge. */
    BATTERY,
    WATER_HEATER;

    boolean isSigned() {
        return this == GRID || this == BATTERY;
    }
}
