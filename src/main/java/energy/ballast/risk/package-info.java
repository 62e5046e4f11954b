/** What a plan may really cost: scenarios, their settlement, and the choice of an uncertainty budget. */
@NullMarked
package energy.ballast.risk;

import org.jspecify.annotations.NullMarked;
