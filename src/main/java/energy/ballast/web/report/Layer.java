package energy.ballast.web.report;

import energy.ballast.format.Json;
import energy.ballast.model.Quantiles;
import energy.ballast.model.Series;
import energy.ballast.risk.Distribution;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;

/** One set of marks in a chart. Positions rise, except those of points; NaN leaves a gap. */
public final class Layer {
    private static final MathContext DRAWN_DIGITS = new MathContext(6);

    private enum Kind {
        LINE,
        STEPS,
        FAN,
        BARS,
        HISTOGRAM,
        POINTS,
        RULE
    }

    private final Kind kind;
    private final String label;
    private final Ink ink;
    private final Series x;
    private final List<Series> ys;
    private final List<String> notes;
    private final boolean dashed;

    private Layer(Kind kind, String label, Ink ink, Series x, List<Series> ys, List<String> notes, boolean dashed) {
        this.kind = kind;
        this.label = label;
        this.ink = ink;
        this.x = x;
        this.ys = List.copyOf(ys);
        this.notes = List.copyOf(notes);
        this.dashed = dashed;
    }

    private static Layer of(Kind kind, String label, Ink ink, Series x, List<Series> ys, int extraEdges) {
        if (ys.stream().anyMatch(y -> y.size() + extraEdges != x.size())) {
            throw new IllegalArgumentException("The values of '" + label + "' do not match their positions");
        }
        return new Layer(kind, label, ink, x, ys, List.of(), false);
    }

    public static Layer line(String label, Ink ink, Series x, Series y) {
        return of(Kind.LINE, label, ink, x, List.of(y), 0);
    }

    /** Values that each hold from one edge to the next, so there is one more edge than values. */
    public static Layer steps(String label, Ink ink, Series edges, Series y) {
        return of(Kind.STEPS, label, ink, edges, List.of(y), 1);
    }

    /** The median as steps, in nested bands from the outermost quantiles inwards. */
    public static Layer fan(String label, Ink ink, Series edges, Quantiles quantiles) {
        List<Series> nested = new ArrayList<>();
        quantiles.byPercent().forEach((percent, series) -> {
            if (percent == 50 || quantiles.byPercent().containsKey(100 - percent)) {
                nested.add(series);
            }
        });
        return of(Kind.FAN, label, ink, edges, nested, 1);
    }

    /** One bar for each of the axis's categories. Several such layers stand side by side. */
    public static Layer bars(String label, Ink ink, Series y) {
        return of(Kind.BARS, label, ink, Series.generate(y.size(), index -> index), List.of(y), 0);
    }

    /** Filled bins between edges. Several such layers show through each other. */
    public static Layer histogram(String label, Ink ink, Series edges, Series heights) {
        return of(Kind.HISTOGRAM, label, ink, edges, List.of(heights), 1);
    }

    /** The share of a sample, in percent, that lies at or below each value. */
    public static Layer cumulative(String label, Ink ink, Distribution sample) {
        Series percent = Series.generate(201, index -> index / 2.0);
        return line(label, ink, percent.map(share -> sample.quantile(share / 100)), percent);
    }

    /** {@code notes} is empty, or has for each point a text that shows when it is pointed at. */
    public static Layer points(String label, Ink ink, Series x, Series y, List<String> notes) {
        return new Layer(Kind.POINTS, label, ink, x, of(Kind.POINTS, label, ink, x, List.of(y), 0).ys, notes, false);
    }

    /** A vertical line across the chart. */
    public static Layer rule(String label, Ink ink, double x) {
        return of(Kind.RULE, label, ink, Series.of(x), List.of(), 0).dashed();
    }

    /** Tells lines apart where colour is lost, as in print. */
    public Layer dashed() {
        return new Layer(kind, label, ink, x, ys, notes, true);
    }

    void write(Json json) {
        json.put("kind", kind)
                .put("label", label)
                .put("colour", ink.css())
                .put("dashed", dashed)
                .put("x", x)
                .texts("notes", notes)
                .objects("ys", ys, (one, y) -> one.put("values", y.map(Layer::rounded)));
    }

    /** More digits than can be seen would only make the file larger. */
    private static double rounded(double value) {
        return Double.isFinite(value) ? new BigDecimal(value, DRAWN_DIGITS).doubleValue() : value;
    }
}
