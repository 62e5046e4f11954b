package energy.ballast.fleet;

import energy.ballast.format.Node;
import energy.ballast.format.Spelling;
import energy.ballast.model.Internal;
import org.jspecify.annotations.Nullable;

/** A gateway's answer to a dispatch. Once it has accepted one, it keeps to that one's limits, also after a restart. */
@Internal
public record Answer(
        @Nullable String id, boolean accepted, @Nullable String message) {
    public static Answer read(byte[] payload) {
        return Messages.read(
                payload,
                "answer",
                root -> new Answer(
                        root.get("id").ifPresent(Node::text),
                        root.get("accepted").flag(false),
                        root.get("message").ifPresent(message -> Spelling.printable(message.text(), 300))));
    }

    public byte[] payload() {
        return Messages.write(
                json -> json.put("id", id).put("accepted", accepted).put("message", message));
    }
}
