package energy.ballast.config;

import energy.ballast.model.Internal;
import java.time.Duration;

/** Where a meter, a battery or a PV inverter answers. */
@Internal
public sealed interface Endpoint permits ModbusDevice, MqttMeter, MqttBattery {
    /** After this long a reading is stale. */
    Duration maxAge();
}
