/** What remote operators read and send over MQTT. */
@NullMarked
package energy.ballast.telemetry;

import org.jspecify.annotations.NullMarked;
