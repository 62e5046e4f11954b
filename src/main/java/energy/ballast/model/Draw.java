package energy.ballast.model;

import java.util.List;
import java.util.stream.Stream;

/** One size of hot water draw, as heat, and the odds that it comes within some time. */
@Internal
public record Draw(double odds, double kwh) {
    /** The odds of each whole number of units being drawn, up to {@code most}, with the mean kept. */
    public static double[] inUnits(List<Draw> draws, double unitKwh, int most) {
        double[] odds = new double[most + 1];
        for (Draw draw : draws) {
            double units = Math.min(most, draw.kwh / unitKwh);
            int below = Math.min(most - 1, (int) units);
            odds[below] += draw.odds * (below + 1 - units);
            odds[below + 1] += draw.odds * (units - below);
        }
        return odds;
    }

    /** The draws of a share of the time. A draw is a burst, so it gets rarer and not smaller. */
    public static List<Draw> inShare(List<Draw> draws, double share) {
        return Stream.concat(
                        Stream.of(new Draw(1 - share, 0)),
                        draws.stream().map(draw -> new Draw(share * draw.odds, draw.kwh)))
                .toList();
    }

    public static double meanKwh(List<Draw> draws) {
        return draws.stream().mapToDouble(draw -> draw.odds * draw.kwh).sum();
    }
}
