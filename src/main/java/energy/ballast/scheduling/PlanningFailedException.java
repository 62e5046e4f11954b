package energy.ballast.scheduling;

/** The solver gave no plan, or one that the check rejects. The message can be shown in an alarm. */
public final class PlanningFailedException extends Exception {
    PlanningFailedException(String message) {
        super(message);
    }

    PlanningFailedException(String message, Throwable cause) {
        super(message, cause);
    }
}
