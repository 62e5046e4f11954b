package energy.ballast.device.modbus;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.device.FullLedger;
import energy.ballast.model.PvCommand;
import energy.ballast.web.report.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Every address and value here is a literal from the devices' documents. */
class PvLimitTest {
    private static final double NONE = Double.POSITIVE_INFINITY;

    static List<String> limited() {
        return Profiles.shipped().names().stream()
                .filter(name -> Profiles.shipped().named(name).pvLimit() != null)
                .toList();
    }

    /** The command is 2 kW of output, or 1 kW of export. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            sunspec           | 40234=600 40232=2500 40236=1 | 40236=0 40232=10000 40234=0
            fronius-gen24     | 40234=600 40232=2500 40236=1 | 40236=0 40232=10000 40234=0
            sunspec-704       | 40293=1000 40294=1 40295=0,600 40292=250 40291=1 | 40291=0 40292=1000 40295=0,0 40294=0 40293=0
            victron-gx        | 2722=0,1000          | 2722=-1,-1
            sungrow-sh        | 13073=1000 13086=170 | 13086=85 13073=8000
            huawei-luna2000   | 47418=125 47415=7    | 47415=0 47418=0
            solaredge         | 61441=25             | 61441=100
            kostal-plenticore | 40217=25 40221=1     | 40217=100
            deye-single-phase | 245=1000             | 245=8000
            """)
    void eachMakeGetsTheLimitThatItHas(String driver, String limit, String release) {
        PvRig rig = new PvRig(driver);
        assertThat(rig.readKw()).isEqualTo(0.8);
        assertThat(rig.pv.controllable()).isTrue();
        assertThat(rig.pv.apply(new PvCommand(2, 1)).join()).isTrue();
        assertThat(rig.bank.takeWrites()).containsExactly(limit.split(" "));
        assertThat(rig.ledger.forced()).isTrue();
        assertThat(rig.release()).containsExactly(release.split(" "));
        assertThat(rig.ledger.forced()).isFalse();
    }

    @ParameterizedTest
    @MethodSource("limited")
    void theRegistersDependOnTheLastLimitAlone(String driver) {
        for (double last : new double[] {NONE, 0, 1, 6}) {
            PvRig direct = new PvRig(driver);
            direct.limit(last);
            for (double first : new double[] {NONE, 0, 1, 6}) {
                for (boolean crash : List.of(false, true)) {
                    PvRig rig = new PvRig(driver);
                    rig.limit(first);
                    (crash ? rig.restart() : rig).limit(last);
                    assertThat(rig.bank.holding())
                            .as("%s, then %s", first, last)
                            .isEqualTo(direct.bank.holding());
                }
            }
        }
    }

    /** The link fails before or after each write in turn, and the gateway dies with it. */
    @ParameterizedTest
    @MethodSource("limited")
    void aLimitCutShortAnywhereIsUndoneAtTheNextStart(String driver) {
        for (int cut = 0; cut < 26; cut++) {
            PvRig rig = new PvRig(driver);
            int[] left = {cut};
            rig.unit = new Unit() {
                @Override
                public int[] read(Table table, int address, int count) throws IOException {
                    pass(0);
                    return rig.bank.read(table, address, count);
                }

                @Override
                public void write(int address, int... words) throws IOException {
                    pass(1);
                    rig.bank.write(address, words);
                    pass(1);
                }

                private void pass(int steps) throws IOException {
                    left[0] -= steps;
                    if (left[0] < 0) {
                        throw new IOException("no reply");
                    }
                }
            };
            assertThat(afterTwoLimitsAndACleanStart(rig).bank.holding())
                    .as("cut at %d", cut)
                    .isEqualTo(PvRig.inverter(driver).holding());
        }
    }

    /** A device may store a value and then fail. That value must not pass for the grid operator's. */
    @ParameterizedTest
    @MethodSource("limited")
    void aWriteThatIsStoredButAnsweredWithAFailureIsUndoneToo(String driver) {
        for (int spoilt = 0; spoilt < 12; spoilt++) {
            PvRig rig = new PvRig(driver);
            int[] left = {spoilt};
            rig.unit = new Unit() {
                @Override
                public int[] read(Table table, int address, int count) throws IOException {
                    return rig.bank.read(table, address, count);
                }

                @Override
                public void write(int address, int... words) throws IOException {
                    rig.bank.write(address, words);
                    if (left[0]-- == 0) {
                        throw new Refusal(Refusal.DEVICE_FAILURE, address);
                    }
                }
            };
            assertThat(afterTwoLimitsAndACleanStart(rig).bank.holding())
                    .as("write %d", spoilt)
                    .isEqualTo(PvRig.inverter(driver).holding());
        }
    }

    private static PvRig afterTwoLimitsAndACleanStart(PvRig rig) {
        rig.restart().tick(3);
        rig.tick(1);
        rig.tick(NONE);
        rig.unit = rig.bank;
        rig.restart().release();
        return rig;
    }

    /** Evcc 30068. */
    @Test
    void aStandingLimitIsNeverRaisedNorErased() {
        PvRig rig =
                new PvRig("huawei-luna2000", PvRig.inverter("huawei-luna2000").set(47415, 7, 0, 0, 700));
        assertThat(rig.release()).isEmpty();
        assertThat(rig.bank.reads()).as("a release has nothing to look for").isZero();
        assertThat(rig.limit(7)).as("70 % is lower").isEmpty();
        assertThat(rig.limit(2)).containsExactly("47418=250", "47415=7");
        assertThat(rig.limit(7)).containsExactly("47418=700");
        rig.limit(2);
        assertThat(rig.restart().release()).containsExactly("47418=700");
    }

    @Test
    void aStandingLimitKeepsItsForm() {
        Bank bank = PvRig.inverter("huawei-luna2000");
        PvRig watts = new PvRig("huawei-luna2000", bank.set(47415, 6, 0, 3000));
        assertThat(watts.limit(2)).containsExactly("47416=0,2000", "47415=6");
        assertThat(watts.release()).containsExactly("47416=0,3000");
        assertThat(new PvRig("huawei-luna2000", bank.set(47415, 5)).limit(2))
                .as("zero export")
                .isEmpty();
        assertThat(new PvRig("huawei-luna2000", bank.set(47415, 1)).fail(2)).contains("something else limits it");
        assertThat(bank.takeWrites()).isEmpty();
    }

    @Test
    void aTimerRenewsOurLimitButNeverEndsTheirs() {
        PvRig rig = new PvRig("sunspec");
        rig.limit(2);
        List<String> writes = new ArrayList<>();
        for (int tick = 0; tick < 20; tick++) {
            writes.addAll(rig.limit(2));
        }
        assertThat(writes).as("in ten minutes").containsExactly("40232=2500", "40236=1", "40232=2500", "40236=1");

        rig.bank.set(40232, 6000);
        assertThat(rig.limit(2)).as("the operator sets 60 %").containsExactly("40234=0", "40232=2500", "40236=1");
        assertThat(rig.release()).as("and it stays on").containsExactly("40232=6000");
        assertThat(rig.limit(2)).containsExactly("40232=2500", "40236=1");
    }

    @Test
    void aLimitSetWhileTheGatewayWasDeadStays() {
        PvRig rig = new PvRig("sungrow-sh");
        assertThat(rig.limit(0)).as("not 0, which the operator may write").contains("13073=1");
        rig.bank.set(13073, 0);
        assertThat(rig.restart().release()).isEmpty();
        assertThat(List.of(rig.bank.get(13073), rig.bank.get(13086))).containsExactly(0, 0xAA);
        assertThat(rig.ledger.forced()).isFalse();
    }

    /** The operator's writes come between ours, and so do crashes. */
    @Property(tries = 40, seed = "3")
    void whateverHappensTheOperatorsLimitHolds(@ForAll long seed) {
        Random random = new Random(seed);
        PvRig rig = new PvRig("sungrow-sh");
        int operatorW = -1;
        for (int tick = 0; tick < 100; tick++) {
            if (random.nextInt(8) == 0) {
                operatorW = List.of(-1, 0, 2401, 4801).get(random.nextInt(4));
                if (operatorW < 0) {
                    rig.bank.set(13086, 0x55);
                } else {
                    rig.bank.set(13073, operatorW).set(13086, 0xAA);
                }
            }
            double kw = random.nextInt(4) == 0 ? NONE : random.nextInt(80) / 10.0;
            (random.nextInt(6) == 0 ? rig.restart() : rig).tick(kw);
            assertThat(rig.pv.writeFault()).isEmpty();
            int presentW = rig.bank.get(13086) == 0xAA ? rig.bank.get(13073) : -1;
            if (kw == NONE) {
                assertThat(presentW).isEqualTo(operatorW);
            } else if (operatorW >= 0) {
                assertThat(presentW).isBetween(0, operatorW);
            }
        }
    }

    @Test
    void aValueThatTheDeviceRoundsIsStillOurs() {
        PvRig rig = new PvRig("deye");
        rig.unit = new Unit() {
            @Override
            public int[] read(Table table, int address, int count) throws IOException {
                return rig.bank.read(table, address, count);
            }

            @Override
            public void write(int address, int... words) throws IOException {
                rig.bank.write(address, words[0] / 100 * 100);
            }
        };
        assertThat(rig.restart().limit(1.25)).containsExactly("143=1200");
        assertThat(rig.limit(1.25)).isEmpty();
        assertThat(rig.restart().release()).containsExactly("143=8000");
    }

    @Test
    void aWriteThatShowsLateIsWaitedForAndOneThatNeverShowsIsAFault() {
        PvRig rig = new PvRig("deye");
        rig.bank.ignore(143, true);
        assertThat(rig.tick(2)).isFalse();
        rig.bank.set(143, 2000).takeWrites();
        assertThat(rig.limit(2)).isEmpty();

        assertThat(List.of(rig.tick(1), rig.tick(1))).containsOnly(false);
        assertThat(rig.fail(1)).contains("does not show it");
        rig.bank.ignore(143, false);
        rig.release();
        assertThat(rig.bank.get(143)).isEqualTo(8000);
    }

    @Test
    void aTimerThatIsMissingOrReadOnlyIsDoneWithout() {
        Bank missing = PvRig.inverter("sunspec").set(40234, 0xFFFF);
        Bank readOnly = PvRig.inverter("sunspec").refuse(40234, Refusal.ILLEGAL_ADDRESS);
        for (Bank bank : List.of(missing, readOnly)) {
            PvRig rig = new PvRig("sunspec", bank);
            assertThat(rig.limit(2)).containsExactly("40232=2500", "40236=1");
            assertThat(rig.limit(2)).isEmpty();
            assertThat(rig.release()).containsExactly("40236=0", "40232=10000");
        }
    }

    @Test
    void whatCannotBeReadOrSavedIsNotWritten() {
        PvRig full = new PvRig("sungrow-sh");
        full.ledger = new FullLedger();
        PvRig blank = new PvRig("sunspec", PvRig.inverter("sunspec").set(40232, 0xFFFF));
        PvRig unrated = new PvRig("sunspec", PvRig.inverter("sunspec").set(40151, 0xFFFF));
        Map.of(full.restart(), "the disk is full", blank, "does not implement WMaxLimPct", unrated, "no power in WMax")
                .forEach((rig, why) -> {
                    assertThat(rig.fail(2)).contains(why);
                    assertThat(rig.bank.takeWrites()).isEmpty();
                });
    }

    @Test
    void withoutCurtailItOnlyUndoesWhatAnEarlierRunLeft() {
        PvRig rig = new PvRig("deye");
        rig.limit(1);
        rig.curtail = false;
        assertThat(rig.restart().pv.controllable()).isFalse();
        assertThat(rig.release()).containsExactly("143=8000");
        assertThat(rig.tick(1)).isFalse();
        assertThat(rig.bank.takeWrites()).isEmpty();
    }

    @Test
    void aStoredLimitIsWrittenRarelyAndIsNeverTooHigh() {
        PvRig rig = new PvRig("deye");
        Random noise = new Random(1);
        for (int tick = 0; tick < 8 * 120; tick++) {
            double kw = 1 + 2 * noise.nextDouble();
            rig.tick(kw);
            assertThat(rig.bank.get(143)).isLessThanOrEqualTo((int) (1000 * kw));
        }
        assertThat(rig.ledger.flashWrites())
                .as("of 960 limits, with 44 credits")
                .isLessThan(3 * 44);
        assertThat(rig.release()).endsWith("143=8000");
    }

    @Test
    void aMeterOnTheInvertersLineReadsPv() {
        PvRig rig = new PvRig("eastron-sdm630", new Bank().input(52, 0xC496, 0));
        assertThat(rig.readKw()).as("the wrong way round").isNull();
        rig.invertSign = true;
        assertThat(rig.restart().readKw()).isEqualTo(1.2);
        assertThat(rig.pv.controllable()).isFalse();
    }

    @Test
    void aShutdownTriesAReleaseThatWasRefusedHoweverOften() {
        PvRig rig = new PvRig("deye", Devices.of("deye"));
        rig.limit(1);
        rig.bank.refuse(143, Refusal.BUSY);
        for (int tick = 0; tick < 10; tick++) {
            rig.fail(Double.POSITIVE_INFINITY);
        }
        rig.bank.refuse(143, 0);

        rig.pv.endBackOff();

        assertThat(rig.pv.apply(PvCommand.RELEASE).join()).isTrue();
        assertThat(rig.bank.takeWrites()).containsExactly("143=8000");
    }
}
