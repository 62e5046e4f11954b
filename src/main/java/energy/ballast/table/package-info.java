/** Tables as people save them and as portals export them, read into timelines. */
@NullMarked
package energy.ballast.table;

import org.jspecify.annotations.NullMarked;
