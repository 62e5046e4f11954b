package energy.ballast.fleet;

import energy.ballast.format.CaseFile;
import energy.ballast.format.Node;
import energy.ballast.format.Range;
import energy.ballast.model.Internal;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.TimeGrid;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.Stream;

/**
 * A gateway's part of its fleet's case.
 *
 * @param request the id of the request that it answers, or 0
 * @param importLimitKw the site's own, beyond which a share of the fleet's is of no use to it
 */
@Internal
public record Offer(
        Instant time,
        long request,
        TimeGrid grid,
        double importLimitKw,
        double exportLimitKw,
        List<PlanningCase.Home> homes) {
    private static final int MOST_HOMES = 1000;
    private static final double MOST_KW = 1e6;

    public static Offer read(byte[] payload) {
        return Messages.read(payload, "offer", root -> {
            Node homes = root.get("homes");
            List<Node> items = homes.items();
            TimeGrid grid = Messages.grid(
                    root,
                    items.stream()
                            .flatMap(home -> Stream.of(
                                    home.get("load_kw").get("q50"),
                                    home.get("pv_kw").get("q50"))));
            boolean counted = !items.isEmpty() && items.size() <= MOST_HOMES;
            if (!counted) {
                homes.reject("must list 1 to " + MOST_HOMES + " homes");
            }
            return new Offer(
                    root.get("time").time(),
                    (long) root.get("request").number(Dispatch.IDS, 0),
                    grid,
                    root.get("import_limit_kw").number(Range.NOT_NEGATIVE, MOST_KW),
                    root.get("export_limit_kw").number(Range.NOT_NEGATIVE, MOST_KW),
                    counted ? CaseFile.readHomes(homes, grid) : List.of());
        });
    }

    public byte[] payload() {
        return Messages.write(json -> Messages.put(
                        json.put("time", time.truncatedTo(ChronoUnit.SECONDS)).put("request", request), grid)
                .put("import_limit_kw", importLimitKw)
                .put("export_limit_kw", exportLimitKw)
                .objects("homes", homes, CaseFile::writeHome));
    }
}
