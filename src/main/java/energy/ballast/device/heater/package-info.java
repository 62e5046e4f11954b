/** The water heaters' drivers: when to read, write, renew and restore, whatever the protocol. */
@NullMarked
package energy.ballast.device.heater;

import org.jspecify.annotations.NullMarked;
