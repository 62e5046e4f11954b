package energy.ballast.forecast;

/** What has been learnt of one measured power, up to the end of the hours that it was fitted on. */
interface SeriesModel {
    /** A stand-in for one hour that was not measured, among the fitted hours or those that follow them. */
    double usualKw(Hours hours, int hour);

    /**
     * The deciles of each hour from {@code first} on. {@code hours} start where the fitted ones end, and {@code freshKw}
     * has the measurements of those before {@code first}, with NaN in a gap.
     */
    double[][] predict(Hours hours, double[] freshKw, int first);
}
