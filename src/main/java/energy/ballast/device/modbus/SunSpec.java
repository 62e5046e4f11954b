package energy.ballast.device.modbus;

import static energy.ballast.device.modbus.WordType.F32;
import static energy.ballast.device.modbus.WordType.I16;
import static energy.ballast.device.modbus.WordType.I32;
import static energy.ballast.device.modbus.WordType.U16;

import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One poll of whichever SunSpec models a device has. Each model is read once at most, and only if it is needed. */
final class SunSpec {
    private static final int[] INVERTERS = {101, 102, 103, 111, 112, 113, 701};
    private static final int[] METERS = {201, 202, 203, 204, 211, 212, 213, 214};
    private static final int STATUS_OFF = 1;
    private static final int PORT_PV = 0;
    private static final int PORT_STORAGE = 1;

    private final Unit unit;
    private final Chain chain;
    private final Map<Chain.Model, Block> blocks = new HashMap<>();

    SunSpec(Unit unit, Chain chain) {
        this.unit = unit;
        this.chain = chain;
    }

    boolean hasMeter() {
        return chain.first(METERS).isPresent();
    }

    boolean hasInverter() {
        return chain.first(INVERTERS).isPresent() || chain.first(160).isPresent();
    }

    /** Whether model 704 has its setpoint in percent, and not in watts. */
    boolean takesPercentOnly() throws IOException {
        return from(block -> block.scaled(I32, 24, 55), 704) == null
                && from(block -> block.scaled(I16, 28, 56), 704) != null;
    }

    boolean hasStorageModel() {
        return chain.first(124, 713, 802).isPresent();
    }

    /** The state of charge that the inverter keeps by itself. */
    @Nullable
    Double reservePercent() throws IOException {
        return chain.first(124).isPresent()
                ? from(block -> block.scaled(U16, 7, 21), 124)
                : from(block -> block.scaled(U16, 10, 56), 802);
    }

    /** The state of charge. A storage model alone does not prove a battery: PV inverters publish them empty. */
    @Nullable
    Double socPercent() throws IOException {
        Double soc = from(
                block -> {
                    Double percent = block.scaled(U16, 8, 22);
                    return isZero(percent) && block.is(11, STATUS_OFF) ? null : percent;
                },
                124);
        soc = soc != null ? soc : from(block -> block.scaled(U16, 11, 56), 802);
        return soc != null
                ? soc
                : from(
                        block -> {
                            Double percent = block.scaled(U16, 4, 8);
                            return isZero(percent) && positive(block.scaled(U16, 2, 7)) == null ? null : percent;
                        },
                        713);
    }

    /** Positive when charging. An inverter's own power will not do, since it includes PV. */
    @Nullable
    Double batteryW() throws IOException {
        Double watts = from(
                block -> {
                    Double charging = modules(block, name -> name.startsWith("StCha"));
                    Double discharging = modules(block, name -> name.startsWith("StDisCha"));
                    return charging == null || discharging == null ? null : charging - discharging;
                },
                160);
        if (watts != null) {
            return watts;
        }
        Double discharge = from(block -> block.scaled(I16, 47, 63), 802);
        discharge = discharge != null ? discharge : from(block -> ports(block, PORT_STORAGE), 714);
        return discharge == null ? null : 0 - discharge;
    }

    /** With the meter's own sign, which the standard leaves open. */
    @Nullable
    Double gridW() throws IOException {
        return from(block -> block.id() > 210 ? block.number(F32, 28) : block.scaled(I16, 18, 22), METERS);
    }

    /** The inverter's output where it has no battery, and otherwise its PV inputs. */
    @Nullable
    Double pvW() throws IOException {
        Double watts = socPercent() == null && batteryW() == null && !ratedForStorage() ? inverterW() : null;
        watts = watts != null
                ? watts
                : from(block -> modules(block, name -> !name.startsWith("StCha") && !name.startsWith("StDisCha")), 160);
        return watts != null ? watts : from(block -> ports(block, PORT_PV), 714);
    }

    private boolean ratedForStorage() throws IOException {
        return chain.first(802).isPresent() || from(block -> positive(block.scaled(U16, 2, 18)), 124) != null;
    }

    private @Nullable Double inverterW() throws IOException {
        return from(
                block -> block.id() == 701
                        ? block.scaled(I16, 10, 116)
                        : block.id() > 110 ? block.number(F32, 22) : block.scaled(I16, 14, 15),
                INVERTERS);
    }

    @Nullable
    Double capacityWh() throws IOException {
        return firstOf(rating(802, 3, 53), rating(713, 2, 7), rating(120, 19, 20));
    }

    @Nullable
    Double maxChargeW() throws IOException {
        return firstOf(rating(802, 4, 54), rating(120, 23, 24), rating(702, 10, 45), rating(124, 2, 18));
    }

    @Nullable
    Double maxDischargeW() throws IOException {
        return firstOf(rating(802, 5, 54), rating(120, 25, 26), rating(702, 11, 45), rating(124, 2, 18));
    }

    /** A string of the common model, or null. */
    @Nullable
    String nameplate(int offset, int length) throws IOException {
        Block common = block(1);
        String text = common == null ? "" : common.text(offset, length);
        return text.isEmpty() ? null : text;
    }

    private @Nullable Double rating(int id, int offset, int scaleFactor) throws IOException {
        return from(block -> positive(block.scaled(U16, offset, scaleFactor)), id);
    }

    private static @Nullable Double modules(Block block, Predicate<String> named) throws IOException {
        Double sum = null;
        for (int module = 10; module + 20 <= block.size(); module += 20) {
            if (named.test(block.text(module + 1, 8))) {
                sum = add(sum, block.scaled(U16, module + 11, 4));
            }
        }
        return sum;
    }

    private static @Nullable Double ports(Block block, int type) throws IOException {
        Double sum = null;
        for (int port = 20; port + 25 <= block.size(); port += 25) {
            if (block.is(port, type)) {
                sum = add(sum, block.scaled(I16, port + 12, 17));
            }
        }
        return sum;
    }

    /** Inputs that are not fitted report "not implemented", and are left out. */
    private static @Nullable Double add(@Nullable Double sum, @Nullable Double part) {
        return sum == null || part == null ? firstOf(sum, part) : Double.valueOf(sum + part);
    }

    private static @Nullable Double firstOf(@Nullable Double... values) {
        return Arrays.stream(values).filter(Objects::nonNull).findFirst().orElse(null);
    }

    private static boolean isZero(@Nullable Double value) {
        return value != null && value == 0;
    }

    private static @Nullable Double positive(@Nullable Double value) {
        return value != null && value > 0 ? value : null;
    }

    private interface Point {
        @Nullable
        Double in(Block block) throws IOException;
    }

    private @Nullable Double from(Point point, int... ids) throws IOException {
        Block block = block(ids);
        return block == null ? null : point.in(block);
    }

    private @Nullable Block block(int... ids) throws IOException {
        Chain.Model model = chain.first(ids).orElse(null);
        if (model == null) {
            return null;
        }
        if (!blocks.containsKey(model)) {
            boolean repeats = model.id() == 160 || model.id() == 714;
            blocks.put(model, Block.read(unit, model, repeats ? 1200 : 120));
        }
        return blocks.get(model);
    }
}
