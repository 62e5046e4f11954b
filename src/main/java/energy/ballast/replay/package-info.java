/** Physical models of a home, and measured days lived through again with them: by a gateway, or by no one. */
@NullMarked
package energy.ballast.replay;

import org.jspecify.annotations.NullMarked;
