package dev.versionx.inputs;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.error.ErrorCode;
import dev.versionx.testing.Sandbox;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Every kind of file that we read, in every form in which people save one. */
class SavedFormsTest {
    private static final String MARK = "\uFEFF";
    private static final String SCRIPTS = "Zoë_İı_Привет_日本語_עברית_🙂";

    private static final List<Form> FORMS = List.of(
            form("a byte-order mark", text -> MARK + text),
            form("CRLF", SavedFormsTest::crlf),
            form("mixed line ends", text -> text.replaceFirst("\n", "\r\n")),
            form("no final newline", String::stripTrailing),
            form("blank lines", text -> "\n" + text.replace("\n", "\n\n")),
            form("trailing spaces", text -> text.replace("\n", "  \n")),
            form("other scripts", text -> text.replace(FileKind.NOTE, SCRIPTS)),
            encoded("UTF-16LE", text -> MARK + crlf(text.replace(FileKind.NOTE, SCRIPTS))),
            encoded("UTF-16BE", text -> MARK + text),
            encoded("UTF-16LE", text -> text),
            encoded("UTF-32LE", text -> MARK + text));
    private static final Form CR = form("CR", text -> text.replace('\n', '\r'));
    private static final Form INDENTED = form("leading spaces", text -> text.replaceAll("(?m)^", " \t"));
    private static final List<Form> CODE_PAGES = List.of(
            encoded("windows-1252", text -> crlf(text.replace(FileKind.NOTE, "Zoë…"))),
            encoded("windows-1251", text -> text.replace(FileKind.NOTE, "Привет")),
            encoded("Shift_JIS", text -> text.replace(FileKind.NOTE, "こんにちは")));

    private record Form(String name, Function<String, byte[]> save) {}

    static Stream<FileKind> kinds() {
        return Stream.concat(EcosystemFiles.ALL.stream(), OwnFiles.ALL.stream());
    }

    @ParameterizedTest
    @MethodSource("kinds")
    void everyFormGivesTheCleanFilesResultAndIsWrittenBackInThatForm(FileKind kind, @TempDir Path temporary) {
        Sandbox sandbox = new Sandbox(temporary);
        kind.prepare(sandbox);
        String clean = kind.read(sandbox, utf8(kind.sample()));
        assertThat(clean).contains(FileKind.OLD);

        SoftAssertions all = new SoftAssertions();
        Stream.of(
                        FORMS,
                        kind.needsLineFeeds() ? List.<Form>of() : List.of(CR),
                        kind.indents() ? List.<Form>of() : List.of(INDENTED),
                        kind.needsUnicode() ? List.<Form>of() : CODE_PAGES)
                .flatMap(List::stream)
                .forEach(form -> all.assertThatCode(() -> {
                            assertThat(kind.read(sandbox, form.save().apply(kind.sample())))
                                    .isEqualTo(clean);
                            kind.edit(sandbox)
                                    .ifPresent(written -> assertThat(written)
                                            .isEqualTo(form.save()
                                                    .apply(kind.sample().replace(FileKind.OLD, FileKind.NEW))));
                        })
                        .as(kind + " with " + form.name())
                        .doesNotThrowAnyException());
        all.assertAll();
    }

    static Stream<FileKind> unicodeKinds() {
        return kinds().filter(FileKind::needsUnicode);
    }

    @ParameterizedTest
    @MethodSource("unicodeKinds")
    void aCodePageWhereOnlyUnicodeWillDoIsRefusedAtItsFirstByte(FileKind kind, @TempDir Path temporary) {
        Sandbox sandbox = new Sandbox(temporary);
        kind.prepare(sandbox);
        long line = kind.sample()
                .substring(0, kind.sample().indexOf(FileKind.NOTE) + 1)
                .lines()
                .count();

        for (Form form : CODE_PAGES) {
            assertFails(
                    ErrorCode.CONFIG_INVALID,
                    () -> kind.read(sandbox, form.save().apply(kind.sample())),
                    kind.path() + ":" + line + ":",
                    "UTF-8");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Dockerfile       | FROM       | from
            Dockerfile       | ARG        | arg
            netrc            | a.test     | A.TEST
            """)
    void letterCaseDoesNotMatterWhereItHasNoMeaningEvenInTurkish(
            String name, String usual, String other, @TempDir Path temporary) {
        FileKind kind = named(name);
        Sandbox sandbox = new Sandbox(temporary);
        String clean = kind.read(sandbox, utf8(kind.sample()));
        Locale before = Locale.getDefault();
        Locale.setDefault(Locale.forLanguageTag("tr-TR"));
        try {
            assertThat(kind.read(sandbox, utf8(kind.sample().replace(usual, other))))
                    .isEqualTo(clean);
        } finally {
            Locale.setDefault(before);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            versionx.toml        | [update] | [Update] | Did you mean
            versionx.policy.toml | kind     | Kind     | kind
            go.mod               | module   | Module   | "Module"
            changeset.md         | minor    | Minor    | must be major, minor
            env                  | 1.2.3    | café     | 0xE9
            """)
    void aFormWithAnotherMeaningIsRefusedWithItsCause(
            String name, String usual, String other, String cause, @TempDir Path temporary) {
        FileKind kind = named(name);
        byte[] saved = kind.sample().replace(usual, other).getBytes(StandardCharsets.ISO_8859_1);

        assertFails(ErrorCode.CONFIG_INVALID, () -> kind.read(new Sandbox(temporary), saved), kind.path(), cause);
    }

    static FileKind named(String name) {
        return kinds().filter(kind -> kind.name().equals(name)).findFirst().orElseThrow();
    }

    private static Form form(String name, UnaryOperator<String> change) {
        return new Form(name, text -> utf8(change.apply(text)));
    }

    private static Form encoded(String charset, UnaryOperator<String> change) {
        return new Form(charset, text -> change.apply(text).getBytes(Charset.forName(charset)));
    }

    private static String crlf(String text) {
        return text.replace("\n", "\r\n");
    }

    private static byte[] utf8(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }
}
