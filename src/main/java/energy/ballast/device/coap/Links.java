package energy.ballast.device.coap;

import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.californium.core.WebLink;
import org.eclipse.californium.core.coap.LinkFormat;
import org.eclipse.californium.core.coap.Request;

/** Finds an IPSO object's instance in a device's {@code /.well-known/core}. */
final class Links {
    private Links() {}

    /** The lowest instance of {@code object} that is listed below {@code prefix}. */
    static CompletableFuture<OptionalInt> firstInstance(CoapPeer peer, String prefix, int object) {
        Pattern instance = Pattern.compile(Pattern.quote(prefix + "/" + object + "/") + "(\\d{1,5})(/\\d+)?/?");
        return peer.send(Request.newGet(), "/.well-known/core")
                .thenApply(response -> !response.isSuccess()
                        ? OptionalInt.empty()
                        : LinkFormat.parse(response.getPayloadString()).stream()
                                .map(WebLink::getURI)
                                .map(instance::matcher)
                                .filter(Matcher::matches)
                                .mapToInt(match -> Integer.parseInt(match.group(1)))
                                .min());
    }
}
