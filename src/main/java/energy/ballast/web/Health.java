package energy.ballast.web;

import java.time.Duration;

/**
 * How the daemon itself is doing.
 *
 * @param sinceLastTick in real time, also on a simulation's clock
 * @param ticks how many since the start, like the other counts
 */
public record Health(Duration sinceLastTick, Duration tickTook, long ticks, long plansMade, long planningFailures) {}
