package dev.versionx.ecosystem.maven;

import static dev.versionx.ecosystem.maven.Poms.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.versionx.error.VersionxException;
import dev.versionx.plan.Step;
import dev.versionx.text.TextFile;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PomEditTest {
    private final MavenEcosystem maven = new MavenEcosystem();

    private Optional<String> edit(String pom, String section, String name, String from, String to) {
        return maven.edit(TextFile.of("pom.xml", pom), Step.SetDependency.of("pom.xml", section, name, from, to, null));
    }

    private static String pick(Random random, String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private static String noise(Random random) {
        return pick(random, "", " ", "\n\t", "\r\n  ", "<!-- <version>1.0</version> é -->", "<?keep 1.0?>");
    }

    @Test
    void anEditChangesOnlyTheBytesOfTheVersion() {
        Random random = new Random(3);
        for (int i = 0; i < 1000; i++) {
            Charset charset = Charset.forName(pick(random, "UTF-8", "ISO-8859-1", "UTF-16LE", "windows-1252"));
            boolean unicode = charset.name().startsWith("UTF");
            boolean property = random.nextBoolean();
            String value = noise(random) + pick(random, "@", "<![CDATA[@]]>", "<![CDATA[ @ ]]>") + noise(random);
            String template = (unicode ? pick(random, "", "\uFEFF") : "")
                    + "<?xml version='1.0' encoding='" + charset + "'?>" + noise(random)
                    + pick(random, "", "<!DOCTYPE project [<!ENTITY a \"]>\">]>")
                    + "<project a='>' >" + noise(random)
                    + tag("name", "Zoë &amp; &oslash; &#233; <![CDATA[<version>1.0</version>]]>", unicode ? "😀" : "")
                    + tag("version", "1.0") + noise(random) + "<empty/>"
                    + tag("properties", tag("other", "1.0"), tag("v", property ? value : "1.0"))
                    + dependencies("g:before:1.0", "g:a:" + (property ? "${v}" : value), "g:after:1.0")
                    + "</project\n>" + noise(random);
            String text = random.nextBoolean() ? template : template.replaceAll("\r?\n", "\r\n");
            TextFile file = TextFile.decode("pom.xml", text.replace("@", "1.0").getBytes(charset));
            Step.SetDependency step = Step.SetDependency.of(
                    "pom.xml", property ? "properties" : "dependencies", property ? "v" : "g:a", "1.0", "1.10.2", null);

            TextFile edited = file.withText(maven.edit(file, step).orElseThrow());

            assertThat(edited.bytes())
                    .as(text)
                    .isEqualTo(text.replace("@", "1.10.2").getBytes(charset));
            assertThat(edited.withText(maven.edit(edited, step.reversed()).orElseThrow())
                            .bytes())
                    .isEqualTo(file.bytes());
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2</version><scope>system",
                "${env.HOME}",
                "[1,)",
                "[2.0]",
                "LATEST",
                "",
                "2 3",
                "1/../2",
                "2&amp;"
            })
    void nothingButAVersionOfTheSameFormIsWritten(String to) {
        assertThat(edit(project("my:app:1", dependencies("g:a:1.0")), "dependencies", "g:a", "1.0", to))
                .isEmpty();
    }

    @Test
    void aStepCannotSetTheProjectsOwnVersionOrAPropertyThatIsNoVersion() {
        String pom = project("my:app:${revision}", tag("properties", tag("revision", "1.0"), tag("skip", "false")));

        assertThat(edit(pom, "properties", "revision", "1.0", "2.0")).isEmpty();
        assertThat(edit(pom, "properties", "skip", "false", "1")).isEmpty();
    }

    @Test
    void aStepWithNoSectionChangesEveryPlaceUnlessItCouldNotBeUndone() {
        String pom = project("my:app:7", dependencies("g:a:1.0"), tag("dependencyManagement", dependencies("g:a:@")));

        assertThat(edit(pom.replace("@", "1.0"), null, "g:a", "1.0", "2.0"))
                .contains(pom.replace("@", "2.0").replace("1.0", "2.0"));
        assertThat(edit(pom.replace("@", "2.0"), null, "g:a", "1.0", "2.0")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "<project>~<a></b></project> | pom.xml:2:4: </b> does not close <a>",
                "<project>~~<a> | pom.xml:3:1: <a> is never closed",
                "<project>~<!-- </project> | pom.xml:2:1: <!-- is never closed",
                "<project>~<a b=c/></project> | pom.xml:2:1: this tag is malformed",
                "<project>~a & b</project> | pom.xml:2:3: an ampersand",
                "<project>~<<<<<<< HEAD~</project> | pom.xml:2:1: this tag is malformed",
                "<project>&#xFFFFFF;</project> | pom.xml:1:10: &#xFFFFFF; is no character",
                "<project/>~<project/> | pom.xml:2:1: <project> comes after",
                "<html/> | pom.xml:1:1: expected <project>",
                "~ | pom.xml:2:1: there is no XML element"
            })
    void brokenXmlIsAnErrorWithItsLine(String text, String message) {
        assertThatThrownBy(() -> new Pom(TextFile.of("pom.xml", text.replace('~', '\n'))))
                .isInstanceOf(VersionxException.class)
                .hasMessageStartingWith(message);
    }

    @Test
    void anExternalEntityIsNotRead(@TempDir Path directory) throws IOException {
        Path secret = Files.writeString(directory.resolve("secret"), "hidden");
        String pom = "<!DOCTYPE project [<!ENTITY x SYSTEM '" + secret.toUri() + "'>]>" + tag("project/name", "&x;");

        assertThat(new Pom(TextFile.of("pom.xml", pom)).root().value("name")).isEqualTo("&x;");
    }
}
