package energy.ballast.device.coap;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.californium.core.WebLink;
import org.eclipse.californium.core.coap.CoAP.ResponseCode;
import org.eclipse.californium.core.coap.LinkFormat;
import org.eclipse.californium.core.coap.Request;
import org.eclipse.californium.core.coap.Response;
import org.jspecify.annotations.Nullable;

/**
 * Finds a quantity on a device: at the path that the site file gives or else, for each of {@code ids} in turn, at instance
 * 0 or the first that {@code /.well-known/core} lists.
 *
 * @param prefix the path of the device's URL, without a final slash
 */
record Locator(CoapPeer peer, String prefix, @Nullable String path, List<Id> ids) {
    /** A resource of an IPSO object. */
    record Id(int object, int resource) {}

    CompletableFuture<Optional<String>> find() {
        if (path != null) {
            return present(prefix + (path.startsWith("/") ? "" : "/") + path);
        }
        CompletableFuture<Optional<String>> found = CompletableFuture.completedFuture(Optional.empty());
        for (Id id : ids) {
            found = orElse(orElse(found, () -> present(at(id, 0))), () -> listed(id));
        }
        return found;
    }

    /** What was looked for, for a message. */
    String sought() {
        return path != null ? path : at(ids.get(0), 0);
    }

    static boolean isAbsent(Response response) {
        return response.getCode() == ResponseCode.NOT_FOUND || response.getCode() == ResponseCode.METHOD_NOT_ALLOWED;
    }

    private static CompletableFuture<Optional<String>> orElse(
            CompletableFuture<Optional<String>> first, Supplier<CompletableFuture<Optional<String>>> second) {
        return first.thenCompose(found -> found.isPresent() ? first : second.get());
    }

    private CompletableFuture<Optional<String>> present(String candidate) {
        return peer.send(Request.newGet(), candidate)
                .thenApply(response -> isAbsent(response) ? Optional.empty() : Optional.of(candidate));
    }

    private CompletableFuture<Optional<String>> listed(Id id) {
        Pattern link = Pattern.compile(Pattern.quote(prefix + "/" + id.object() + "/") + "([1-9]\\d{0,4})(/\\d*)?");
        return peer.send(Request.newGet(), "/.well-known/core")
                .thenCompose(response -> links(response)
                        .map(link::matcher)
                        .filter(Matcher::matches)
                        .map(match -> Integer.valueOf(match.group(1)))
                        .min(Comparator.naturalOrder())
                        .map(instance -> present(at(id, instance)))
                        .orElseGet(() -> CompletableFuture.completedFuture(Optional.empty())));
    }

    private static Stream<String> links(Response response) {
        return response.isSuccess()
                ? LinkFormat.parse(response.getPayloadString()).stream().map(WebLink::getURI)
                : Stream.empty();
    }

    private String at(Id id, int instance) {
        return prefix + "/" + id.object() + "/" + instance + "/" + id.resource();
    }
}
