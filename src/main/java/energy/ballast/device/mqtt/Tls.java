package energy.ballast.device.mqtt;

import energy.ballast.config.MqttConfig;
import energy.ballast.format.BadInputException;
import energy.ballast.format.TextFile;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.Pattern;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManager;
import org.eclipse.californium.elements.util.Asn1DerDecoder;
import org.eclipse.californium.elements.util.Bytes;
import org.eclipse.californium.elements.util.DatagramReader;
import org.eclipse.californium.elements.util.SslContextUtil;

/** The broker's TLS settings, from PEM files. */
final class Tls {
    private static final Pattern BLOCK = Pattern.compile("-----BEGIN ([A-Z0-9 ]+)-----(.*?)-----END ", Pattern.DOTALL);
    private static final int MAX_FILE_BYTES = 2 * TextFile.MEGABYTE;
    private static final int DER_SEQUENCE = 0x30;
    private static final int DER_OCTETS = 0x04;
    private static final byte[] DER_VERSION_0 = {0x02, 0x01, 0x00};

    private record Block(String label, String body) {
        byte[] der() {
            return Base64.getMimeDecoder().decode(body);
        }
    }

    private Tls() {}

    /** @throws BadInputException if a file cannot be used */
    static SSLSocketFactory sockets(MqttConfig config) {
        Path authority = config.caFile();
        Path certificate = config.certificateFile();
        Path key = config.keyFile();
        try {
            TrustManager[] trust =
                    authority == null ? null : SslContextUtil.createTrustManager("broker", certificates(authority));
            KeyManager[] identity = certificate == null || key == null ? null : identity(certificate, key);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(identity, trust, null);
            return context.getSocketFactory();
        } catch (GeneralSecurityException e) {
            throw new BadInputException("mqtt: the TLS files cannot be used: " + e.getMessage(), e);
        }
    }

    private static KeyManager[] identity(Path certificateFile, Path keyFile) throws GeneralSecurityException {
        X509Certificate[] chain = certificates(certificateFile);
        return SslContextUtil.createKeyManager("gateway", privateKey(keyFile, chain[0].getPublicKey()), chain);
    }

    private static X509Certificate[] certificates(Path file) {
        List<X509Certificate> found = new ArrayList<>();
        try {
            for (Block block : blocks(file, "CERTIFICATE")) {
                found.add((X509Certificate) CertificateFactory.getInstance("X.509")
                        .generateCertificate(new ByteArrayInputStream(block.der())));
            }
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            throw new BadInputException(file + ": certificate " + (found.size() + 1) + " is damaged", e);
        }
        return found.toArray(X509Certificate[]::new);
    }

    private static PrivateKey privateKey(Path file, PublicKey certified) {
        Block block = blocks(file, "PRIVATE KEY").get(0);
        if (block.label().contains("ENCRYPTED") || block.body().contains("ENCRYPTED")) {
            throw new BadInputException(
                    file + ": the key has a passphrase; remove it with `openssl pkey -in OLD -out NEW`");
        }
        try {
            byte[] pkcs8 = block.label().equals("PRIVATE KEY") ? block.der() : asPkcs8(block.der(), certified);
            PrivateKey key =
                    KeyFactory.getInstance(certified.getAlgorithm()).generatePrivate(new PKCS8EncodedKeySpec(pkcs8));
            checkPair(key, certified);
            return key;
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            throw new BadInputException(file + ": the key is damaged, or does not belong to the certificate", e);
        }
    }

    /** A key that does not match would otherwise show only as a handshake that the broker breaks off. */
    private static void checkPair(PrivateKey key, PublicKey certified) throws GeneralSecurityException {
        Signature signature = Signature.getInstance(
                switch (key.getAlgorithm()) {
                    case "RSA" -> "SHA256withRSA";
                    case "EC" -> "SHA256withECDSA";
                    default -> "EdDSA";
                });
        signature.initSign(key);
        byte[] signed = signature.sign();
        signature.initVerify(certified);
        if (!signature.verify(signed)) {
            throw new GeneralSecurityException("the signature does not verify");
        }
    }

    /** Java reads only PKCS #8, which is OpenSSL's older RSA or EC form behind the algorithm's identifier. */
    private static byte[] asPkcs8(byte[] traditional, PublicKey certified) {
        byte[] publicInfo = Asn1DerDecoder.readSequenceValue(new DatagramReader(certified.getEncoded()));
        byte[] algorithm = Asn1DerDecoder.readSequenceEntity(new DatagramReader(publicInfo));
        return der(
                DER_SEQUENCE,
                Bytes.concatenate(Bytes.concatenate(DER_VERSION_0, algorithm), der(DER_OCTETS, traditional)));
    }

    private static byte[] der(int tag, byte[] content) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write(tag);
        if (content.length > 0xFF) {
            out.write(0x82);
            out.write(content.length >> 8);
        } else if (content.length > 0x7F) {
            out.write(0x81);
        }
        out.write(content.length);
        out.writeBytes(content);
        return out.toByteArray();
    }

    private static List<Block> blocks(Path file, String label) {
        List<Block> blocks = BLOCK.matcher(TextFile.read(file, MAX_FILE_BYTES))
                .results()
                .map(match -> new Block(match.group(1), match.group(2)))
                .filter(block -> block.label().endsWith(label))
                .toList();
        if (blocks.isEmpty()) {
            throw new BadInputException(file + ": not a PEM file with a line -----BEGIN " + label + "-----");
        }
        return blocks;
    }
}
