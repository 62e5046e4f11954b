package energy.ballast.device.coap;

import energy.ballast.device.Payload;
import java.util.List;
import java.util.Objects;
import org.eclipse.californium.core.coap.MediaTypeRegistry;
import org.eclipse.californium.core.coap.Response;
import org.jspecify.annotations.Nullable;

/** A resource's value as text or as SenML JSON (RFC 8428). {@code unit} and {@code time} are there only in SenML; a time of 0 is now. */
record Representation(@Nullable Double value, @Nullable String unit, double time, boolean senml) {
    static boolean isReadable(int format) {
        return switch (format) {
            case MediaTypeRegistry.UNDEFINED,
                    MediaTypeRegistry.TEXT_PLAIN,
                    MediaTypeRegistry.APPLICATION_JSON,
                    MediaTypeRegistry.APPLICATION_SENML_JSON -> true;
            default -> false;
        };
    }

    static Representation of(Response response, String path) {
        boolean readable =
                response.isSuccess() && isReadable(response.getOptions().getContentFormat());
        return readable ? parse(Payload.of(response.getPayload()), path) : new Representation(null, null, 0, false);
    }

    /** Of several records, takes the newest whose name ends as {@code path} does. */
    static Representation parse(Payload payload, String path) {
        List<Payload> records = payload.items();
        if (records.isEmpty()) {
            return new Representation(number(payload), null, 0, false);
        }
        Representation found = new Representation(null, null, 0, true);
        double newest = Double.NEGATIVE_INFINITY;
        Base base = new Base("", null, 0, 0);
        for (Payload record : records) {
            base = base.after(record);
            String name =
                    base.name() + Objects.requireNonNullElse(record.get("n").text(), "");
            double time =
                    base.time() + Objects.requireNonNullElse(record.get("t").number(), 0.0);
            boolean valued = record.get("v").exists() || record.get("vb").exists();
            if (valued
                    && time >= newest
                    && (names(name, path) || (records.size() == 1 && !name.matches(".*\\b5\\d{3}")))) {
                Double value = number(record.get(record.get("v").exists() ? "v" : "vb"));
                String unit = record.get("u").exists() ? record.get("u").text() : base.unit();
                found = new Representation(value == null ? null : value + base.value(), unit, time, true);
                newest = time;
            }
        }
        return found;
    }

    /** A name may have the device's own prefix, or be the resource's number alone. */
    private static boolean names(String name, String path) {
        String[] ours = path.split("/", -1);
        String[] theirs = name.substring(name.lastIndexOf(':') + 1).split("/", -1);
        for (int back = 1; back <= Math.min(3, Math.min(ours.length, theirs.length)); back++) {
            String part = theirs[theirs.length - back];
            if (!part.equals(ours[ours.length - back]) && (back == 1 || part.matches("\\d+"))) {
                return false;
            }
        }
        return true;
    }

    private static @Nullable Double number(Payload payload) {
        Double number = payload.number();
        Boolean flag = payload.flag();
        if (number != null || flag == null) {
            return number;
        }
        return flag ? 1.0 : 0.0;
    }

    /** The base fields, each of which holds until a later record gives it again. */
    private record Base(String name, @Nullable String unit, double time, double value) {
        Base after(Payload record) {
            return new Base(
                    Objects.requireNonNullElse(record.get("bn").text(), name),
                    record.get("bu").exists() ? record.get("bu").text() : unit,
                    Objects.requireNonNullElse(record.get("bt").number(), time),
                    Objects.requireNonNullElse(record.get("bv").number(), value));
        }
    }
}
