/** The daemon: its schedule, its tick and its wiring. */
@NullMarked
package energy.ballast.gateway;

import org.jspecify.annotations.NullMarked;
