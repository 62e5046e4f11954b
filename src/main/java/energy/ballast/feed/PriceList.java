package energy.ballast.feed;

/** Collects the prices of a service's document, which may come in any order. */
final class PriceList {
    /** Far above any price in any currency, and far below what would overflow a plan's arithmetic. */
    static final double MAX_PER_KWH = 100_000;
}
