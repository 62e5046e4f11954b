package energy.ballast.cli;

import java.io.File;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import picocli.CommandLine.ExitCode;

/**
 * Turns SIGTERM, Ctrl-C and a closed terminal into a request to end, so that a command tidies up and then exits as usual. A shutdown hook
 * could not do that: it runs beside the libraries' own hooks, and the exit code is then no longer the command's.
 */
final class Termination implements AutoCloseable {
    /** Less than the service manager allows for a stop. */
    private static final Duration PATIENCE = Duration.ofSeconds(15);

    private static final boolean HAS_HANG_UP = File.separatorChar == '/';

    private final CountDownLatch requested = new CountDownLatch(1);
    private final CountDownLatch finished = new CountDownLatch(1);
    private final Map<String, Object> displaced = new HashMap<>();
    private volatile Runnable action = () -> {};

    Termination() {
        for (String signal : HAS_HANG_UP ? List.of("TERM", "INT", "HUP") : List.of("TERM", "INT")) {
            displaced.put(signal, handle(signal, handler(this::end)));
        }
    }

    /** Gives SIGHUP another meaning. */
    void onHangUp(Runnable instead) {
        if (HAS_HANG_UP) {
            handle("HUP", handler(instead));
        }
    }

    private static Object handler(Runnable work) {
        return Proxy.newProxyInstance(
                Termination.class.getClassLoader(),
                new Class<?>[] {jdkClass("SignalHandler")},
                (proxy, method, arguments) -> {
                    work.run();
                    return null;
                });
    }

    /** Opens when the process is asked to end. */
    CountDownLatch requested() {
        return requested;
    }

    /** What must happen even if the command's own thread is stuck. It may run more than once. */
    void onRequest(Runnable urgent) {
        action = urgent;
        if (requested.getCount() == 0) {
            urgent.run();
        }
    }

    private void end() {
        requested.countDown();
        action.run();
        try {
            if (!finished.await(PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
                Runtime.getRuntime().exit(ExitCode.SOFTWARE);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void close() {
        finished.countDown();
        displaced.forEach(Termination::handle);
    }

    /** Returns the handler that it replaces. The JDK keeps this API for the purpose, but javac warns of any direct use. */
    private static Object handle(String name, Object handler) {
        try {
            Class<?> signal = jdkClass("Signal");
            Method handle = signal.getMethod("handle", signal, jdkClass("SignalHandler"));
            return handle.invoke(null, signal.getConstructor(String.class).newInstance(name), handler);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("cannot handle SIG" + name, e);
        }
    }

    private static Class<?> jdkClass(String name) {
        try {
            return Class.forName("sun.misc." + name);
        } catch (ClassNotFoundException e) {
            throw new LinkageError("this Java lacks the module jdk.unsupported", e);
        }
    }
}
