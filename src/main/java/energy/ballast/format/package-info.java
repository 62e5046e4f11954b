/** Text as people save it, JSON and YAML with positions, and the case and plan files. */
@NullMarked
package energy.ballast.format;

import org.jspecify.annotations.NullMarked;
