/** Turns a case into a plan with a proof of its cost, and checks plans. */
@NullMarked
package energy.ballast.planning;

import org.jspecify.annotations.NullMarked;
