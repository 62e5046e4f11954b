package energy.ballast.model;

/** The uncertainty budgets: {@code price} in hours, the others as a share of the interval's half-width. */
public record Budget(double price, double netLoad, double hotWater) {}
