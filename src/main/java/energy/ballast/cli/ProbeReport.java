package energy.ballast.cli;

import energy.ballast.config.ModbusDevice;
import energy.ballast.device.modbus.Control;
import energy.ballast.device.modbus.Finding;
import energy.ballast.device.modbus.Profiles;
import energy.ballast.device.modbus.PvLimit;
import energy.ballast.device.modbus.Register;
import energy.ballast.format.Json;
import energy.ballast.format.Range;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Prints what a probe found, for an installer or a script. */
final class ProbeReport {
    private final Profiles profiles;
    private final ModbusDevice.Link link;
    private final @Nullable Integer baseAddress;
    private final List<Finding> findings;

    ProbeReport(Profiles profiles, ModbusDevice.Link link, @Nullable Integer baseAddress, List<Finding> findings) {
        this.profiles = profiles;
        this.link = link;
        this.baseAddress = baseAddress;
        this.findings = findings;
    }

    /** The likeliest finding is at the top level, so that a script need not search. */
    void printJson(PrintWriter out) {
        Json.print(out, json -> {
            describe(json, findings.get(0));
            json.objects("others", findings.subList(1, findings.size()), ProbeReport::describe)
                    .put("yaml", yaml());
        });
    }

    private static void describe(Json json, Finding finding) {
        Optional<Finding.Nameplate> nameplate = Optional.ofNullable(finding.nameplate());
        Optional<Finding.Storage> battery = Optional.ofNullable(finding.battery());
        json.put("unit", finding.unit())
                .put("driver", finding.driver())
                .put(
                        "manufacturer",
                        nameplate.map(Finding.Nameplate::manufacturer).orElse(null))
                .put("model", nameplate.map(Finding.Nameplate::model).orElse(null))
                .put("version", nameplate.map(Finding.Nameplate::version).orElse(null))
                .put(
                        "serial_number",
                        nameplate.map(Finding.Nameplate::serialNumber).orElse(null))
                .integers("models", nameplate.map(Finding.Nameplate::models).orElse(List.of()))
                .put("soc_percent", battery.map(Finding.Storage::socPercent).orElse(null))
                .put("battery_kw", battery.map(Finding.Storage::powerKw).orElse(null))
                .put("capacity_kwh", battery.map(Finding.Storage::capacityKwh).orElse(null))
                .put("grid_kw", finding.gridKw())
                .put("pv_kw", finding.pvKw());
    }

    void print(PrintWriter out) {
        findings.forEach(finding -> print(out, finding));
        String yaml = yaml();
        out.print(
                yaml.isEmpty()
                        ? "There is no battery, meter or PV here, so nothing to add to the site file.\n"
                        : "# For this home's entry under homes:\n" + yaml);
    }

    private void print(PrintWriter out, Finding finding) {
        Finding.Nameplate nameplate = finding.nameplate();
        if (nameplate == null) {
            out.print("Unit " + finding.unit() + ": its registers fit "
                    + profiles.named(finding.driver()).title() + "\n");
        } else {
            out.print("Unit " + finding.unit() + ": "
                    + Stream.of(nameplate.manufacturer(), nameplate.model())
                            .filter(Objects::nonNull)
                            .reduce((a, b) -> a + " " + b)
                            .orElse("a SunSpec device")
                    + "\n");
            row(out, "firmware", nameplate.version());
            row(out, "serial", nameplate.serialNumber());
            row(
                    out,
                    "models",
                    nameplate.models().stream().map(String::valueOf).collect(Collectors.joining(" "))
                            + " (SunSpec, from register " + nameplate.baseAddress() + ")");
        }
        row(out, "driver", finding.driver());
        Finding.Storage battery = finding.battery();
        row(
                out,
                "battery",
                battery == null
                        ? "none"
                        : show(battery.socPercent()) + " %, " + flow(battery.powerKw(), "charging", "discharging"));
        row(out, "grid", finding.meter() ? flow(finding.gridKw(), "importing", "exporting") : null);
        row(out, "PV", finding.pvKw() == null ? null : show(finding.pvKw()) + " kW");
        out.print("\n");
    }

    private static void row(PrintWriter out, String label, @Nullable String value) {
        if (value != null) {
            out.print(String.format(Locale.ROOT, "  %-9s %s", label, value) + "\n");
        }
    }

    private static String flow(@Nullable Double kw, String positive, String negative) {
        return kw == null
                ? "power not reported"
                : kw == 0 ? "0 kW" : (kw > 0 ? positive : negative) + " " + show(Math.abs(kw)) + " kW";
    }

    private static String show(double value) {
        return Range.show(Math.rint(1000 * value) / 1000);
    }

    private String yaml() {
        StringBuilder yaml = new StringBuilder();
        findings.stream().filter(Finding::meter).findFirst().ifPresent(meter -> {
            yaml.append("    meter:\n").append(address(meter.driver(), meter, Finding::meter));
            yaml.append("      # invert_sign: true  # if the probe says exporting while the home imports\n");
        });
        Finding first = findings.get(0);
        Finding.Storage battery = first.battery();
        if (battery != null) {
            yaml.append("    battery:\n").append(address(first.driver(), first, other -> other.battery() != null));
            yaml.append(rating("capacity_kwh", battery.capacityKwh()))
                    .append(rating("charge_kw", battery.chargeKw()))
                    .append(rating("discharge_kw", battery.dischargeKw()));
            Control control = profiles.named(first.driver()).control();
            if (control != null && control.unconfirmed()) {
                yaml.append("      # allow_unconfirmed: true  # turns on control whose sign is unconfirmed\n");
            }
        }
        findings.stream().filter(ProbeReport::hasPv).findFirst().ifPresent(pv -> yaml.append(pvBlock(pv)));
        return yaml.toString();
    }

    /** At night an inverter may report no power, and is known by its models. */
    private static boolean hasPv(Finding finding) {
        return finding.pvKw() != null
                || (finding.battery() == null
                        && models(finding).stream().anyMatch(id -> (id > 100 && id < 120) || id == 701));
    }

    private static List<Integer> models(Finding finding) {
        return finding.nameplate() == null ? List.of() : finding.nameplate().models();
    }

    private String pvBlock(Finding finding) {
        boolean sunspec = profiles.named(finding.driver()).readings().sunspec();
        List<Integer> models = models(finding);
        String driver =
                sunspec && !limits(finding.driver(), models) && models.contains(704) ? "sunspec-704" : finding.driver();
        return "    pv:\n" + address(driver, finding, ProbeReport::hasPv)
                + (limits(driver, models) ? "      # curtail: true  # lets Ballast limit it\n" : "");
    }

    private boolean limits(String driver, List<Integer> models) {
        PvLimit limit = profiles.named(driver).pvLimit();
        Register value = limit == null ? null : limit.forms().get(0).value();
        return value != null && (value.model() == null || models.contains(value.model()));
    }

    private String address(String driver, Finding finding, Predicate<Finding> sameRole) {
        String others = findings.stream()
                .filter(sameRole)
                .filter(other -> other.unit() == finding.unit() && other.nameplate() == null && !other.equals(finding))
                .map(Finding::driver)
                .collect(Collectors.joining(" or "));
        String yaml = key(
                "driver",
                driver
                        + (others.isEmpty()
                                ? ""
                                : "  # or " + others + ": compare the readings with the device's display"));
        if (link instanceof ModbusDevice.Tcp tcp) {
            yaml += key("host", scalar(tcp.host())) + key("port", String.valueOf(tcp.port()));
        } else if (link instanceof ModbusDevice.Serial line) {
            yaml += key("serial", scalar(line.device()))
                    + key("baud", String.valueOf(line.baud()))
                    + key("parity", Json.name(line.parity()))
                    + key("stop_bits", String.valueOf(line.stopBits()));
        }
        return yaml
                + key("unit", String.valueOf(finding.unit()))
                + (baseAddress == null ? "" : key("base_address", baseAddress.toString()));
    }

    private static String scalar(String text) {
        return text.matches("[\\w./-]+") ? text : "'" + text.replace("'", "''") + "'";
    }

    private static String rating(String key, @Nullable Double value) {
        return key(key, value == null ? " # fill in from the data sheet" : show(value));
    }

    private static String key(String key, String value) {
        return "      " + key + ": " + value + "\n";
    }
}
