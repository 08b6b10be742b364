package dev.versionx.text;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.error.ErrorCode;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextFileTest {
    @ParameterizedTest
    @CsvSource({
        "UTF-8,false,false",
        "UTF-8,true,true",
        "UTF-16LE,true,true",
        "UTF-16BE,true,false",
        "UTF-16LE,false,false",
        "UTF-32LE,true,true",
        "UTF-32BE,true,false"
    })
    void readsTheSameTextFromEveryFormAndWritesItBackInThatForm(String charset, boolean marked, boolean crlf) {
        Function<String, byte[]> saved = text -> ((marked ? "\uFEFF" : "") + (crlf ? text.replace("\n", "\r\n") : text))
                .getBytes(Charset.forName(charset));
        TextFile file = TextFile.decode("file", saved.apply("naïve\n1.0"));
        assertThat(file.text()).isEqualTo("naïve\n1.0");
        assertThat(file.digest()).isEqualTo(Digest.of("naïve\n1.0"));
        assertThat(file.withText("naïve\n2.0\nmore").bytes()).isEqualTo(saved.apply("naïve\n2.0\nmore"));
    }

    @Test
    void mixedLineEndsStayWhereTheyWere() {
        assertThat(TextFile.of("file", "a\r\nb\nc\r\nd\n")
                        .withText("a\nB\nC\nd\n")
                        .bytes())
                .asString()
                .isEqualTo("a\r\nB\nC\r\nd\n");
    }

    @Test
    void aCodePageThatIsNotNamedIsKeptAndNeverGuessed() {
        Charset latin = StandardCharsets.ISO_8859_1;
        TextFile file = TextFile.decode("file", "1\r\ncafé\r\n".getBytes(latin));

        assertThat(file.withText(file.text().replace('1', '2')).bytes()).isEqualTo("2\r\ncafé\r\n".getBytes(latin));
        assertFails(ErrorCode.CONFIG_INVALID, file::requireUnicode, "file:2:4", "0xE9");
        assertFails(ErrorCode.CONFIG_INVALID, () -> file.withText(file.text() + "é"), "only ASCII", "UTF-8");
    }

    @Test
    void aBinaryFileIsAnErrorAtItsFirstInvalidByte() {
        assertFails(
                ErrorCode.CONFIG_INVALID,
                () -> TextFile.decode("file", "a\ncafé\0".getBytes(StandardCharsets.ISO_8859_1)),
                "file:2:4",
                "0xE9");
    }

    @Test
    void theDigestIsBlake3() {
        assertThat(Digest.of("").hex()).isEqualTo("af1349b9f5f9a1a6a0404dea36dcc9499bcb25c9adc112b7cc9a93cae41f3262");
    }
}
