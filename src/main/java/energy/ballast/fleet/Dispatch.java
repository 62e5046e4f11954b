package energy.ballast.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;

import energy.ballast.format.BadInputException;
import energy.ballast.format.Document;
import energy.ballast.format.Node;
import energy.ballast.format.PlanFile;
import energy.ballast.format.Range;
import energy.ballast.model.Internal;
import energy.ballast.model.Plan;
import energy.ballast.model.Series;
import energy.ballast.model.TimeGrid;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What an aggregator tells one gateway. It takes the place of every earlier one.
 *
 * @param validUntil the end of its prices and schedules. Its limits hold for all its steps
 * @param price the day-ahead price that the fleet planned on, if it is given
 * @param homes none if the fleet does not steer the gateway
 */
@Internal
public record Dispatch(
        String id,
        Instant validUntil,
        StepLimits limits,
        @Nullable Series price,
        Series addedPrice,
        List<Plan.Home> homes) {
    static final Range IDS = Range.of(0, 9e15);

    /** In any currency, more than this for a kWh is a mistake. */
    private static final Range PRICES = Range.of(-100_000, 100_000);

    private static final int LONGEST_ID = 128;

    public TimeGrid grid() {
        return limits.grid();
    }

    /**
     * Ids that are whole numbers rise, which tells a dispatch that comes late. One that begins in a later step is newer
     * whatever its id, so that an aggregator whose ids went back is not shut out.
     */
    public boolean isOlderThan(Dispatch other) {
        return Stream.of(id, other.id).allMatch(text -> text.matches("[0-9]{1,18}"))
                && Long.parseLong(id) < Long.parseLong(other.id)
                && !grid().start().isAfter(other.grid().start());
    }

    /** The id of a message that may not be readable otherwise. */
    public static @Nullable String idOf(byte[] payload) {
        try {
            String id = Document.json(new String(payload, UTF_8), "dispatch")
                    .root()
                    .get("id")
                    .text("");
            return id.isEmpty() || id.length() > LONGEST_ID ? null : id;
        } catch (BadInputException e) {
            return null;
        }
    }

    public static Dispatch read(byte[] payload) {
        return Messages.read(payload, "dispatch", Dispatch::read);
    }

    public static Dispatch read(Node root) {
        List<Node> homes = root.get("homes").optionalItems();
        TimeGrid grid = Messages.grid(
                root,
                Stream.concat(
                        Stream.of("added_price", "import_limit_kw", "export_limit_kw")
                                .map(root::get),
                        homes.stream()
                                .flatMap(home -> Stream.of(
                                        home.get("battery").get("power_kw"),
                                        home.get("water_heater").get("power_kw")))));
        int steps = grid.steps();
        if (root.get("id").text().length() > LONGEST_ID) {
            root.get("id").reject("is longer than " + LONGEST_ID + " characters");
        }
        return new Dispatch(
                root.get("id").text(),
                root.get("valid_until").time(),
                StepLimits.read(root, grid),
                root.get("price").ifPresent(node -> Messages.byStep(node, PRICES, steps)),
                root.get("added_price").isPresent()
                        ? Messages.byStep(root.get("added_price"), PRICES, steps)
                        : Series.constant(steps, 0),
                homes.stream().map(home -> PlanFile.readHome(home, steps)).toList());
    }

    public byte[] payload() {
        return Messages.write(json -> {
            limits.write(json.put("id", id).put("valid_until", validUntil));
            if (price != null) {
                json.put("price", price);
            }
            json.put("added_price", addedPrice).objects("homes", homes, PlanFile::writeHome);
        });
    }
}
