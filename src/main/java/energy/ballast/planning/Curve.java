package energy.ballast.planning;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/** An immutable, continuous, piecewise-linear function of a battery's level. It need not be convex. */
final class Curve {
    /** A point this close to the line through its neighbours is dropped, which keeps curves short. */
    private static final double FLAT = 1e-11;

    /** On a steep piece, so is one that is off by this share of its coordinates: rounding would else breed points. */
    private static final double ROUNDING = 1e-14;

    /** Tilting by a steep slope leaves errors of this share of the tilt in every point, however flat its piece. */
    private static final double TILT_ROUNDING = 2e-15;

    private final double flat;
    private double[] xs;
    private double[] ys;
    private int size;

    private Curve(int capacity, double flat) {
        this.flat = flat;
        xs = new double[capacity];
        ys = new double[capacity];
    }

    /** Samples {@code value} at both ends and at those of the ascending {@code corners} that lie between. */
    static Curve through(double from, double to, double[] corners, DoubleUnaryOperator value) {
        Curve curve = new Curve(corners.length + 2, FLAT);
        curve.append(from, value.applyAsDouble(from));
        for (double x : corners) {
            if (x > from && x < to) {
                curve.append(x, value.applyAsDouble(x));
            }
        }
        curve.append(to, value.applyAsDouble(to));
        return curve;
    }

    int size() {
        return size;
    }

    double x(int point) {
        return xs[point];
    }

    double y(int point) {
        return ys[point];
    }

    double at(double x) {
        int next = 0;
        while (next < size && xs[next] < x) {
            next++;
        }
        return before(ys, next, x);
    }

    Curve plus(Curve other) {
        return combine(other, true);
    }

    Curve plus(double amount) {
        Curve raised = new Curve(size, flat);
        raised.appendMoved(this, 0, size, 0, amount);
        return raised;
    }

    Curve min(Curve other) {
        return combine(other, false);
    }

    /** A curve through some of these points that passes all the others within the tolerance. */
    Curve coarsened(double tolerance) {
        Curve coarse = new Curve(size, flat);
        coarse.append(xs[0], ys[0]);
        int from = 0;
        double least = Double.NEGATIVE_INFINITY;
        double most = Double.POSITIVE_INFINITY;
        for (int i = 1; i < size; i++) {
            double slope = (ys[i] - ys[from]) / (xs[i] - xs[from]);
            if (slope < least || slope > most) {
                from = i - 1;
                coarse.append(xs[from], ys[from]);
                least = Double.NEGATIVE_INFINITY;
                most = Double.POSITIVE_INFINITY;
            }
            least = Math.max(least, (ys[i] - tolerance - ys[from]) / (xs[i] - xs[from]));
            most = lesser(most, (ys[i] + tolerance - ys[from]) / (xs[i] - xs[from]));
        }
        coarse.append(xs[size - 1], ys[size - 1]);
        return coarse;
    }

    /** The part from {@code from} to {@code to}. */
    Curve between(double from, double to) {
        return through(from, to, Arrays.copyOf(xs, size), this::at);
    }

    /** This curve, continued by one that begins where it ends. */
    Curve then(Curve rest) {
        Curve joined = new Curve(size + rest.size, Math.max(flat, rest.flat));
        for (int i = 0; i < size; i++) {
            joined.append(xs[i], ys[i]);
        }
        for (int i = 0; i < rest.size; i++) {
            joined.append(rest.xs[i], rest.ys[i]);
        }
        return joined;
    }

    /**
     * For each x, the least of {@code slope * move + this(x + move)} over the moves from 0 to {@code reach} that stay in
     * the domain. After tilting by the slope this is a sliding-window minimum.
     */
    Curve afterBestMove(double reach, double slope) {
        int bottom = 0;
        while (bottom + 1 < size && rise(bottom, slope) < 0) {
            bottom++;
        }
        for (int piece = bottom + 1; piece + 1 < size; piece++) {
            if (rise(piece, slope) < 0) {
                return windowMinimum(reach, slope);
            }
        }
        return bottom == (reach > 0 ? 0 : size - 1) ? this : widened(bottom, reach, slope);
    }

    private double rise(int piece, double slope) {
        return ys[piece + 1] - ys[piece] + slope * (xs[piece + 1] - xs[piece]);
    }

    /** Nine tilted curves in ten have a single valley. One of its sides just moves outwards, which is far less work. */
    private Curve widened(int bottom, double reach, double slope) {
        Curve result = new Curve(size + 2, flatAfterTilt(slope));
        double cost = slope * reach;
        double edge = xs[reach > 0 ? 0 : size - 1];
        double goal = reach > 0 ? lesser(edge + reach, xs[bottom]) : -lesser(-edge - reach, -xs[bottom]);
        int next = 0;
        while (next < size && xs[next] <= goal) {
            next++;
        }
        double atEdge = before(ys, next, goal) + slope * (goal - edge);
        if (reach > 0) {
            result.append(edge, atEdge);
            result.appendMoved(this, next, bottom + 1, -reach, cost);
            result.appendMoved(this, bottom, size, 0, 0);
        } else {
            while (next > bottom && xs[next - 1] - reach >= edge) {
                next--;
            }
            result.appendMoved(this, 0, bottom + 1, 0, 0);
            result.appendMoved(this, bottom, next, -reach, cost);
            result.append(edge, atEdge);
        }
        return result;
    }

    /** Appends a stretch of another curve, shifted. Only its first two points can make an earlier one needless. */
    private void appendMoved(Curve source, int from, int to, double byX, double byY) {
        for (int i = from; i < to; i++) {
            double x = source.xs[i] + byX;
            if (i < from + 2) {
                append(x, source.ys[i] + byY);
            } else if (x > xs[size - 1]) {
                xs[size] = x;
                ys[size++] = source.ys[i] + byY;
            }
        }
    }

    private double flatAfterTilt(double slope) {
        return Math.max(flat, TILT_ROUNDING * Math.abs(slope) * xs[size - 1]);
    }

    /** The minimum of a window is at one of its two edges, or at a dip within it. */
    private Curve windowMinimum(double reach, double slope) {
        double[] tilted = new double[size];
        for (int i = 0; i < size; i++) {
            tilted[i] = ys[i] + slope * xs[i];
        }
        double behind = Math.min(reach, 0);
        double ahead = Math.max(reach, 0);
        double end = xs[size - 1];
        Curve result = new Curve(size + 4, flatAfterTilt(slope));
        int left = 0;
        int right = 0;
        double x = xs[0];
        while (left < size && xs[left] - behind <= x) {
            left++;
        }
        while (right < size && xs[right] - ahead <= x) {
            right++;
        }
        double leftFrom = before(tilted, left, x + behind);
        double rightFrom = before(tilted, right, x + ahead);
        double dip = lowest(tilted, left, right);
        result.append(x, lesser(dip, lesser(leftFrom, rightFrom)) - slope * x);
        while (x < end) {
            double leftEvent = left < size ? xs[left] - behind : end;
            double rightEvent = right < size ? xs[right] - ahead : end;
            double next = lesser(end, lesser(leftEvent, rightEvent));
            double leftTo = before(tilted, left, next + behind);
            double rightTo = before(tilted, right, next + ahead);
            result.appendLowest(x, next, leftFrom, leftTo, rightFrom, rightTo, dip, slope);
            if (right < size && rightEvent <= next) {
                dip = lesser(dip, tilted[right++]);
            }
            if (left < size && leftEvent <= next && tilted[left++] <= dip) {
                dip = lowest(tilted, left, right);
            }
            x = next;
            leftFrom = leftTo;
            rightFrom = rightTo;
        }
        return result;
    }

    /** Appends the lower envelope of two lines and a constant, from after {@code from} to {@code to}, untilted. */
    private void appendLowest(
            double from, double to, double a0, double a1, double b0, double b1, double level, double slope) {
        double first = crossing(a0 - b0, a1 - b1);
        double second = crossing(a0 - level, a1 - level);
        double third = crossing(b0 - level, b1 - level);
        double share = lesser(first, lesser(second, third));
        while (share < 1) {
            double x = from + share * (to - from);
            append(x, lesser(level, lesser(a0 + share * (a1 - a0), b0 + share * (b1 - b0))) - slope * x);
            share = lesser(first > share ? first : 1, lesser(second > share ? second : 1, third > share ? third : 1));
        }
        append(to, lesser(level, lesser(a1, b1)) - slope * to);
    }

    /** Both curves have the same two ends. */
    private Curve combine(Curve other, boolean add) {
        Curve result = new Curve(size + other.size, Math.max(flat, other.flat));
        int mine = 0;
        int theirs = 0;
        double lastX = 0;
        double lastY = 0;
        double lastLead = 0;
        while (mine < size && theirs < other.size) {
            boolean myPoint = xs[mine] <= other.xs[theirs];
            boolean theirPoint = other.xs[theirs] <= xs[mine];
            double x = myPoint ? xs[mine] : other.xs[theirs];
            double y = myPoint ? ys[mine++] : before(ys, mine, x);
            double otherY = theirPoint ? other.ys[theirs++] : other.before(other.ys, theirs, x);
            double lead = y - otherY;
            if (add) {
                result.append(x, y + otherY);
                continue;
            }
            if (lastLead * lead < 0) {
                double share = lastLead / (lastLead - lead);
                result.append(lastX + share * (x - lastX), lastY + share * (y - lastY));
            }
            // A corner of the higher curve is none of the minimum.
            if (lead == 0 || (lead < 0 ? myPoint : theirPoint)) {
                result.append(x, lesser(y, otherY));
            }
            lastX = x;
            lastY = y;
            lastLead = lead;
        }
        return result;
    }

    /** Interpolates {@code values} on the piece that ends at point {@code next}; constant beyond the ends. */
    private double before(double[] values, int next, double x) {
        if (next == size) {
            return values[size - 1];
        }
        if (next == 0 || x >= xs[next]) {
            return values[next];
        }
        int last = next - 1;
        return x <= xs[last]
                ? values[last]
                : values[last] + (values[next] - values[last]) * (x - xs[last]) / (xs[next] - xs[last]);
    }

    private void append(double x, double y) {
        if (size > 0 && x <= xs[size - 1]) {
            return;
        }
        if (size > 1) {
            double width = x - xs[size - 2];
            double bend = (ys[size - 1] - ys[size - 2]) * width - (y - ys[size - 2]) * (xs[size - 1] - xs[size - 2]);
            double noise = ROUNDING * (Math.abs(y) * width + Math.abs((y - ys[size - 2]) * x));
            size -= Math.abs(bend) <= flat * width + noise ? 1 : 0;
        }
        if (size == xs.length) {
            xs = Arrays.copyOf(xs, 2 * size);
            ys = Arrays.copyOf(ys, 2 * size);
        }
        xs[size] = x;
        ys[size++] = y;
    }

    /** Where in 0 to 1 a line changes sign, or 1 if it does not. */
    private static double crossing(double from, double to) {
        return from * to < 0 ? from / (from - to) : 1;
    }

    private static double lowest(double[] values, int from, int to) {
        double lowest = Double.POSITIVE_INFINITY;
        for (int i = from; i < to; i++) {
            lowest = lesser(lowest, values[i]);
        }
        return lowest;
    }

    /** Quicker than {@link Math#min}, which has to order NaN and the two zeros. */
    private static double lesser(double a, double b) {
        return a < b ? a : b;
    }
}
