package energy.ballast.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Text as people save it: UTF-8, UTF-16 or UTF-32 with or without a byte order mark, or else Windows-1252. */
public final class TextFile {
    public static final int MEGABYTE = 1 << 20;
    private static final int SAMPLE_BYTES = 4096;
    private static final char BYTE_ORDER_MARK = '\uFEFF';

    private TextFile() {}

    /** The file's text, with {@code \n} for every kind of line end and no byte order mark. */
    public static String read(Path path, int maxBytes) {
        return decode(bytes(path, maxBytes), path.toString(), maxBytes);
    }

    /** As {@link #read}, for a reply or message that is called {@code name} in what the user is told. */
    public static String decode(byte[] bytes, String name, int maxBytes) {
        refuseOver(bytes.length, name, maxBytes);
        String text = new String(bytes, charset(bytes, name));
        if (text.indexOf('\0') >= 0) {
            throw notText(name, "it holds binary data");
        }
        return normalise(text);
    }

    /** The file's bytes, refused at once if there are more than {@code maxBytes}. */
    public static byte[] bytes(Path path, int maxBytes) {
        if (Files.isDirectory(path)) {
            throw new BadInputException(path + ": this is a folder, not a file");
        }
        try (InputStream in = Files.newInputStream(path)) {
            refuseOver(Files.size(path), path.toString(), maxBytes);
            // A pipe has no size until it has been read.
            byte[] bytes = in.readNBytes(maxBytes + 1);
            refuseOver(bytes.length, path.toString(), maxBytes);
            return bytes;
        } catch (NoSuchFileException e) {
            throw new BadInputException(path + ": no such file", e);
        } catch (AccessDeniedException e) {
            throw new BadInputException(path + ": no permission to read this file", e);
        } catch (IOException e) {
            String reason = e instanceof FileSystemException failure ? failure.getReason() : e.getMessage();
            throw new BadInputException(path + ": cannot be read: " + reason, e);
        }
    }

    /** Decodes as it goes, so that a large file is never held as text. Line ends are left as they are. */
    static Reader reader(byte[] bytes, String name) {
        Charset charset = charset(bytes, name);
        int skip = 0;
        if (new String(bytes, 0, Math.min(bytes.length, 4), charset).indexOf(BYTE_ORDER_MARK) == 0) {
            skip = String.valueOf(BYTE_ORDER_MARK).getBytes(charset).length;
        }
        return new InputStreamReader(new ByteArrayInputStream(bytes, skip, bytes.length - skip), charset);
    }

    static String normalise(String text) {
        int start = 0;
        while (start < text.length() && text.charAt(start) == BYTE_ORDER_MARK) {
            start++;
        }
        // Ctrl-Z ends files that DOS tools wrote.
        int end = text.endsWith("\032") ? text.length() - 1 : text.length();
        return text.substring(start, end).replace("\r\n", "\n").replace('\r', '\n');
    }

    private static void refuseOver(long size, String name, int maxBytes) {
        if (size > maxBytes) {
            String limit = maxBytes % MEGABYTE == 0
                    ? maxBytes / MEGABYTE + " MB"
                    : maxBytes % 1024 == 0 ? maxBytes / 1024 + " kB" : maxBytes + " bytes";
            throw new BadInputException(name + ": larger than the limit of " + limit);
        }
    }

    private static Charset charset(byte[] bytes, String name) {
        refuseKnownFormats(bytes, name);
        Charset wide = wideCharset(bytes);
        if (wide != null) {
            if (!decodes(bytes, wide)) {
                throw notText(name, "it starts as " + wide + ", but is cut short or damaged");
            }
            return wide;
        }
        for (int i = 0; i < Math.min(bytes.length, SAMPLE_BYTES); i++) {
            if (bytes[i] == 0) {
                throw notText(name, "it holds binary data");
            }
        }
        if (decodes(bytes, UTF_8)) {
            return UTF_8;
        }
        if (startsWith(bytes, 0xEF, 0xBB, 0xBF)) {
            throw notText(name, "it starts as UTF-8, but is cut short or damaged");
        }
        return Charset.forName("windows-1252");
    }

    private static void refuseKnownFormats(byte[] bytes, String name) {
        if (startsWith(bytes, 'P', 'K', 3, 4) || startsWith(bytes, 0xD0, 0xCF, 0x11, 0xE0)) {
            throw notText(name, "it is a workbook, document or zip archive; save or unpack it as plain text");
        }
        if (startsWith(bytes, 0x1F, 0x8B)) {
            throw notText(name, "it is compressed with gzip; unpack it first");
        }
        if (startsWith(bytes, '%', 'P', 'D', 'F') || startsWith(bytes, '{', '\\', 'r', 't', 'f')) {
            throw notText(name, "it is a PDF or rich text document; save it as plain text");
        }
    }

    /** Without a mark, UTF-16 shows in the zero half of each Latin character. */
    private static @Nullable Charset wideCharset(byte[] bytes) {
        if (startsWith(bytes, 0xFF, 0xFE, 0, 0)) {
            return Charset.forName("UTF-32LE");
        }
        if (startsWith(bytes, 0, 0, 0xFE, 0xFF)) {
            return Charset.forName("UTF-32BE");
        }
        int pairs = Math.min(bytes.length, SAMPLE_BYTES) / 2;
        int little = 0;
        int big = 0;
        for (int pair = 0; pair < pairs; pair++) {
            byte first = bytes[2 * pair];
            byte second = bytes[2 * pair + 1];
            little += first != 0 && second == 0 ? 1 : 0;
            big += first == 0 && second != 0 ? 1 : 0;
        }
        if (startsWith(bytes, 0xFF, 0xFE) || little > pairs / 2) {
            return StandardCharsets.UTF_16LE;
        }
        return startsWith(bytes, 0xFE, 0xFF) || big > pairs / 2 ? StandardCharsets.UTF_16BE : null;
    }

    private static boolean decodes(byte[] bytes, Charset charset) {
        CharsetDecoder decoder = charset.newDecoder();
        ByteBuffer in = ByteBuffer.wrap(bytes);
        CharBuffer out = CharBuffer.allocate(SAMPLE_BYTES);
        CoderResult result;
        do {
            result = decoder.decode(in, out.clear(), true);
        } while (result.isOverflow());
        return !result.isError();
    }

    private static boolean startsWith(byte[] bytes, int... prefix) {
        for (int i = 0; i < prefix.length; i++) {
            if (i >= bytes.length || (bytes[i] & 0xFF) != prefix[i]) {
                return false;
            }
        }
        return true;
    }

    private static BadInputException notText(String name, String why) {
        return new BadInputException(name + ": not a text file: " + why);
    }
}
