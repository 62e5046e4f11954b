package energy.ballast.format;

import energy.ballast.model.GridLimits;
import energy.ballast.model.Internal;
import energy.ballast.model.Timeline;

/** Limits in time, as a list of spans for each kind. */
@Internal
public final class LimitsJson {
    private LimitsJson() {}

    public static void write(Json json, GridLimits limits) {
        limits.byKind()
                .forEach((kind, spans) -> json.objects(
                        kind.key(),
                        spans.intervals(),
                        (out, span) -> out.put("from", span.start())
                                .put("until", span.end())
                                .put("kw", span.value())));
    }

    public static GridLimits read(Node root) {
        return GridLimits.of(kind -> Timeline.of(root.get(kind.key()).optionalItems().stream()
                .map(span -> new Timeline.Interval(
                        span.get("from").time(),
                        span.get("until").time(),
                        span.get("kw").number(Range.NOT_NEGATIVE)))
                .toList()));
    }
}
