package energy.ballast.web.report;

/** Okabe and Ito's colours, which stay apart for colour-blind readers, and a grey for context. */
public enum Ink {
    BLUE("#0072b2"),
    VERMILION("#d55e00"),
    GREEN("#009e73"),
    ORANGE("#e69f00"),
    PURPLE("#cc79a7"),
    SKY("#56b4e9"),
    BLACK("#000000"),
    GREY("#8c8c8c");

    private final String css;

    Ink(String css) {
        this.css = css;
    }

    /** The colour of the n-th of several series. */
    public static Ink nth(int index) {
        return values()[index % values().length];
    }

    String css() {
        return css;
    }
}
