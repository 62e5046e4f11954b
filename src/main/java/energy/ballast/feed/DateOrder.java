package energy.ballast.feed;

/** How to read a date such as 01/02/2025. */
public enum DateOrder {
    DMY,
    MDY
}
