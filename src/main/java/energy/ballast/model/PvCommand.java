package energy.ballast.model;

/**
 * What a PV inverter is told. Inverters can limit either their own AC output or the export at the home's meter, so a
 * limit is given both ways: at the present load the two have the same effect. Both are infinite in a release, which leaves
 * the inverter with the limit that its owner or the grid operator set.
 */
@Internal
public record PvCommand(double outputKw, double exportKw) {
    public static final PvCommand RELEASE = new PvCommand(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);

    public boolean forced() {
        return !equals(RELEASE);
    }
}
