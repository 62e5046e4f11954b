/** One class for each command. */
@NullMarked
package energy.ballast.cli;

import org.jspecify.annotations.NullMarked;
