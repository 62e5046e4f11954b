/** What a home's stored energy is worth, and the best move for a measured load. No I/O. */
@NullMarked
package energy.ballast.policy;

import org.jspecify.annotations.NullMarked;
