/** What the gateway asks of a device, whatever its protocol. */
@NullMarked
package energy.ballast.device;

import org.jspecify.annotations.NullMarked;
