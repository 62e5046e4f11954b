package energy.ballast.config;

import java.net.URI;
import org.jspecify.annotations.Nullable;

/** Open-Meteo; {@code baseUrl} is null for its public address, and {@code apiKey} is for its commercial service. */
public record WeatherSource(@Nullable URI baseUrl, @Nullable Secret apiKey) {}
