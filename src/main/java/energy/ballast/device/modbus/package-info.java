/** Batteries and meters over Modbus TCP and RTU, driven from profile files. */
@NullMarked
package energy.ballast.device.modbus;

import org.jspecify.annotations.NullMarked;
