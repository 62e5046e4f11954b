package energy.ballast.device.coap;

import energy.ballast.device.HeaterFault;
import energy.ballast.device.Payload;
import energy.ballast.format.Json;
import energy.ballast.format.Range;
import energy.ballast.model.TimeSource;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.californium.core.coap.CoAP.ResponseCode;
import org.eclipse.californium.core.coap.MediaTypeRegistry;
import org.eclipse.californium.core.coap.Request;
import org.eclipse.californium.core.coap.Response;
import org.eclipse.californium.core.coap.Token;
import org.eclipse.californium.core.observe.NotificationOrder;
import org.jspecify.annotations.Nullable;

/** One quantity of one device: where it is, in which format and unit, and whether it is being observed. */
final class IpsoResource {
    /** A notification comes only with a change, and a restart ends them all, so a quiet resource is asked again. */
    private static final Duration OBSERVED_FOR = Duration.ofSeconds(30);

    private static final Duration ABSENT_FOR = Duration.ofMinutes(30);
    private static final Duration UNANSWERED_FOR = Duration.ofMinutes(5);
    private static final Pattern HAS_UNIT = Pattern.compile("(.*/)5[79]00");
    private static final String UNIT_RESOURCE = "5701";

    /** Takes each value with its SenML time, in degrees Celsius or watts; null for an error or a payload that is not a number. */
    interface Sink {
        void accept(@Nullable Double value, double time);
    }

    private final CoapPeer peer;
    private final Locator locator;
    private final TimeSource clock;
    private final Sink sink;
    private volatile @Nullable String path;
    private volatile IpsoUnit unit = IpsoUnit.PLAIN;
    private volatile int accept = MediaTypeRegistry.UNDEFINED;
    private volatile boolean senml;
    private volatile boolean writeFormatKnown;
    private volatile @Nullable Token token;
    private volatile @Nullable NotificationOrder order;
    private volatile @Nullable Duration restUntil;

    IpsoResource(Locator locator, TimeSource clock, Sink sink) {
        this.peer = locator.peer();
        this.locator = locator;
        this.clock = clock;
        this.sink = sink;
    }

    /** Reads and observes, unless a notification is recent. A device without Observe is thereby polled. */
    CompletableFuture<Void> follow() {
        return resting()
                ? CompletableFuture.completedFuture(null)
                : locate().thenCompose(found -> get(found, true)).thenAccept(value -> {});
    }

    /** As {@link #follow()}, for a resource that the device may lack; it is then looked for only now and then. */
    CompletableFuture<Void> followIfPresent() {
        return follow().exceptionally(failure -> {
            if (path == null) {
                boolean absent = HeaterFault.of(failure).kind() == HeaterFault.Kind.REFUSED;
                restUntil = clock.uptime().plus(absent ? ABSENT_FOR : UNANSWERED_FOR);
            }
            return null;
        });
    }

    boolean isFound() {
        return path != null;
    }

    CompletableFuture<Double> read() {
        return locate().thenCompose(found -> get(found, false)
                .thenApply(value -> value.orElseThrow(() -> HeaterFault.refused(found + " is not a number"))));
    }

    /** Writes in the format that the device reads out, or in the other if it refuses that. */
    CompletableFuture<Void> write(double value) {
        return locate().thenCompose(found -> put(found, value)
                .thenCompose(response -> {
                    if (response.getCode() != ResponseCode.UNSUPPORTED_CONTENT_FORMAT) {
                        return CompletableFuture.completedFuture(response);
                    }
                    senml = !senml;
                    writeFormatKnown = true;
                    return put(found, value);
                })
                .thenAccept(response -> check(response, "PUT " + found)));
    }

    private boolean resting() {
        Duration until = restUntil;
        return until != null && clock.uptime().compareTo(until) < 0;
    }

    private CompletableFuture<String> locate() {
        String known = path;
        if (known != null) {
            return CompletableFuture.completedFuture(known);
        }
        return locator.find()
                .thenApply(
                        found -> found.orElseThrow(() -> HeaterFault.refused("it has no resource " + locator.sought())))
                .thenCompose(found -> readUnit(found)
                        .exceptionallyCompose(failure -> readUnitAgain(found))
                        .thenCompose(unused -> fetch(found, false))
                        .thenApply(response -> {
                            take(response, found, false);
                            path = found;
                            return found;
                        }));
    }

    /** Some devices say nothing about what they lack. Silence counts as that only straight after an answer. */
    private CompletableFuture<Void> readUnitAgain(String found) {
        return fetch(found, false).thenCompose(alive -> readUnit(found).exceptionally(silence -> null));
    }

    private CompletableFuture<Void> readUnit(String found) {
        Matcher sensor = HAS_UNIT.matcher(found);
        if (!sensor.matches()) {
            return CompletableFuture.completedFuture(null);
        }
        return peer.send(Request.newGet(), sensor.group(1) + UNIT_RESOURCE).thenAccept(response -> {
            Payload name = Payload.of(response.getPayload());
            unit = response.isSuccess()
                    ? IpsoUnit.named((name.items().isEmpty() ? name : name.at("0.vs")).text())
                    : IpsoUnit.PLAIN;
        });
    }

    private CompletableFuture<Optional<Double>> get(String found, boolean observe) {
        return fetch(found, observe).thenApply(response -> {
            Optional<Double> value = take(response, found, observe);
            if (Locator.isAbsent(response)) {
                path = null;
            }
            check(response, "GET " + found);
            return value;
        });
    }

    /** Takes the device's own format if it is readable, and otherwise asks for text and then for SenML. */
    private CompletableFuture<Response> fetch(String found, boolean observe) {
        Request request = Request.newGet();
        int asked = accept;
        if (asked != MediaTypeRegistry.UNDEFINED) {
            request.getOptions().setAccept(asked);
        }
        if (observe) {
            if (token == null) {
                token = peer.observe(this::notified);
            }
            request.setObserve().setToken(token);
        }
        return peer.send(request, found).thenCompose(response -> {
            // A server should ignore an Observe option that it does not know, but not all do.
            if (observe && response.getCode() == ResponseCode.BAD_OPTION) {
                return fetch(found, false);
            }
            boolean unreadable = response.getCode() == ResponseCode.NOT_ACCEPTABLE
                    || (response.isSuccess()
                            && !Representation.isReadable(response.getOptions().getContentFormat()));
            if (!unreadable) {
                return CompletableFuture.completedFuture(response);
            }
            accept = switch (asked) {
                case MediaTypeRegistry.UNDEFINED -> MediaTypeRegistry.TEXT_PLAIN;
                case MediaTypeRegistry.TEXT_PLAIN -> MediaTypeRegistry.APPLICATION_SENML_JSON;
                default -> MediaTypeRegistry.UNDEFINED;
            };
            if (accept == MediaTypeRegistry.UNDEFINED) {
                throw HeaterFault.refused(found + " comes neither as text nor as SenML JSON");
            }
            return fetch(found, observe);
        });
    }

    private void notified(Response response) {
        String found = path;
        NotificationOrder last = order;
        if (found != null && (last == null || last.isNew(response))) {
            take(response, found, true);
        }
    }

    private Optional<Double> take(Response response, String found, boolean observed) {
        Representation content = Representation.of(response, found);
        if (content.unit() != null) {
            unit = IpsoUnit.named(content.unit());
        }
        if (content.value() != null && !writeFormatKnown) {
            senml = content.senml();
        }
        if (observed) {
            Integer number = response.getOptions().getObserve();
            order = number == null ? null : new NotificationOrder(number);
            restUntil = number == null || content.value() == null
                    ? null
                    : clock.uptime().plus(OBSERVED_FOR);
        }
        Optional<Double> value = Optional.ofNullable(content.value()).map(unit::fromDevice);
        sink.accept(value.orElse(null), content.time());
        return value;
    }

    private CompletableFuture<Response> put(String found, double value) {
        double own = unit.toDevice(value);
        Request request = Request.newPut();
        request.getOptions()
                .setContentFormat(senml ? MediaTypeRegistry.APPLICATION_SENML_JSON : MediaTypeRegistry.TEXT_PLAIN);
        request.setPayload(senml ? "[" + Json.text(json -> json.put("n", found).put("v", own)) + "]" : Range.show(own));
        return peer.send(request, found);
    }

    private static void check(Response response, String request) {
        if (!response.isSuccess()) {
            throw HeaterFault.refused(request + " was answered with " + response.getCode().text);
        }
    }
}
