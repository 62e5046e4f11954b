package energy.ballast.table;

import java.time.LocalDateTime;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/** A time as it was written: {@code offset} is null for a local time. */
record Stamp(LocalDateTime local, @Nullable ZoneOffset offset) {}
