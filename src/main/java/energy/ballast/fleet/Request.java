package energy.ballast.fleet;

import energy.ballast.model.Internal;
import energy.ballast.model.TimeGrid;
import java.util.stream.Stream;

/** An aggregator's call for offers over a horizon. */
@Internal
public record Request(long id, TimeGrid grid) {
    public static Request read(byte[] payload) {
        return Messages.read(
                payload,
                "request",
                root -> new Request((long) root.get("id").number(Dispatch.IDS), Messages.grid(root, Stream.empty())));
    }

    public byte[] payload() {
        return Messages.write(json -> Messages.put(json.put("id", id), grid));
    }
}
