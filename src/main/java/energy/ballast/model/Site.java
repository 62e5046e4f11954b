package energy.ballast.model;

import java.time.ZoneId;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** What planning and control know of a site: no addresses and no secrets. */
public record Site(String id, ZoneId zone, double latitude, double longitude, Grid grid, List<Home> homes) {
    public Site {
        homes = List.copyOf(homes);
    }

    /** The site's one connection or market position. */
    public record Grid(double importLimitKw, double exportLimitKw, ImportFee importFee) {}

    /**
     * One home: a metered connection, and the devices behind it.
     *
     * @param fuseKw limits its own exchange either way
     * @param metered whether it has a meter
     * @param pv null unless its PV inverter is a device of its own
     */
    public record Home(
            String id,
            double pvKwp,
            @Nullable Double fuseKw,
            boolean metered,
            @Nullable Battery battery,
            @Nullable WaterHeater waterHeater,
            @Nullable Pv pv,
            Contract contract) {
        public Home(
                String id,
                double pvKwp,
                @Nullable Double fuseKw,
                boolean metered,
                @Nullable Battery battery,
                @Nullable WaterHeater waterHeater) {
            this(id, pvKwp, fuseKw, metered, battery, waterHeater, null, Contract.NONE);
        }

        @Internal
        public Home withTariff(Tariff tariff) {
            return withContract(new Contract(tariff, contract.importLimitKw(), contract.exportLimitKw()));
        }

        @Internal
        public Home withContract(Contract other) {
            return new Home(id, pvKwp, fuseKw, metered, battery, waterHeater, pv, other);
        }

        /** The same home as it is simulated: with a meter, and with these devices. */
        @Internal
        public Home simulated(@Nullable Battery otherBattery, @Nullable WaterHeater otherHeater, @Nullable Pv otherPv) {
            return new Home(id, pvKwp, fuseKw, true, otherBattery, otherHeater, otherPv, contract);
        }

        /** The most that it may import, by its fuse and its contract; infinite if neither says. */
        @Internal
        public double importLimitKw() {
            return Math.min(contract.importLimitKw(), fuseKw == null ? Double.POSITIVE_INFINITY : fuseKw);
        }

        /** The most that it may export, likewise. */
        @Internal
        public double exportLimitKw() {
            return Math.min(contract.exportLimitKw(), fuseKw == null ? Double.POSITIVE_INFINITY : fuseKw);
        }

        @Internal
        public boolean curtailable() {
            return pv != null && pv.curtail();
        }
    }

    /** What a home has agreed with its supplier and its grid operator. A limit that is not set is infinite. */
    @Internal
    public record Contract(@Nullable Tariff tariff, double importLimitKw, double exportLimitKw) {
        public static final Contract NONE = new Contract(null, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
    }

    /**
     * A PV inverter.
     *
     * @param curtail whether Ballast may limit it
     * @param hybrid whether it is the battery's inverter too, so that its AC output leaves out what the battery takes
     */
    @Internal
    public record Pv(boolean curtail, boolean hybrid) {}

    /** Whether each home pays at its own meter: all have tariffs, or the site is one home with an import fee. */
    @Internal
    public boolean billedByHome() {
        return !homes.isEmpty() && tariffOf(homes.get(0)) != null;
    }

    /** The currency that its tariffs state, or null if none does. */
    @Internal
    public @Nullable String currency() {
        return homes.stream()
                .map(home -> home.contract().tariff())
                .filter(Objects::nonNull)
                .map(Tariff::currency)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    /** The most that a home may import. One that is alone has the site's limit too. */
    @Internal
    public double importLimitKw(Home home) {
        return homes.size() == 1 ? Math.min(grid.importLimitKw(), home.importLimitKw()) : home.importLimitKw();
    }

    /** The most that it may export, likewise. */
    @Internal
    public double exportLimitKw(Home home) {
        return homes.size() == 1 ? Math.min(grid.exportLimitKw(), home.exportLimitKw()) : home.exportLimitKw();
    }

    /** The tariff at a home's meter, or null where the site pays for all its homes together. */
    @Internal
    public @Nullable Tariff tariffOf(Home home) {
        if (home.contract().tariff() == null
                && homes.size() == 1
                && grid.importFee().isCharged()) {
            return Tariff.ofMarket(grid.importFee(), 0);
        }
        return home.contract().tariff();
    }

    @Internal
    public Site withHomes(UnaryOperator<Home> change) {
        return new Site(
                id, zone, latitude, longitude, grid, homes.stream().map(change).toList());
    }

    /** Whether each home's cost can be told apart: no import fee on their common exchange ties them. */
    @Internal
    public boolean hasOwnBills() {
        return billedByHome() || !grid.importFee().isCharged();
    }
}
