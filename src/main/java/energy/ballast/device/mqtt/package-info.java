/** The connection to the broker, and the water heaters that are reached through it. */
@NullMarked
package energy.ballast.device.mqtt;

import org.jspecify.annotations.NullMarked;
