package energy.ballast.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;

import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.format.BadInputException;
import energy.ballast.format.CaseFile;
import energy.ballast.format.Document;
import energy.ballast.format.Json;
import energy.ballast.format.Node;
import energy.ballast.format.Range;
import energy.ballast.model.Series;
import energy.ballast.model.TimeGrid;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** What all of a fleet's messages share. A reader skips top-level fields that it does not know, so only a change of meaning needs a new version. */
final class Messages {
    static final int VERSION = 1;

    /** Two days and a half at the shortest step. */
    static final int MOST_STEPS = 240;

    private Messages() {}

    /** @throws BadInputException if it is too large, of another version or has a mistake */
    static <T> T read(byte[] payload, String name, Function<Node, T> reader) {
        if (payload.length > MqttLink.MAX_PAYLOAD_BYTES) {
            throw new BadInputException(
                    name + ": is larger than the limit of " + MqttLink.MAX_PAYLOAD_BYTES + " bytes");
        }
        Document document = Document.json(new String(payload, UTF_8), name);
        Node version = document.root().get("version");
        if (version.number() != VERSION) {
            version.reject("this release reads version " + VERSION + " only");
        }
        document.check();
        T message = reader.apply(document.root());
        document.check();
        return message;
    }

    static byte[] write(Consumer<Json> fields) {
        return Json.text(json -> fields.accept(json.put("version", VERSION))).getBytes(UTF_8);
    }

    static Json put(Json json, TimeGrid grid) {
        return json.put("start", grid.start())
                .put("step_minutes", grid.stepMinutes())
                .put("steps", grid.steps());
    }

    /** Without {@code steps}, there are as many as the first of some lists has. */
    static TimeGrid grid(Node root, Stream<Node> lists) {
        int listed = lists.filter(Node::isList)
                .findFirst()
                .map(list -> list.series(Range.ANY).size())
                .orElse(0);
        return CaseFile.readGrid(
                root,
                listed > 0 && listed <= MOST_STEPS
                        ? root.get("steps").integer(1, MOST_STEPS, listed)
                        : root.get("steps").integer(1, MOST_STEPS));
    }

    /** One number, or one for each step. */
    static Series byStep(Node node, Range range, int steps) {
        return node.isList() ? node.series(range, steps) : Series.constant(steps, node.number(range));
    }
}
