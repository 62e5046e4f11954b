package energy.ballast.policy;

import energy.ballast.model.Internal;

/**
 * One state that a tank may be in, as heat above cold water.
 *
 * @param odds how likely it is
 * @param usableKwh what the taps can get
 * @param totalKwh that, and what lies in lukewarm water, which only shortens the next heating
 */
@Internal
public record Heat(double odds, double usableKwh, double totalKwh) {}
