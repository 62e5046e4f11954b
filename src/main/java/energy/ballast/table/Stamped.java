package energy.ballast.table;

import energy.ballast.model.Internal;

/** What the time of a row without an end marks. */
@Internal
public enum Stamped {
    START,
    END,
    /** The moment at which the value changed. It holds until the next row. */
    CHANGE
}
