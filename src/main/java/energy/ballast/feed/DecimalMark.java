package energy.ballast.feed;

/** How a file writes its numbers. The other mark, a space or an apostrophe may group thousands. */
public enum DecimalMark {
    POINT,
    COMMA
}
