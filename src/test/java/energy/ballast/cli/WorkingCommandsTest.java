package energy.ballast.cli;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.model.Timeline;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** What a file leaves open is never guessed: the refusal prints the commands that settle it. */
class WorkingCommandsTest extends ImportRig {
    @Test
    void aBlankFirstHeaderIsTheTimesAndAnotherNameLeavesTheQuantityOpen() throws IOException {
        String text = ",h01\n2026-01-13 11:00:00,0.4\n2026-01-13 11:30:00,0.7\n";
        assertThat(load(write("load_kw.csv", text)).exitCode()).isZero();
        Run refused = load(write("frame.csv", text));
        assertThat(refused.err())
                .contains(
                        "If it is load and the numbers are kW:",
                        "If it is PV and the numbers are kWh in each interval:");
        follow(refused, 3);
        assertStored(steps("2026-01-13T10:00", 30, 0.4, 0.7), steps("2026-01-13T10:00", 30, 0.8, 1.4));
    }

    @Test
    void endsOverAClockChangeNeedTheOption() throws IOException {
        Run refused = load(
                write(
                        "load_kw.csv",
                        "Time,h01\n2026-10-25 01:00,1\n2026-10-25 02:00,2\n2026-10-25 03:00,3\n2026-10-25 03:00,4\n2026-10-25 04:00,5\n"));
        assertThat(commands(refused)).singleElement().asString().endsWith("--stamps end");
        follow(refused, 0);
        assertStored(steps("2026-10-24T22:00", 60, 1, 2, 3, 4, 5), Timeline.EMPTY);
    }

    @Test
    void aPortalThatGivesTheRepeatedHourOnceNeedsNoEditing() throws IOException {
        Run run = imported(
                "load_kw.csv",
                "Time,h01\n2026-10-25 00:00,1\n2026-10-25 01:00,2\n2026-10-25 02:00,3\n2026-10-25 03:00,4\n2026-10-25 04:00,5\n");
        assertThat(run.err()).contains("clock change on 2026-10-25");
        assertStored(steps("2026-10-24T22:00", 60, 1, 2, NaN, NaN, 4, 5), Timeline.EMPTY);
    }

    @Test
    void everyOpenQuestionIsSettledInOneMessageAndEachAnswerWorks() throws IOException {
        Run refused = load(write("in/load_kw.csv", "start;h01\n01/02/2026 01:00;1.250\n01/02/2026 02:00;2\n")
                .getParent());
        assertThat(commands(refused))
                .as("1250 kW is no answer")
                .hasSize(2)
                .allMatch(command -> command.endsWith("--decimal point"));
        follow(refused, 0);
        follow(refused, 1);
        assertStored(
                steps("2026-01-02T00:00", 60, 1.25, 2).updatedBy(steps("2026-02-01T00:00", 60, 1.25, 2)),
                Timeline.EMPTY);
    }

    @Test
    void pricesPrintsItsCommandsToo() throws IOException {
        Path file = write(
                "raw_today.json",
                "[{\"start\":\"2026-01-13T10:00:00Z\",\"end\":\"2026-01-13T11:00:00Z\",\"value\":31}]");
        Run refused = Run.of(PricesCommand.class, "prices", file.toString());
        assertThat(follow(refused, 1).out()).endsWith(",0.31\n");
    }

    @Test
    void skippedColumnsAreNotLookedAt() throws IOException {
        Path file = write(
                "load_kw.csv",
                "start,serial,h01,note (A),note,total\n2026-01-13T10:00Z,SN-1,0.5,1,\"1,5\",9000\n2026-01-13T11:00Z,SN-1,1.5,x,2 of 3,-4\n");
        assertThat(commands(load(file))).singleElement().asString().endsWith("--skip-unknown-homes");
        follow(load(file), 0);
        assertStored(steps("2026-01-13T10:00", 60, 0.5, 1.5), Timeline.EMPTY);
    }
}
