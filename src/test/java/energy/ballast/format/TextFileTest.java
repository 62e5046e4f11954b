package energy.ballast.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextFileTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "UTF-8,true",
        "UTF-8,false",
        "UTF-16LE,true",
        "UTF-16LE,false",
        "UTF-16BE,true",
        "UTF-16BE,false",
        "UTF-32LE,true",
        "UTF-32BE,true",
        "windows-1252,false"
    })
    void everyEncodingGivesTheSameText(String charset, boolean marked) throws IOException {
        Path file = Files.write(
                folder.resolve("f"),
                ((marked ? "\uFEFF" : "") + "{\"a\":\r\n\"Évora €\"\r}\n").getBytes(Charset.forName(charset)));
        assertThat(TextFile.read(file, 1000)).isEqualTo("{\"a\":\n\"Évora €\"\n}\n");
        assertThat(Document.json(file, 1000).root().get("a").text()).isEqualTo("Évora €");
    }

    @Test
    void saysWhyItCannotRead() throws IOException {
        Path file = folder.resolve("f");
        assertThatThrownBy(() -> TextFile.read(file, 1024)).hasMessage(file + ": no such file");
        assertThatThrownBy(() -> TextFile.read(folder, 1024)).hasMessage(folder + ": this is a folder, not a file");
        Files.writeString(file, "x".repeat(1025));
        assertThatThrownBy(() -> TextFile.read(file, 1024)).hasMessage(file + ": larger than the limit of 1 kB");
        assertThatThrownBy(() -> TextFile.decode(new byte[] {'P', 'K', 3, 4}, "f", 9))
                .hasMessageContaining("workbook");
        assertThatThrownBy(() -> TextFile.decode(new byte[] {1, 2, 0, 0, 7, 9}, "f", 9))
                .hasMessageContaining("binary");
        assertThatThrownBy(() -> TextFile.decode(new byte[] {-1, -2, 'a', 0, 'b'}, "f", 9))
                .hasMessageContaining("cut short");
    }
}
