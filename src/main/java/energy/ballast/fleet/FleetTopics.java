package energy.ballast.fleet;

import energy.ballast.model.Internal;

/** Where a fleet's messages go. */
@Internal
public record FleetTopics(String fleet) {
    public static final String OFFER = "offer";
    public static final String STATE = "state";
    public static final String ANSWER = "answer";

    /** With its final slash. */
    public String prefix() {
        return "ballast-fleet/" + fleet + "/";
    }

    public String request() {
        return prefix() + "request";
    }

    public String up(String site, String kind) {
        return prefix() + "gateways/" + site + "/up/" + kind;
    }

    public String dispatch(String site) {
        return prefix() + "gateways/" + site + "/down/dispatch";
    }

    /** The site whose topic this is. */
    public String siteOf(String topic) {
        return topic.split("/", -1)[3];
    }
}
