package energy.ballast.model;

import org.jspecify.annotations.Nullable;

/**
 * One home's meter over a horizon.
 *
 * @param tariff null where the site pays for all its homes together
 * @param importLimitKw on the home's own exchange in each step; null for none
 */
@Internal
public record Connection(
        @Nullable Rates tariff,
        @Nullable Peak peak,
        @Nullable Series importLimitKw,
        @Nullable Series exportLimitKw) {
    public static final Connection NONE = new Connection(null, null, null, null);

    /** {@code perKw} is paid once, on the most by which any step's mean import exceeds that step's {@code freeKw}. */
    public record Peak(double perKw, Series freeKw) {}
}
