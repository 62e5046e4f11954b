/** The SQLite database: what was measured, planned and commanded, and what must survive a restart. */
@NullMarked
package energy.ballast.store;

import org.jspecify.annotations.NullMarked;
