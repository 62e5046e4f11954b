/** Thermostats with IPSO resources, over CoAP and DTLS. */
@NullMarked
package energy.ballast.device.coap;

import org.jspecify.annotations.NullMarked;
