/** Records that every part shares. Power into a device or from the grid is positive. */
@NullMarked
package energy.ballast.model;

import org.jspecify.annotations.NullMarked;
