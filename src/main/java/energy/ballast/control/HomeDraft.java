package energy.ballast.control;

import energy.ballast.model.Reason;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjDoubleConsumer;
import java.util.function.ToDoubleFunction;

/** One home's drafts while the rules that span devices and homes work on them. It lives for one decision. */
final class HomeDraft {
    private final HomeContext context;
    private final List<Draft> drafts = new ArrayList<>();

    /** A commanded store, with what the rest of its home draws. */
    record Store(Draft.Adjustable draft, Setpoint setpoint, double othersKw) {
        double powerKw() {
            return setpoint.powerKw(othersKw);
        }

        void moveTo(double targetKw, Reason rule) {
            draft.adjust(setpoint.movedTo(targetKw, rule, othersKw));
        }
    }

    HomeDraft(HomeContext context) {
        this.context = context;
        for (DeviceWatch.View device : context.view().devices()) {
            drafts.add(device.draft(context, drafts));
        }
    }

    HomeContext context() {
        return context;
    }

    double baseKw() {
        return context.baseKw(drafts);
    }

    double exchangeKw(Draft.Guess guess) {
        return context.exchangeKw(guess, drafts);
    }

    double sum(ToDoubleFunction<Draft> powerKw) {
        double sumKw = 0;
        for (Draft draft : drafts) {
            sumKw += powerKw.applyAsDouble(draft);
        }
        return sumKw;
    }

    /** The stores of some homes that the rules can move. */
    static List<Store> stores(List<HomeDraft> homes, Draft.Guess guess) {
        List<Store> stores = new ArrayList<>();
        for (HomeDraft home : homes) {
            home.forEach(guess, (draft, othersKw) -> {
                if (draft instanceof Draft.Adjustable store && store.setpoint() != null) {
                    stores.add(new Store(store, store.setpoint(), othersKw));
                }
            });
        }
        return stores;
    }

    /** The drafts of some homes that have a capability. */
    static <D extends Draft> List<D> all(List<HomeDraft> homes, Class<D> capability) {
        List<D> found = new ArrayList<>();
        for (HomeDraft home : homes) {
            for (Draft draft : home.drafts) {
                if (capability.isInstance(draft)) {
                    found.add(capability.cast(draft));
                }
            }
        }
        return found;
    }

    Verdict conclude() {
        Verdict verdict = new Verdict();
        forEach(Draft.Guess.LIKELY, (draft, othersKw) -> draft.conclude(verdict, othersKw));
        return verdict;
    }

    /** Visits each draft with what the base load and the drafts before it draw. */
    private void forEach(Draft.Guess guess, ObjDoubleConsumer<Draft> visit) {
        double othersKw = context.baseKw(drafts);
        for (Draft draft : drafts) {
            visit.accept(draft, othersKw);
            othersKw += draft.powerKw(guess, othersKw);
        }
    }
}
