package energy.ballast.model;

import java.time.Instant;

/** One measured run of discharging, booked at its bottom. {@code depth} is from 0 to 1. */
public record Cycle(Instant time, String home, double depth, double cost) {}
