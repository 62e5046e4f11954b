package energy.ballast.emulator;

import energy.ballast.config.HeaterDevice;
import energy.ballast.device.Payload;
import energy.ballast.format.Json;
import energy.ballast.format.Range;
import energy.ballast.model.TimeSource;
import energy.ballast.replay.SimulatedTank;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.eclipse.californium.core.CoapResource;
import org.eclipse.californium.core.coap.CoAP.ResponseCode;
import org.eclipse.californium.core.coap.MediaTypeRegistry;
import org.eclipse.californium.core.server.resources.CoapExchange;
import org.eclipse.californium.core.server.resources.Resource;
import org.jspecify.annotations.Nullable;

/** A thermostat with observable IPSO resources, as text or, if that is asked for, as SenML. */
final class CoapHeater extends HeaterEndpoint {
    private static final double MAX_SETPOINT_C = 95;
    private final List<Quantity> quantities = new ArrayList<>();

    CoapHeater(HeaterDevice.Coap device, SimulatedTank tank, TimeSource clock, Resource root) {
        super(tank, clock);
        String prefix = device.pathPrefix() + "/";
        HeaterDevice.Resources paths = device.resources();
        mount(
                root,
                prefix + Objects.requireNonNullElse(paths.temperature(), "3303/0/5700"),
                name -> new Quantity(name, "Cel", this::temperatureC, 0.5));
        mount(root, prefix + Objects.requireNonNullElse(paths.setpoint(), "3308/0/5900"), Setpoint::new);
        mount(
                root,
                prefix + Objects.requireNonNullElse(paths.power(), "3305/0/5800"),
                name -> new Quantity(name, "W", this::powerW, 500));
        mount(root, prefix + "3306/0/5850", name -> new Quantity(name, null, () -> powerW() > 0 ? 1 : 0, 1));
    }

    private void mount(Resource root, String path, Function<String, Quantity> leaf) {
        List<String> names = Pattern.compile("/")
                .splitAsStream(path)
                .filter(name -> !name.isEmpty())
                .toList();
        Resource parent = root;
        for (String name : names.subList(0, names.size() - 1)) {
            if (parent.getChild(name) == null) {
                parent.add(new CoapResource(name, false));
            }
            parent = parent.getChild(name);
        }
        Quantity quantity = leaf.apply(names.get(names.size() - 1));
        parent.add(quantity);
        quantities.add(quantity);
    }

    @Override
    void report() {
        quantities.forEach(Quantity::notifyIfChanged);
    }

    /** A number, or a flag if it has no unit. Observers hear of it when it has moved by {@code step}. */
    private class Quantity extends CoapResource {
        private final @Nullable String unit;
        private final DoubleSupplier value;
        private final double step;
        private double sent;

        Quantity(String name, @Nullable String unit, DoubleSupplier value, double step) {
            super(name);
            this.unit = unit;
            this.value = value;
            this.step = step;
            setObservable(true);
            getAttributes().setObservable();
            getAttributes().addContentType(MediaTypeRegistry.TEXT_PLAIN);
            getAttributes().addContentType(MediaTypeRegistry.APPLICATION_SENML_JSON);
        }

        void notifyIfChanged() {
            if (Math.abs(value.getAsDouble() - sent) >= step) {
                changed();
            }
        }

        @Override
        public void handleGET(CoapExchange exchange) {
            receive(() -> {
                sent = value.getAsDouble();
                switch (exchange.getRequestOptions().getAccept()) {
                    case MediaTypeRegistry.UNDEFINED, MediaTypeRegistry.TEXT_PLAIN ->
                        content(exchange, Range.show(sent), MediaTypeRegistry.TEXT_PLAIN);
                    case MediaTypeRegistry.APPLICATION_SENML_JSON ->
                        content(exchange, "[" + Json.text(this::senml) + "]", MediaTypeRegistry.APPLICATION_SENML_JSON);
                    default -> exchange.respond(ResponseCode.NOT_ACCEPTABLE);
                }
            });
        }

        private void senml(Json json) {
            json.put("bn", getPath()).put("n", getName());
            if (unit == null) {
                json.put("vb", sent != 0);
            } else {
                json.put("u", unit).put("v", sent);
            }
        }

        private void content(CoapExchange exchange, String payload, int format) {
            send(payload, text -> exchange.respond(ResponseCode.CONTENT, text, format));
        }
    }

    private final class Setpoint extends Quantity {
        Setpoint(String name) {
            super(name, "Cel", tank::setpointC, 0.1);
        }

        @Override
        public void handlePUT(CoapExchange exchange) {
            receive(() -> {
                Payload payload = Payload.of(exchange.getRequestPayload());
                Double celsius = (payload.items().isEmpty() ? payload : payload.at("0.v")).number();
                boolean valid = celsius != null && celsius > 0 && celsius <= MAX_SETPOINT_C;
                if (celsius != null && valid) {
                    tank.setThermostat(celsius);
                }
                send("", text -> exchange.respond(valid ? ResponseCode.CHANGED : ResponseCode.BAD_REQUEST));
            });
        }
    }
}
