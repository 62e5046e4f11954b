package energy.ballast.model;

import org.jspecify.annotations.Nullable;

/** A command, the power that it should bring about (null when released), and the rule that bound it. */
public record Decision<C>(C command, @Nullable Double setpointKw, Reason reason) {}
