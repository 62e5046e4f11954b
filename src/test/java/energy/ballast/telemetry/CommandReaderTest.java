package energy.ballast.telemetry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import energy.ballast.Damage;
import energy.ballast.format.BadInputException;
import energy.ballast.model.OperatorCommand;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandReaderTest {
    private static final CommandReader READER = new CommandReader(Sites.of("evora", Sites.H01, Sites.H02));

    private static OperatorCommand read(String json) {
        return READER.read(json.replace('\'', '"').getBytes(UTF_8), Sites.NOON);
    }

    @Test
    void readsEachCommand() {
        assertThat(read("{'command':'replan','valid_until':'2026-03-01T13:01:00+01:00'}"))
                .isEqualTo(new OperatorCommand.Replan());
        assertThat(read("{'id':7,'command':'override_battery','home':'h01','power_kw':-2,'minutes':30}"))
                .isEqualTo(new OperatorCommand.OverrideBattery("h01", -2, Duration.ofMinutes(30)));
        assertThat(read("{'command':'boost_heater','home':'h02','minutes':1}"))
                .isEqualTo(new OperatorCommand.BoostHeater("h02", Duration.ofMinutes(1)));
        assertThat(read("{'command':'pause_home','home':'h02','minutes':1440}"))
                .isEqualTo(new OperatorCommand.PauseHome("h02", Duration.ofDays(1)));
        assertThat(read("\uFEFF{'command':'resume_home','home':'h02'}\r\n"))
                .isEqualTo(new OperatorCommand.ResumeHome("h02"));
        assertThat(read("{'command':'away','home':'h02','until':'2026-03-15T18:00:00+01:00'}"))
                .isEqualTo(new OperatorCommand.Away("h02", Instant.parse("2026-03-15T17:00:00Z")));
    }

    @Test
    void takesAHomesIdInAnyCaseAndPassesOnTheSitesSpelling() {
        assertThat(read("{'command':'override_battery','home':'H01','power_kw':1,'minutes':30}"))
                .isEqualTo(new OperatorCommand.OverrideBattery("h01", 1, Duration.ofMinutes(30)));
        assertThat(read("{'command':'resume_home','home':'H02'}")).isEqualTo(new OperatorCommand.ResumeHome("h02"));
    }

    @Property(tries = 500, seed = "1883")
    void aDamagedCommandIsRefusedOrWithinItsLimits(@ForAll long seed) {
        byte[] payload = Damage.bytes(
                seed,
                List.of(
                        "{\"id\":\"a\",\"command\":\"override_battery\",\"home\":\"h01\",\"power_kw\":-1.5,\"minutes\":30}",
                        "{\"command\":\"pause_home\",\"home\":\"h02\",\"minutes\":5,\"valid_until\":\"2026-03-01T13:00:00Z\"}"));
        Damage.readOrRefused("", payload.length, () -> {
            assertThat(Objects.requireNonNullElse(CommandReader.id(payload), ""))
                    .hasSizeLessThanOrEqualTo(128);
            if (READER.read(payload, Sites.NOON) instanceof OperatorCommand.OverrideBattery order) {
                assertThat(order.home()).isEqualTo("h01");
                assertThat(order.powerKw()).isBetween(-2.0, 3.0);
                assertThat(order.duration()).isBetween(Duration.ofMinutes(1), Duration.ofDays(1));
            }
        });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'command':'boost_haeter'} | did you mean 'boost_heater'
            {'home':'h01'} | command: is missing
            {'command':'replan','home':'h01'} | home: unknown key
            {'command':'pause_home','home':'h09','minutes':5} | the site has no home 'h09'
            {'command':'override_battery','home':'h02','power_kw':1,'minutes':5} | h02 has no battery
            {'command':'override_battery','home':'h01','power_kw':-2.5,'minutes':5} | power_kw: must be
            {'command':'override_battery','home':'h01','power_kw':NaN,'minutes':5} | power_kw: must be a finite number
            {'command':'override_battery','home':'h01','minutes':5} | power_kw: is missing
            {'command':'boost_heater','home':'h01'} | minutes: is missing
            {'command':'boost_heater','home':'h01','minutes':0} | minutes: must be
            {'command':'boost_heater','home':'h01','minutes':1441} | minutes: must be
            {'command':'boost_heater','home':'h01','minutes':5,'minutes':6} | given twice
            {'command':'replan','id':{'a':1}} | id: must be a single value
            {'command':'replan','valid_until':'2026-03-01T11:59:00Z'} | valid_until: has passed
            {'command':'replan','valid_until':'2026-03-01 18:00'} | must be a time with its offset
            {'command':'away','home':'h02'} | until: is missing
            {'command':'away','home':'h02','until':'2026-02-28T12:00:00Z'} | until: must be within the next 366 days
            {'command':'away','home':'h02','until':'2062-03-15T12:00:00Z'} | until: must be within the next 366 days
            {'command':'away','home':'h02','until':'Sunday'} | until: must be a time with its offset
            replan | not valid JSON
            ['replan'] | must be keys with values
            """)
    void refusesWithThePlaceAndTheCause(String command, String message) {
        assertThatThrownBy(() -> read(command))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void refusesWhatIsTooLongOrTooDeep() {
        assertThatThrownBy(() -> read(" ".repeat(2049))).hasMessageContaining("limit of 2048 bytes");
        assertThatThrownBy(() -> read("[".repeat(2000))).hasMessageContaining("nested more deeply");
        assertThatThrownBy(() -> read("{'command':'replan','id':'" + "x".repeat(129) + "'}"))
                .hasMessageContaining("id: is longer than 128");
    }
}
