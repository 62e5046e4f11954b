package energy.ballast.config;

import energy.ballast.config.HeaterDevice.TopicField;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.Internal;
import java.time.Duration;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A battery behind a program that speaks MQTT, such as Home Assistant.
 *
 * @param power null if nothing reports it
 * @param commandTopic null if it is only read
 * @param modes the windows that the program can make, release among them
 */
@Internal
public record MqttBattery(
        TopicField soc,
        MqttMeter.@Nullable Part power,
        @Nullable String commandTopic,
        Set<BatteryCommand.Intent> modes,
        Duration maxAge)
        implements Endpoint {}
