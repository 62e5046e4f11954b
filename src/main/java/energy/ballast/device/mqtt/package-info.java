/** The connection to the broker, and the devices that are reached through it. */
@NullMarked
package energy.ballast.device.mqtt;

import org.jspecify.annotations.NullMarked;
