package energy.ballast.device.coap;

import energy.ballast.config.HeaterDevice;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import javax.crypto.SecretKey;
import org.eclipse.californium.scandium.dtls.ConnectionId;
import org.eclipse.californium.scandium.dtls.HandshakeResultHandler;
import org.eclipse.californium.scandium.dtls.PskPublicInformation;
import org.eclipse.californium.scandium.dtls.PskSecretResult;
import org.eclipse.californium.scandium.dtls.pskstore.AdvancedPskStore;
import org.eclipse.californium.scandium.util.SecretUtil;
import org.eclipse.californium.scandium.util.ServerNames;
import org.jspecify.annotations.Nullable;

/**
 * Each device's pre-shared key. Scandium's own store has one key for an identity, but devices of one make often share an
 * identity and differ in their keys. So a key is found by the very object that was handed out for its device.
 */
final class PeerKeys implements AdvancedPskStore {
    private final Map<InetSocketAddress, PskPublicInformation> identities = new HashMap<>();
    private final IdentityHashMap<PskPublicInformation, HeaterDevice.PreSharedKey> keys = new IdentityHashMap<>();

    synchronized void add(InetSocketAddress peer, HeaterDevice.PreSharedKey key) {
        if (!key.equals(keys.get(identities.get(peer)))) {
            PskPublicInformation identity = new PskPublicInformation(key.identity());
            keys.remove(identities.put(peer, identity));
            keys.put(identity, key);
        }
    }

    @Override
    public synchronized @Nullable PskPublicInformation getIdentity(InetSocketAddress peer, ServerNames names) {
        return identities.get(peer);
    }

    @Override
    public synchronized PskSecretResult requestPskSecretResult(
            ConnectionId connection,
            ServerNames names,
            PskPublicInformation identity,
            String hmac,
            SecretKey other,
            byte[] seed,
            boolean extended) {
        HeaterDevice.PreSharedKey key = keys.get(identity);
        return new PskSecretResult(
                connection,
                identity,
                key == null ? null : SecretUtil.create(key.bytes(), PskSecretResult.ALGORITHM_PSK));
    }

    @Override
    public boolean hasEcdhePskSupported() {
        return true;
    }

    @Override
    public void setResultHandler(HandshakeResultHandler handler) {
        // Every result is returned at once.
    }
}
