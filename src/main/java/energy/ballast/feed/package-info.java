/** Prices, weather and history: from files, a broker and web services. */
@NullMarked
package energy.ballast.feed;

import org.jspecify.annotations.NullMarked;
