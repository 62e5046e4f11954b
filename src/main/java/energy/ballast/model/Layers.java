package energy.ballast.model;

import java.util.Arrays;

/**
 * The water in a tank, as equal layers counted from the bottom. Cold water enters below and pushes the rest up, and heated
 * water rises until it meets its like, so the top stays hot until nearly all has been drawn.
 */
@Internal
public final class Layers {
    public static final int COUNT = 20;
    public static final double COLD_C = 12;

    /** Water below this is no use at the tap. */
    public static final double USABLE_C = 40;

    /** The element lies just above the bottom, and its thermostat a little higher. */
    private static final int ELEMENT = 1;

    public static final int THERMOSTAT = 3;

    /** The edge between hot and cold blurs on its way up, so even water that is well above usable is not all delivered. */
    public static final double DELIVERED_SHARE = 0.88;

    private static final double NONE_DELIVERED_C = 38;
    private static final double ALL_DELIVERED_C = 50;

    private final Tank tank;
    private final double kwhPerC;
    private final double[] celsius;

    private Layers(Tank tank, double[] celsius) {
        this.tank = tank;
        this.celsius = celsius;
        kwhPerC = tank.capacitanceKwhPerC() / COUNT;
    }

    public static Layers uniform(Tank tank, double temperatureC) {
        double[] celsius = new double[COUNT];
        Arrays.fill(celsius, temperatureC);
        return new Layers(tank, celsius);
    }

    /** The layer that a probe at some height sits in. */
    public static int at(double heightPercent) {
        return Math.max(0, Math.min(COUNT - 1, (int) (heightPercent * COUNT / 100)));
    }

    /** The heat above cold water that the element can put into a tank, up to a temperature. */
    public static double heatKwh(Tank tank, double temperatureC) {
        return tank.capacitanceKwhPerC() * (COUNT - ELEMENT) / COUNT * (temperatureC - COLD_C);
    }

    /** The share of the heat in water of some temperature that reaches the tap. */
    public static double delivered(double temperatureC) {
        return DELIVERED_SHARE
                * Math.max(0, Math.min(1, (temperatureC - NONE_DELIVERED_C) / (ALL_DELIVERED_C - NONE_DELIVERED_C)));
    }

    /** The litres at the usable temperature that some heat makes of cold water. */
    public static double litres(double kwh) {
        return kwh / Tank.WATER_KWH_PER_LITRE_C / (USABLE_C - COLD_C);
    }

    /** Every layer's temperature, from the bottom. */
    public Series temperaturesC() {
        return Series.of(celsius);
    }

    public void setTo(Series temperaturesC) {
        Arrays.setAll(celsius, temperaturesC::get);
    }

    public Layers copy() {
        return new Layers(tank, celsius.clone());
    }

    public void setTo(Layers other) {
        System.arraycopy(other.celsius, 0, celsius, 0, COUNT);
    }

    public double temperatureC(int layer) {
        return celsius[layer];
    }

    /** The mean of the layers that the element reaches: the temperature of a mixed tank that is as full. */
    public double meanC() {
        double sum = 0;
        for (int layer = ELEMENT; layer < COUNT; layer++) {
            sum += celsius[layer];
        }
        return sum / (COUNT - ELEMENT);
    }

    /** All the heat above room temperature. */
    public double storedKwh() {
        return kwhPerC * (Series.of(celsius).sum() - COUNT * Tank.ROOM_C);
    }

    /** The heat above cold water that the taps can still get. */
    public double usableKwh() {
        double kwh = 0;
        for (int layer = ELEMENT; layer < COUNT; layer++) {
            kwh += kwhPerC * (celsius[layer] - COLD_C) * delivered(celsius[layer]);
        }
        return kwh;
    }

    public void stand(double hours) {
        double keep = tank.keep(hours);
        for (int layer = 0; layer < COUNT; layer++) {
            celsius[layer] = Tank.ROOM_C + keep * (celsius[layer] - Tank.ROOM_C);
        }
    }

    /** Draws some heat from the top, at most a layer at a time, and returns what was not there. */
    public double draw(double kwh) {
        double leftKwh = kwh;
        while (leftKwh > 0 && celsius[COUNT - 1] >= USABLE_C) {
            double topKwh = kwhPerC * (celsius[COUNT - 1] - COLD_C);
            double moved = Math.min(1, leftKwh / topKwh);
            for (int layer = COUNT - 1; layer > 0; layer--) {
                celsius[layer] += moved * (celsius[layer - 1] - celsius[layer]);
            }
            celsius[0] += moved * (COLD_C - celsius[0]);
            leftKwh -= topKwh;
        }
        return Math.max(0, leftKwh);
    }

    public void heat(double kwh) {
        if (kwh <= 0) {
            return;
        }
        int top = ELEMENT;
        double sum = celsius[ELEMENT] + kwh / kwhPerC;
        while (top + 1 < COUNT && sum > (top + 1 - ELEMENT) * celsius[top + 1]) {
            sum += celsius[++top];
        }
        Arrays.fill(celsius, ELEMENT, top + 1, sum / (top + 1 - ELEMENT));
    }

    /** The heat that brings the thermostat's layer to a temperature. */
    public double kwhToReach(double temperatureC) {
        double kwh = 0;
        for (int layer = ELEMENT; layer < COUNT && celsius[THERMOSTAT] < temperatureC; layer++) {
            kwh += kwhPerC * Math.max(0, temperatureC - celsius[layer]);
        }
        return kwh;
    }

    /** Makes a layer warmer or colder, and with it those that are within {@code alikeC} of it. */
    public void shift(int probe, double changeC, double alikeC) {
        double probeC = celsius[probe];
        for (int layer = 0; layer < COUNT; layer++) {
            celsius[layer] += Math.abs(celsius[layer] - probeC) <= alikeC ? changeC : 0;
        }
    }

    /** Sets all the layers that the element reaches. */
    public void fill(double temperatureC) {
        Arrays.fill(celsius, ELEMENT, COUNT, temperatureC);
    }
}
