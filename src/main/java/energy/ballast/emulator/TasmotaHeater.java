package energy.ballast.emulator;

import energy.ballast.config.HeaterDevice;
import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.format.Json;
import energy.ballast.model.TimeSource;
import energy.ballast.replay.SimulatedTank;
import java.time.Duration;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Tasmota on a metering relay with a DS18B20 probe, with its factory settings. */
final class TasmotaHeater extends MqttHeater {
    private static final Duration TELE_PERIOD = Duration.ofMinutes(5);
    private static final int RETURN_TO_ON = 5;

    private static final int OVERTEMP_C = 90;
    private static final Pattern TIMED_OFF = Pattern.compile("(\\d{1,9}),OFF");

    private final HeaterDevice.Tasmota device;
    private final int relay;
    private final String powerName;
    private int powerOnState = 3;
    private int pulseTime;
    /** Whether the timer is that of TimedPower. */
    private boolean timedPower;

    TasmotaHeater(HeaterDevice.Tasmota device, SimulatedTank tank, TimeSource clock, MqttLink link) {
        super(tank, clock, link);
        this.device = device;
        relay = device.relay() == null ? 1 : device.relay();
        powerName = device.relay() == null ? "POWER" : "POWER" + relay;
    }

    @Override
    void listen() {
        on(
                "cmnd/" + device.topic() + "/+",
                message -> run(
                        message.topic().substring(message.topic().lastIndexOf('/') + 1),
                        message.text().strip()));
    }

    @Override
    void announce(boolean online) {
        retain("tele/" + device.topic() + "/LWT", online ? "Online" : "Offline");
    }

    private void run(String typed, String argument) {
        String command = typed.toUpperCase(Locale.ROOT);
        OptionalInt number =
                argument.matches("\\d{1,5}") ? OptionalInt.of(Integer.parseInt(argument)) : OptionalInt.empty();
        if (isForRelay(command, "POWER")) {
            power(argument.toUpperCase(Locale.ROOT));
        } else if (command.equals("POWERONSTATE")) {
            powerOnState = number.stream()
                    .filter(value -> value <= RETURN_TO_ON)
                    .findAny()
                    .orElse(powerOnState);
            result(json -> json.put("PowerOnState", powerOnState));
        } else if (isForRelay(command, "PULSETIME")) {
            number.ifPresent(value -> {
                pulseTime = value;
                setTimer(pulse());
            });
            long left = timerLeft().toSeconds();
            result(json -> json.object(
                    "PulseTime" + relay,
                    pulse -> pulse.put("Set", pulseTime).put("Remaining", left > 11 ? left + 100 : 10 * left)));
        } else if (command.equals("STATUS") && (argument.equals("10") || argument.equals("8"))) {
            publish("stat/" + device.topic() + "/STATUS" + argument, json -> json.object("StatusSNS", this::sensors));
        } else if (command.equals("STATUS") && argument.equals("11")) {
            publish(
                    "stat/" + device.topic() + "/STATUS11",
                    json -> json.object("StatusSTS", sts -> sts.put(powerName, state())));
        } else if (command.equals("SETOPTION42")) {
            result(json -> json.put("SetOption42", OVERTEMP_C));
        } else if (command.equals("TIMEDPOWER") || command.equals("TIMEDPOWER" + relay)) {
            timedPower(command.equals("TIMEDPOWER"), TIMED_OFF.matcher(argument));
        } else if (command.equals("BACKLOG")) {
            Pattern.compile(";")
                    .splitAsStream(argument)
                    .map(line -> (line.strip() + " ").split(" ", 2))
                    .filter(words -> !words[0].equalsIgnoreCase("Backlog"))
                    .forEach(words -> run(words[0], words[1].strip()));
        } else {
            result(json -> json.put("Command", "Unknown"));
        }
    }

    private boolean isForRelay(String command, String name) {
        return command.equals(name + relay) || (relay == 1 && command.equals(name));
    }

    private void power(String argument) {
        switch (argument) {
            case "ON", "1", "TRUE" -> switchTo(true);
            case "OFF", "0", "FALSE" -> switchTo(false);
            case "TOGGLE", "2" -> switchTo(!tank.supplied());
            default -> showPower();
        }
    }

    private void timedPower(boolean query, Matcher off) {
        if (off.matches()) {
            switchTo(false);
            timedPower = true;
            setTimer(Duration.ofMillis(Long.parseLong(off.group(1))));
            return;
        }
        if (!query && timedPower) {
            timedPower = false;
            setTimer(Duration.ZERO);
        }
        result(json -> json.put("TimedPower", query ? "Empty" : "Done"));
    }

    private void switchTo(boolean on) {
        if (!timedPower) {
            setTimer(on == restsOn() ? Duration.ZERO : pulse());
        }
        flip(on);
        protect();
    }

    @Override
    void flip(boolean on) {
        tank.supply(on);
        showPower();
    }

    private boolean restsOn() {
        return powerOnState == RETURN_TO_ON;
    }

    private Duration pulse() {
        return pulseTime > 111 ? Duration.ofSeconds(pulseTime - 100) : Duration.ofMillis(100L * pulseTime);
    }

    @Override
    void timerEnded() {
        boolean on = timedPower || restsOn();
        timedPower = false;
        switchTo(on);
    }

    private void showPower() {
        result(json -> json.put(powerName, state()));
        publish("stat/" + device.topic() + "/" + powerName, state());
    }

    private String state() {
        return tank.supplied() ? "ON" : "OFF";
    }

    private void result(Consumer<Json> fields) {
        publish("stat/" + device.topic() + "/RESULT", fields);
    }

    private void sensors(Json json) {
        Double secondC = tank.secondC();
        if (device.secondSensor() != null && secondC != null) {
            json.object(device.secondSensor(), probe -> probe.put("Temperature", secondC));
        }
        json.object(
                        device.sensor() == null ? "DS18B20" : device.sensor(),
                        probe -> probe.put("Temperature", temperatureC()))
                .object("ANALOG", board -> board.put("Temperature", overheated() ? OVERTEMP_C + 1 : 40))
                .object("ENERGY", energy -> energy.put("Power", powerW()))
                .put("TempUnit", "C");
    }

    @Override
    void report() {
        if (reportDue(TELE_PERIOD)) {
            publish("tele/" + device.topic() + "/STATE", json -> json.put(powerName, state()));
            publish("tele/" + device.topic() + "/SENSOR", this::sensors);
        }
    }
}
