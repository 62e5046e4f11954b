package energy.ballast.config;

import energy.ballast.format.Json;
import energy.ballast.format.Range;
import energy.ballast.model.Rate;
import energy.ballast.model.Site;
import energy.ballast.model.Tariff;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * The suppliers' series that a site's tariffs use. A series is named after its source, so that its stored prices outlive
 * an edit of the site file, and homes with the same source share one feed. No name holds a secret.
 */
final class Suppliers {
    private final Map<String, PriceSource> sources = new LinkedHashMap<>();
    private final Map<String, Setting> onMqtt = new LinkedHashMap<>();

    String name(Setting block, PriceSource source) {
        String zone = source.zone() == null
                ? ""
                : "#"
                        + (source instanceof PriceSource.Retail
                                ? source.zone()
                                : BiddingZone.of(source.zone()).code());
        String series = source.series() == null || source instanceof PriceSource.Retail ? "" : "#" + source.series();
        String name = origin(block, source) + series + zone;
        PriceSource known = sources.putIfAbsent(name, source);
        if (known instanceof PriceSource.Web first
                && source instanceof PriceSource.Web second
                && !Objects.equals(first.baseUrl(), second.baseUrl())) {
            block.reject("differs from another series only in the path of its base_url; give it another host or zone");
        }
        if (known instanceof PriceSource.Retail first
                && source instanceof PriceSource.Retail second
                && first.retailer() == PriceSource.Retailer.TIBBER
                && first.token() != null
                && second.token() != null
                && !first.token().reveal().equals(second.token().reveal())) {
            block.reject("differs from another series only in its token; give each its home_id");
        }
        if (known != null && !Objects.equals(known.unit(), source.unit())) {
            block.reject("names the source of another series, but not with the same unit");
        }
        if (source instanceof PriceSource.Mqtt) {
            onMqtt.putIfAbsent(name, block);
        }
        return name;
    }

    /** The name of a series as one rate uses it. A supplier's reply in a file or on a topic is read differently for each use. */
    String name(String name, PriceSource.Use use) {
        PriceSource source = sources.get(name);
        PriceSource used = source instanceof PriceSource.File file
                ? new PriceSource.File(file.path(), file.zone(), file.unit(), null, use)
                : source instanceof PriceSource.Mqtt mqtt
                        ? new PriceSource.Mqtt(mqtt.topic(), mqtt.zone(), mqtt.unit(), null, use)
                        : null;
        if (source == null || used == null || source.series() != null) {
            return name;
        }
        String usedName = name
                + (use.selling() ? "#sell" : "")
                + (use.vatPercent() > 0 ? "#vat-" + Range.show(use.vatPercent()) : "");
        sources.putIfAbsent(usedName, used);
        return usedName;
    }

    /** The sources by their names, without those of a tariff that every home replaces. */
    Map<String, PriceSource> usedBy(List<Site.Home> homes) {
        Map<String, PriceSource> used = new LinkedHashMap<>(sources);
        used.keySet()
                .retainAll(homes.stream()
                        .map(home -> home.contract().tariff())
                        .filter(Objects::nonNull)
                        .flatMap(Tariff::allTerms)
                        .map(Rate.Terms::supplier)
                        .filter(Objects::nonNull)
                        .collect(Collectors.toSet()));
        return used;
    }

    @Nullable
    PriceSource source(@Nullable String name) {
        return sources.get(name);
    }

    boolean holdsVat(@Nullable String name) {
        PriceSource source = source(name);
        return source != null && source.holdsVat();
    }

    Iterable<Setting> onMqtt() {
        return onMqtt.values();
    }

    private static String origin(Setting block, PriceSource source) {
        if (source instanceof PriceSource.File file) {
            // Relative where it can be, so that the folder may move.
            Path folder = block.context().folder();
            return "file:"
                    + (file.path().startsWith(folder)
                            ? StreamSupport.stream(
                                            folder.relativize(file.path()).spliterator(), false)
                                    .map(Path::toString)
                                    .collect(Collectors.joining("/"))
                            : file.path());
        }
        if (source instanceof PriceSource.Mqtt mqtt) {
            return "mqtt:" + mqtt.topic();
        }
        if (source instanceof PriceSource.Retail retail) {
            return retail.retailer().code() + ":" + retail.series()
                    + (retail.baseUrl() == null ? "" : ":" + retail.baseUrl().getAuthority());
        }
        if (source instanceof PriceSource.Web web) {
            // Without the path, in which a proxy may keep a key.
            return Json.name(web.service()).replace('_', '-')
                    + (web.baseUrl() == null ? "" : ":" + web.baseUrl().getAuthority());
        }
        block.at(FeedKeys.SOURCE).reject("must name a source; leave prices out to use the day-ahead price");
        return "";
    }
}
