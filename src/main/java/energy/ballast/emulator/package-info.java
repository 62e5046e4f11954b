/** Servers on loopback that speak as real devices do, over the physical models of their homes. */
@NullMarked
package energy.ballast.emulator;

import org.jspecify.annotations.NullMarked;
