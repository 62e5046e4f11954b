package energy.ballast.model;

/** The weather forecast for past and coming hours. Irradiance is global and horizontal. */
public record Weather(Timeline temperatureC, Timeline irradianceWPerM2) {
    public static final Weather NONE = new Weather(Timeline.EMPTY, Timeline.EMPTY);
}
