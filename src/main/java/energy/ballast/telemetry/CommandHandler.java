package energy.ballast.telemetry;

import energy.ballast.model.OperatorCommand;
import java.util.Optional;

/** The gateway's side of operator commands. Its methods are called in turn, on a thread of their own. */
public interface CommandHandler {
    /** Carries out a valid command, or returns why not. */
    Optional<String> execute(OperatorCommand command);

    /** Keeps a command, valid or not, as it arrived, with the answer that it got. */
    void record(String request, boolean accepted, String answer);
}
