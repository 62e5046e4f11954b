/** Readings and plan to commands; cycle counting. No I/O. */
@NullMarked
package energy.ballast.control;

import org.jspecify.annotations.NullMarked;
