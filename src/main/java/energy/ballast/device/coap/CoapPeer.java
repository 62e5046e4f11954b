package energy.ballast.device.coap;

import energy.ballast.config.HeaterDevice;
import energy.ballast.device.HeaterFault;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.eclipse.californium.core.coap.MessageObserverAdapter;
import org.eclipse.californium.core.coap.Request;
import org.eclipse.californium.core.coap.Response;
import org.eclipse.californium.core.coap.Token;
import org.eclipse.californium.elements.AddressEndpointContext;
import org.eclipse.californium.elements.DtlsEndpointContext;
import org.eclipse.californium.elements.EndpointContext;
import org.eclipse.californium.elements.MapBasedEndpointContext;
import org.jspecify.annotations.Nullable;

/** Requests to one device, one at a time, as CoAP asks and small devices need. */
final class CoapPeer {
    private final HeaterDevice.Coap device;
    private final CoapEndpoints endpoints;
    private final Duration timeout;
    private CompletableFuture<?> last = CompletableFuture.completedFuture(null);
    private volatile CoapEndpoints.@Nullable Route route;
    private volatile boolean silent;

    CoapPeer(HeaterDevice.Coap device, CoapEndpoints endpoints, Duration timeout) {
        this.device = device;
        this.endpoints = endpoints;
        this.timeout = timeout;
    }

    /** Completes with any response, an error too. {@code path} starts at the server's root. */
    synchronized CompletableFuture<Response> send(Request request, String path) {
        request.getOptions().setUriPath(path);
        CompletableFuture<Response> response = last.handle((done, failure) -> route)
                .thenCompose(
                        known -> known == null ? endpoints.route(device) : CompletableFuture.completedFuture(known))
                .thenCompose(found -> exchange(found, request, path));
        last = response;
        return response;
    }

    Token observe(Consumer<Response> observer) {
        return endpoints.observe(observer);
    }

    private CompletableFuture<Response> exchange(CoapEndpoints.Route found, Request request, String path) {
        CompletableFuture<Response> response = new CompletableFuture<>();
        String unanswered = "no answer to " + request.getCode() + " " + path
                + (device.key() == null ? "" : "; a wrong key looks the same");
        request.addMessageObserver(new MessageObserverAdapter() {
            @Override
            public void onResponse(Response answer) {
                response.complete(answer);
            }

            @Override
            protected void failed() {
                response.completeExceptionally(HeaterFault.silent(unanswered));
            }
        });
        request.setScheme(found.endpoint().getUri().getScheme());
        EndpointContext destination = new AddressEndpointContext(found.address());
        // A DTLS peer that has restarted drops the old session's records without a word.
        request.setDestinationContext(
                silent && device.key() != null
                        ? MapBasedEndpointContext.addEntries(
                                destination, DtlsEndpointContext.ATTRIBUTE_HANDSHAKE_MODE_FORCE)
                        : destination);
        found.endpoint().sendRequest(request);
        return HeaterFault.within(timeout, response, unanswered).whenComplete((answer, failure) -> {
            silent = failure != null;
            // After silence the name is looked up again: the device may have a new address.
            route = failure == null ? found : null;
            if (failure != null) {
                request.cancel();
            }
        });
    }
}
